package cairn.strategies.marking;

import cairn.strategies.coordination.Directory;
import cairn.strategies.demand.NameRate;
import cairn.strategies.demand.SegmentRanges;
import cairn.strategies.placement.Knapsack;
import java.util.List;
import java.util.stream.IntStream;

/** An object or range by its key, with its size in packets and its requests per round. */
public record KeyRate(long key, int size, double rate) {
  /**
   * An object that is already marked counts this much more, so that random noise does not swap
   * nearly equal objects in every round.
   */
  private static final double INCUMBENT_BONUS = 1.05;

  public static KeyRate of(NameRate counted) {
    return new KeyRate(SegmentRanges.keyOfRange(counted.name()), counted.size(), counted.rate());
  }

  /** How many of its most requested objects a router should consider to fill so much room. */
  public static int candidatesFor(int room) {
    return room + room / 4 + 256;
  }

  /**
   * Chooses the candidates with the most requests per packet that fit. They keep their given order.
   */
  public static List<KeyRate> mostRequested(List<KeyRate> candidates, int room, Directory marked) {
    double[] values =
        candidates.stream()
            .mapToDouble(one -> one.rate * (marked.get(one.key) == null ? 1 : INCUMBENT_BONUS))
            .toArray();
    int[] sizes = candidates.stream().mapToInt(KeyRate::size).toArray();
    return IntStream.of(Knapsack.fill(values, sizes, room)).mapToObj(candidates::get).toList();
  }

  public KeyRate plus(KeyRate other) {
    return new KeyRate(key, Math.max(size, other.size), rate + other.rate);
  }
}
