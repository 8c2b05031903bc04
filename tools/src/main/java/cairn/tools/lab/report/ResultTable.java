package cairn.tools.lab.report;

import cairn.forwarder.util.input.Words;
import cairn.tools.console.TextTable;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The ranked table that a terminal shows, one for each point of a sweep. */
final class ResultTable {
  private ResultTable() {}

  private static List<Metric> metricsOf(List<RunResult> runs) {
    boolean hasObjects = Metric.COMPLETED_RATIO.isIn(runs);
    List<Metric> metrics =
        new ArrayList<>(
            hasObjects
                ? List.of(
                    Metric.HIT_RATIO,
                    Metric.BYTE_HIT_RATIO,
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
    return metrics;
  }

  static void print(List<RunResult> runs, PrintWriter out) {
    List<Metric> metrics = metricsOf(runs);
    String gap = "";
    for (List<StrategySummary> point :
        StrategySummary.groups(StrategySummary.rank(runs), StrategySummary::sweep).toList()) {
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
