package cairn.tools.lab.report;

import cairn.forwarder.util.input.Words;
import cairn.tools.console.TextTable;
import cairn.tools.lab.scenario.Ranking;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The ranked table that a terminal shows, one for each point of a sweep. */
final class ResultTable {
  private ResultTable() {}

  private static List<Metric> metricsOf(List<RunResult> runs, Ranking ranking) {
    boolean hasObjects = Metric.COMPLETED_RATIO.isIn(runs);
    List<Metric> metrics =
        new ArrayList<>(
            hasObjects
                ? List.of(
                    Metric.HIT_RATIO,
                    Metric.BYTE_HIT_RATIO,
                    Metric.OBJECT_HIT_RATIO,
                    Metric.MEAN_COMPLETION_MS,
                    Metric.P99_COMPLETION_MS,
                    Metric.DATA_HOPS_PER_REQUEST)
                : List.of(
                    Metric.HIT_RATIO,
                    Metric.MEAN_LATENCY_MS,
                    Metric.P99_LATENCY_MS,
                    Metric.DATA_HOPS_PER_REQUEST,
                    Metric.SAVED_HOPS));
    if (Metric.PEAK_UTILISATION.isIn(runs)) {
      metrics.addAll(List.of(Metric.PEAK_UTILISATION, Metric.QUEUE_DROPS));
    }
    if (runs.stream().anyMatch(run -> run.satisfied() < run.requests())) {
      metrics.add(hasObjects ? Metric.COMPLETED_RATIO : Metric.SATISFIED_RATIO);
    }
    if (runs.stream().anyMatch(run -> Metric.OUTDATED_RATIO.of(run) > 0)) {
      metrics.addAll(List.of(Metric.OUTDATED_RATIO, Metric.MAX_AGE_MS));
    }
    metrics.add(Metric.of(ranking, runs));
    return metrics.stream().distinct().toList();
  }

  static void print(Results results, PrintWriter out) {
    List<Metric> metrics = metricsOf(results.runs(), results.scenario().ranking());
    String gap = "";
    for (List<StrategySummary> point :
        StrategySummary.groups(results.ranked(), StrategySummary::sweep).toList()) {
      if (!point.get(0).sweep().isEmpty()) {
        out.println(gap + Words.printable(StrategySummary.describe(point.get(0).sweep())));
        gap = System.lineSeparator();
      }
      TextTable table =
          new TextTable(
              Stream.concat(Stream.of("#", "Strategy"), metrics.stream().map(Metric::heading))
                  .toArray(String[]::new));
      for (int i = 0; i < point.size(); i++) {
        StrategySummary summary = point.get(i);
        table.add(
            Stream.concat(
                    Stream.of(String.valueOf(i + 1), summary.label()),
                    metrics.stream().map(metric -> metric.format(summary.get(metric))))
                .toArray());
      }
      table.print(out);
    }
  }
}
