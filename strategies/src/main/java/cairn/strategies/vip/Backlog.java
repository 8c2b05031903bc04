package cairn.strategies.vip;

import cairn.forwarder.packet.Name;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A router's count of virtual Interest packets (VIPs) for each object, which measures the demand
 * that has not been met yet.
 */
final class Backlog {
  static final int MAX_OBJECTS = 4096;

  record Count(Name object, double vips) {}

  /**
   * Holds only counts above zero. When it is full, the count that changed longest ago is dropped.
   */
  private final Map<Name, Double> counts = new LinkedHashMap<>();

  double of(Name object) {
    return counts.getOrDefault(object, 0.0);
  }

  /** Adds to the object's count. A negative number takes VIPs away. */
  void add(Name object, double vips) {
    double sum = of(object) + vips;
    counts.remove(object);
    if (sum > 0) {
      counts.put(object, sum);
    }
    if (counts.size() > MAX_OBJECTS) {
      counts.remove(counts.keySet().iterator().next());
    }
  }

  /**
   * Takes the VIPs to send to a neighbour. By backpressure, the link's whole capacity goes to the
   * object whose count here most exceeds the neighbour's.
   */
  @Nullable Count takeFor(Map<Name, Double> neighbour, Predicate<Name> allowed, double capacity) {
    Name chosen = null;
    double greatest = 0;
    for (Map.Entry<Name, Double> own : counts.entrySet()) {
      double lead = own.getValue() - neighbour.getOrDefault(own.getKey(), 0.0);
      if (lead > greatest && allowed.test(own.getKey())) {
        chosen = own.getKey();
        greatest = lead;
      }
    }
    if (chosen == null) {
      return null;
    }
    double vips = Math.min(of(chosen), capacity);
    add(chosen, -vips);
    return new Count(chosen, vips);
  }

  List<Count> highestFirst() {
    return counts.entrySet().stream()
        .sorted(Map.Entry.<Name, Double>comparingByValue().reversed())
        .map(entry -> new Count(entry.getKey(), entry.getValue()))
        .toList();
  }
}
