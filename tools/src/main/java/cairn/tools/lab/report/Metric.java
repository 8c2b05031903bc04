package cairn.tools.lab.report;

import cairn.tools.lab.scenario.Ranking;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The figures that strategies are compared by. NaN stands for one that a run does not have. */
enum Metric {
  HIT_RATIO("Hit ratio", "%"),
  MEAN_LATENCY_MS("Mean latency", "ms"),
  P99_LATENCY_MS("p99 latency", "ms"),
  DATA_HOPS_PER_REQUEST("Link load", "hops"),
  BUSIEST_LINK("Busiest link", "%"),
  SAVED_INTER_DOMAIN_TRAFFIC("Origin traffic saved", "%"),
  SAVED_HOPS("Hops saved", "%"),
  SATISFIED_RATIO("Answered", "%"),
  BYTE_HIT_RATIO("Byte hit ratio", "%"),
  OBJECT_HIT_RATIO("Object hit ratio", "%"),
  OUTDATED_RATIO("Outdated", "%"),
  MAX_AGE_MS("Greatest age", "ms"),
  MEAN_COMPLETION_MS("Mean completion", "ms"),
  P99_COMPLETION_MS("p99 completion", "ms"),
  COMPLETED_RATIO("Objects completed", "%"),
  PEAK_UTILISATION("Fullest link", "%"),
  QUEUE_DROPS("Queue drops", "frames");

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
      case MEAN_LATENCY_MS -> orNaN(run.meanLatencyMs());
      case P99_LATENCY_MS -> orNaN(run.p99LatencyMs());
      case DATA_HOPS_PER_REQUEST -> run.dataHops() / requests;
      case BUSIEST_LINK ->
          run.linkLoad().stream().mapToLong(RunResult.LinkLoad::data).max().orElse(0) / requests;
      case SAVED_INTER_DOMAIN_TRAFFIC -> run.savedInterDomainTraffic();
      case SAVED_HOPS -> run.savedHops();
      case SATISFIED_RATIO -> run.satisfied() / requests;
      case BYTE_HIT_RATIO -> orNaN(run.byteHitRatio());
      case OBJECT_HIT_RATIO -> orNaN(run.objectHitRatio());
      case OUTDATED_RATIO -> orNaN(run.outdated()) / Math.max(1, run.satisfied());
      case MAX_AGE_MS -> orNaN(run.maxAgeMs());
      case MEAN_COMPLETION_MS -> orNaN(run.meanCompletionMs());
      case P99_COMPLETION_MS -> orNaN(run.p99CompletionMs());
      case COMPLETED_RATIO -> orNaN(run.objectsCompleted()) / orNaN(run.objects());
      case PEAK_UTILISATION ->
          run.linkLoad().stream()
              .mapToDouble(link -> orNaN(link.utilisation()))
              .filter(Double::isFinite)
              .max()
              .orElse(Double.NaN);
      case QUEUE_DROPS ->
          PEAK_UTILISATION.isIn(List.of(run)) ? orNaN(run.queueDrops()) : Double.NaN;
    };
  }

  /** The metric that a ranking goes by, for these runs. */
  static Metric of(Ranking ranking, List<RunResult> runs) {
    boolean hasObjects = COMPLETED_RATIO.isIn(runs);
    return switch (ranking) {
      case LATENCY -> hasObjects ? MEAN_COMPLETION_MS : MEAN_LATENCY_MS;
      case P99_LATENCY -> hasObjects ? P99_COMPLETION_MS : P99_LATENCY_MS;
      case HIT_RATIO -> HIT_RATIO;
      case BYTE_HIT_RATIO -> BYTE_HIT_RATIO;
      case OBJECT_HIT_RATIO -> OBJECT_HIT_RATIO;
      case LINK_LOAD -> DATA_HOPS_PER_REQUEST;
      case ORIGIN_TRAFFIC -> SAVED_INTER_DOMAIN_TRAFFIC;
    };
  }

  /** Whether any of the runs has it. */
  boolean isIn(List<RunResult> runs) {
    return runs.stream().anyMatch(run -> !Double.isNaN(of(run)));
  }

  private static double orNaN(@Nullable Number value) {
    return value == null ? Double.NaN : value.doubleValue();
  }

  /** Converts a value into this metric's unit, so that a ratio becomes a percentage. */
  double scaled(double value) {
    return unit.equals("%") ? 100 * value : value;
  }

  /** Formats it as, for example, {@code 18.85%} or {@code 66.34 ± 0.21}. */
  String format(Estimate estimate) {
    if (Double.isNaN(estimate.mean())) {
      return "-";
    }
    String sign = unit.equals("%") ? "%" : "";
    String mean =
        String.format(
            Locale.ROOT, this == QUEUE_DROPS ? "%.0f%s" : "%.2f%s", scaled(estimate.mean()), sign);
    return Double.isNaN(estimate.margin())
        ? mean
        : String.format(Locale.ROOT, "%s \u00b1 %.2f", mean, scaled(estimate.margin()));
  }

  /** Cuts an end of a confidence interval, in this metric's unit, to the values that can occur. */
  double possible(double scaled) {
    double least = this == SAVED_HOPS || this == SAVED_INTER_DOMAIN_TRAFFIC ? scaled : 0;
    double most = unit.equals("%") && this != BUSIEST_LINK ? 100 : scaled;
    return Math.max(least, Math.min(most, scaled));
  }

  String axisTitle() {
    return switch (this) {
      case DATA_HOPS_PER_REQUEST -> "Data hops per request";
      case PEAK_UTILISATION -> "Utilisation (%)";
      case OUTDATED_RATIO -> "Outdated answers (%)";
      default -> title + " (" + unit + ")";
    };
  }

  String heading() {
    return unit.equals("%") || this == QUEUE_DROPS ? title : title + " (" + unit + ")";
  }
}
