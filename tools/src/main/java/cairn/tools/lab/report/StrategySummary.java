package cairn.tools.lab.report;

import cairn.forwarder.util.input.Values;
import com.google.common.collect.ImmutableMap;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One strategy at one point of a sweep, over all its seeds. */
record StrategySummary(String label, Map<String, Double> sweep, List<RunResult> runs) {
  /**
   * Point by point, the most hits first; on a tie, the least latency. Downloads go by their time.
   */
  static List<StrategySummary> rank(List<RunResult> runs) {
    Comparator<StrategySummary> bestFirst =
        Metric.COMPLETED_RATIO.isIn(runs)
            ? mostThenLeast(Metric.COMPLETED_RATIO, Metric.MEAN_COMPLETION_MS)
            : mostThenLeast(Metric.HIT_RATIO, Metric.MEAN_LATENCY_MS);
    return groups(runs, RunResult::sweep)
        .flatMap(
            point ->
                groups(point, RunResult::label)
                    .map(
                        seeds ->
                            new StrategySummary(seeds.get(0).label(), seeds.get(0).sweep(), seeds))
                    .sorted(bestFirst))
        .toList();
  }

  private static Comparator<StrategySummary> mostThenLeast(Metric most, Metric least) {
    return Comparator.<StrategySummary>comparingDouble(summary -> -summary.get(most).mean())
        .thenComparingDouble(summary -> summary.get(least).mean());
  }

  /** The members that share a key, in order of first appearance. */
  static <T> Stream<List<T>> groups(List<T> members, Function<T, ?> key) {
    return members.stream()
        .collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()))
        .values()
        .stream();
  }

  Estimate get(Metric metric) {
    return Estimate.of(runs.stream().mapToDouble(metric::of).toArray());
  }

  /** Such as {@code cache 500, alpha 0.8}. */
  static String describe(Map<String, Double> point) {
    return point.entrySet().stream()
        .map(entry -> entry.getKey() + " " + Values.format(entry.getValue()))
        .collect(Collectors.joining(", "));
  }

  Map<String, Object> toJson() {
    Map<String, Object> json =
        new LinkedHashMap<>(ImmutableMap.of("label", label, "sweep", sweep, "seeds", runs.size()));
    for (Metric metric : Metric.values()) {
      Estimate estimate = get(metric);
      if (!Double.isNaN(estimate.mean())) {
        json.put(metric.key(), estimate.mean());
      }
      if (!Double.isNaN(estimate.margin())) {
        json.put(metric.key() + "_ci95", estimate.margin());
      }
    }
    return json;
  }
}
