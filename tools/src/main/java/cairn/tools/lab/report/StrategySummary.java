package cairn.tools.lab.report;

import cairn.forwarder.util.input.Values;
import cairn.tools.lab.scenario.Ranking;
import com.google.common.collect.ImmutableMap;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One strategy at one point of a sweep, over all its seeds. */
record StrategySummary(String label, Map<String, Object> sweep, List<RunResult> runs) {

  /**
   * Returns each point's strategies, best first. A time says nothing of the requests that were
   * never answered, so in a ranking by time the share answered comes first: for packets, to a whole
   * percent.
   */
  static List<StrategySummary> rank(List<RunResult> runs, Ranking ranking) {
    Metric metric = Metric.of(ranking, runs);
    boolean hasObjects = Metric.COMPLETED_RATIO.isIn(runs);
    ToDoubleFunction<StrategySummary> answered =
        summary ->
            hasObjects
                ? summary.get(Metric.COMPLETED_RATIO).mean()
                : Math.rint(100 * summary.get(Metric.SATISFIED_RATIO).mean());
    boolean isTime = metric.unit.equals("ms");
    double sign = metric.unit.equals("%") ? -1 : 1;
    Comparator<StrategySummary> bestFirst =
        Comparator.<StrategySummary>comparingDouble(
                summary -> isTime ? -answered.applyAsDouble(summary) : 0)
            .thenComparingDouble(summary -> sign * summary.get(metric).mean())
            .thenComparingDouble(summary -> summary.get(Metric.MEAN_LATENCY_MS).mean());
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

  /** Groups the members that share a key, in order of first appearance. */
  static <T> Stream<List<T>> groups(List<T> members, Function<T, ?> key) {
    return members.stream()
        .collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()))
        .values()
        .stream();
  }

  Estimate get(Metric metric) {
    return Estimate.of(runs.stream().mapToDouble(metric::of).toArray());
  }

  /** Describes a point of a sweep as, for example, {@code cache 500, alpha 0.8}. */
  static String describe(Map<String, Object> point) {
    return point.entrySet().stream()
        .map(entry -> entry.getKey() + " " + textOf(entry.getValue()))
        .collect(Collectors.joining(", "));
  }

  static String textOf(Object swept) {
    return swept instanceof Double number ? Values.format(number) : swept.toString();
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
