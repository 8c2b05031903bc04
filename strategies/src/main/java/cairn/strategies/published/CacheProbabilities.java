package cairn.strategies.published;

import cairn.forwarder.packet.Name;
import com.google.common.primitives.Doubles;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.stream.DoubleStream;

/**
 * The arithmetic of {@link GradientAscent}. Each object has a probability that its packets are
 * held, and the expected number of packets must not exceed the store's room.
 */
final class CacheProbabilities {
  private static final int BISECTION_STEPS = 60;

  private CacheProbabilities() {}

  /**
   * Projects the values onto the nearest feasible probabilities: all are lowered by the same
   * amount, and then clamped between 0 and 1.
   */
  static Map<Name, Double> project(
      Map<Name, Double> targets, ToIntFunction<Name> sizeOf, double room, int maxNames) {
    double[] values = Doubles.toArray(targets.values());
    int[] sizes = targets.keySet().stream().mapToInt(sizeOf).toArray();
    double[] sorted = DoubleStream.of(values).sorted().toArray();
    double low = sorted.length > maxNames ? sorted[sorted.length - maxNames - 1] : 0;
    double high = sumAbove(values, sizes, low) <= room ? low : sorted[sorted.length - 1];
    for (int i = 0; i < BISECTION_STEPS && low < high; i++) {
      double middle = (low + high) / 2;
      if (sumAbove(values, sizes, middle) > room) {
        low = middle;
      } else {
        high = middle;
      }
    }
    Map<Name, Double> chances = new LinkedHashMap<>();
    for (Map.Entry<Name, Double> target : targets.entrySet()) {
      if (target.getValue() > high) {
        chances.put(target.getKey(), Math.min(1, target.getValue() - high));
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
   * Draws the store's contents by systematic sampling. The packets' probabilities are laid end to
   * end and scaled to fill the room, and the packet at each whole step from the offset is taken.
   *
   * @return the number of packets drawn of each object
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
