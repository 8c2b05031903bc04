package cairn.tools.report;

import java.util.Locale;
import java.util.Objects;

/** The figures that strategies are compared by. NaN stands for one that a run does not have. */
enum Metric {
  HIT_RATIO("Hit ratio", "%"),
  MEAN_LATENCY_MS("Mean latency", "ms"),
  P99_LATENCY_MS("p99 latency", "ms"),
  DATA_HOPS_PER_REQUEST("Link load", "hops"),
  BUSIEST_LINK("Busiest link", "%"),
  SAVED_INTER_DOMAIN_TRAFFIC("Origin traffic saved", "%"),
  SAVED_HOPS("Hops saved", "%"),
  SATISFIED_RATIO("Answered", "%");

  final String title;
  final String unit;

  Metric(String title, String unit) {
    this.title = title;
    this.unit = unit;
  }

  String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  double of(RunResult run) {
    double requests = Math.max(1, run.requests());
    return switch (this) {
      case HIT_RATIO -> run.hitRatio();
      case MEAN_LATENCY_MS -> Objects.requireNonNullElse(run.meanLatencyMs(), Double.NaN);
      case P99_LATENCY_MS -> Objects.requireNonNullElse(run.p99LatencyMs(), Double.NaN);
      case DATA_HOPS_PER_REQUEST -> run.dataHops() / requests;
      case BUSIEST_LINK ->
          run.linkLoad().stream().mapToLong(RunResult.LinkLoad::data).max().orElse(0) / requests;
      case SAVED_INTER_DOMAIN_TRAFFIC -> run.savedInterDomainTraffic();
      case SAVED_HOPS -> run.savedHops();
      case SATISFIED_RATIO -> run.satisfied() / requests;
    };
  }

  /** The value in this metric's unit. */
  double scaled(double value) {
    return unit.equals("%") ? 100 * value : value;
  }

  /** Such as {@code 18.85%} or {@code 66.34 ± 0.21}. */
  String format(Estimate estimate) {
    if (Double.isNaN(estimate.mean())) {
      return "-";
    }
    String sign = unit.equals("%") ? "%" : "";
    String mean = String.format(Locale.ROOT, "%.2f%s", scaled(estimate.mean()), sign);
    return Double.isNaN(estimate.margin())
        ? mean
        : String.format(Locale.ROOT, "%s \u00b1 %.2f", mean, scaled(estimate.margin()));
  }

  String heading() {
    return unit.equals("%") ? title : title + " (" + unit + ")";
  }
}
