package cairn.strategies.placement;

import java.util.stream.IntStream;

/**
 * Solves the knapsack problem of one cache greedily, taking objects in descending order of value
 * per packet. A tie goes to the lower object number.
 */
public final class Knapsack {
  private Knapsack() {}

  /**
   * Returns the objects taken, in ascending order. An object too large for the room that is left is
   * skipped.
   */
  public static int[] fill(double[] values, int[] sizes, long room) {
    IntStream.Builder taken = IntStream.builder();
    Ranking ranking = new Ranking(values, sizes, room);
    for (long left = room; left > 0 && ranking.hasNext(); ) {
      int object = ranking.next();
      if (sizes[object] <= left) {
        taken.add(object);
        left -= sizes[object];
      }
    }
    return taken.build().sorted().toArray();
  }

  /** The value that would fit if objects could be split. No real choice is worth more. */
  static double limit(double[] values, int[] sizes, long room) {
    Ranking ranking = new Ranking(values, sizes, room);
    double value = 0;
    for (long left = room; left > 0 && ranking.hasNext(); ) {
      int object = ranking.next();
      value += values[object] * Math.min(left, sizes[object]) / sizes[object];
      left -= sizes[object];
    }
    return value;
  }

  /**
   * The value per packet of the first object that {@link #limit} does not take whole, or 0 if all
   * fit.
   */
  static double margin(double[] values, int[] sizes, long room) {
    Ranking ranking = new Ranking(values, sizes, room);
    for (long left = room; ranking.hasNext(); ) {
      int object = ranking.next();
      left -= sizes[object];
      if (left < 0) {
        return values[object] / sizes[object];
      }
    }
    return 0;
  }

  static double valueOf(int[] objects, double[] values) {
    double value = 0;
    for (int object : objects) {
      value += values[object];
    }
    return value;
  }

  /**
   * Yields the objects in descending order of value per packet. It is a heap, as only the first few
   * are needed.
   */
  private static final class Ranking {
    private final double[] densities;
    private final int[] heap;
    private int size;

    Ranking(double[] values, int[] sizes, long room) {
      densities = new double[values.length];
      heap = new int[values.length];
      for (int object = 0; object < values.length; object++) {
        if (values[object] > 0 && sizes[object] <= room) {
          densities[object] = values[object] / sizes[object];
          heap[size++] = object;
        }
      }
      for (int at = size / 2 - 1; at >= 0; at--) {
        sink(at, heap[at]);
      }
    }

    boolean hasNext() {
      return size > 0;
    }

    int next() {
      int first = heap[0];
      sink(0, heap[--size]);
      return first;
    }

    private void sink(int from, int object) {
      int at = from;
      for (int child = 2 * at + 1; child < size; child = 2 * at + 1) {
        if (child + 1 < size && isBefore(heap[child + 1], heap[child])) {
          child++;
        }
        if (!isBefore(heap[child], object)) {
          break;
        }
        heap[at] = heap[child];
        at = child;
      }
      heap[at] = object;
    }

    private boolean isBefore(int a, int b) {
      return densities[a] > densities[b] || (densities[a] == densities[b] && a < b);
    }
  }
}
