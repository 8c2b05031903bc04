package cairn.tools.lab.report;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.Comparator;
import java.util.List;

/** The charts that show single runs side by side, a line for each. */
record RunCharts(List<RunResult> runs, Palette palette) {
  /** An object from the consumer's own router takes no time, which a log scale cannot show. */
  private static final double LEAST_MILLIS = 1;

  private static final int MAX_LINKS = 6;

  /** Draws the share of the downloads that were complete within each time. */
  Figure completions() {
    LineChart chart = new LineChart(Metric.COMPLETED_RATIO, palette);
    for (RunResult run : runs) {
      List<Double> times = requireNonNullElse(run.completionPercentilesMs(), List.of());
      for (int i = 0; i < times.size(); i++) {
        double share = Metric.COMPLETED_RATIO.of(run) * i / (times.size() - 1);
        chart.add(run.label(), Math.max(LEAST_MILLIS, times.get(i)), Estimate.of(share));
      }
    }
    return chart.asDistribution("Completion time (ms)");
  }

  Figure timeline(Metric metric, List<ScenarioSummary.TimedEvent> events) {
    LineChart chart = new LineChart(metric, palette);
    for (RunResult run : runs) {
      // A last bucket that the run barely reached would show only noise.
      long usual = run.requests() / Math.max(1, run.timeline().size());
      for (RunResult.Moment moment : run.timeline()) {
        if (moment.toSeconds() <= run.durationSeconds() || moment.requests() >= usual / 4) {
          chart.add(
              run.label(),
              (moment.fromSeconds() + moment.toSeconds()) / 2,
              Estimate.of(valueAt(moment, metric)));
        }
      }
    }
    return chart.asTimeline(events);
  }

  /** Draws the most utilised links of one run. */
  Figure busyLinks(RunResult run) {
    RowChart chart = new RowChart(Metric.PEAK_UTILISATION, palette);
    run.linkLoad().stream()
        .filter(link -> link.utilisation() != null)
        .sorted(Comparator.comparingDouble(link -> -requireNonNull(link.utilisation())))
        .limit(MAX_LINKS)
        .forEach(
            link ->
                chart.add(
                    String.join(" \u2013 ", link.between()),
                    run.label(),
                    Estimate.of(requireNonNull(link.utilisation()))));
    return chart.asBars("The busiest links under " + run.label());
  }

  private static double valueAt(RunResult.Moment moment, Metric metric) {
    return switch (metric) {
      case HIT_RATIO -> moment.hitRatio();
      case MEAN_LATENCY_MS -> requireNonNullElse(moment.meanLatencyMs(), Double.NaN);
      default -> moment.satisfied() / (double) moment.requests();
    };
  }
}
