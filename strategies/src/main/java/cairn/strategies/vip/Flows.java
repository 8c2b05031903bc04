package cairn.strategies.vip;

import cairn.forwarder.packet.Name;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Sums the VIPs of each object that have passed, with exponential decay. A score is the logarithm
 * of that sum scaled back to time zero, so scores can be compared without updating them all.
 */
final class Flows {
  static final double NONE = Double.NEGATIVE_INFINITY;

  private final Map<Name, Double> scores = new LinkedHashMap<>();
  private final double memoryNanos;
  private final int maxObjects;

  Flows(Duration memory, int maxObjects) {
    this.memoryNanos = (double) memory.toNanos();
    this.maxObjects = maxObjects;
  }

  void add(Name object, double vips, long now) {
    double age = now / memoryNanos;
    double sum = Math.exp(scoreOf(object) - age) + vips;
    scores.remove(object);
    scores.put(object, Math.log(sum) + age);
    if (scores.size() > maxObjects) {
      scores.remove(scores.keySet().iterator().next());
    }
  }

  double scoreOf(Name object) {
    return scores.getOrDefault(object, NONE);
  }
}
