package cairn.strategies.published;

import cairn.forwarder.packet.Name;
import com.google.common.primitives.Doubles;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.stream.DoubleStream;

/** The probabilities that objects' packets are held, which add up to at most a store's room. */
final class CacheProbabilities {
  private static final int HALVINGS = 60;

  private CacheProbabilities() {}

  /** The nearest such probabilities: all are lowered alike, and cut to between 0 and 1. */
  static Map<Name, Double> project(
      Map<Name, Double> wishes, ToIntFunction<Name> sizeOf, double room, int maxNames) {
    double[] values = Doubles.toArray(wishes.values());
    int[] sizes = wishes.keySet().stream().mapToInt(sizeOf).toArray();
    double[] sorted = DoubleStream.of(values).sorted().toArray();
    double low = sorted.length > maxNames ? sorted[sorted.length - maxNames - 1] : 0;
    double high = sumAbove(values, sizes, low) <= room ? low : sorted[sorted.length - 1];
    for (int i = 0; i < HALVINGS && low < high; i++) {
      double middle = (low + high) / 2;
      if (sumAbove(values, sizes, middle) > room) {
        low = middle;
      } else {
        high = middle;
      }
    }
    Map<Name, Double> chances = new LinkedHashMap<>();
    for (Map.Entry<Name, Double> wish : wishes.entrySet()) {
      if (wish.getValue() > high) {
        chances.put(wish.getKey(), Math.min(1, wish.getValue() - high));
      }
    }
    return chances;
  }

  private static double sumAbove(double[] values, int[] sizes, double level) {
    double sum = 0;
    for (int i = 0; i < values.length; i++) {
      sum += sizes[i] * Math.max(0, Math.min(1, values[i] - level));
    }
    return sum;
  }

  /**
   * Lays the packets' probabilities end to end, stretched to fill the room, and takes the packet at
   * each whole step from the offset. Returns how many each object has.
   */
  static Map<Name, Integer> draw(
      Map<Name, Double> chances, ToIntFunction<Name> sizeOf, double room, double offset) {
    double sum =
        chances.entrySet().stream()
            .mapToDouble(chance -> sizeOf.applyAsInt(chance.getKey()) * chance.getValue())
            .sum();
    Map<Name, Integer> drawn = new LinkedHashMap<>();
    double end = 0;
    int taken = 0;
    for (Map.Entry<Name, Double> chance : chances.entrySet()) {
      int size = sizeOf.applyAsInt(chance.getKey());
      end += size * Math.min(1, room / sum * chance.getValue());
      int packets = Math.min(size, (int) Math.ceil(end - offset) - taken);
      if (packets > 0) {
        drawn.put(chance.getKey(), packets);
        taken += packets;
      }
    }
    return drawn;
  }
}
