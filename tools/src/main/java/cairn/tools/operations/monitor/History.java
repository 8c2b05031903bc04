package cairn.tools.operations.monitor;

import cairn.forwarder.daemon.status.Reports;
import com.google.common.collect.Maps;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/** The router's hits and lookups in each of the last few minutes' intervals. */
final class History {
  static final Duration STEP = Duration.ofSeconds(2);
  static final Duration SPAN = Duration.ofMinutes(10);
  private static final int MAX_SAMPLES = (int) SPAN.dividedBy(STEP);

  /**
   * One interval.
   *
   * @param end in seconds, since any fixed moment
   * @param change the strategies that were put in place during it; usually empty
   */
  record Sample(double end, double seconds, long hits, long lookups, String change) {
    double hitRatio() {
      return (double) hits / lookups;
    }

    double rate() {
      return lookups / seconds;
    }
  }

  private final ArrayDeque<Sample> samples = new ArrayDeque<>();
  private Map<String, Reports.Strategy> previous = Map.of();
  private double previousTime = Double.NaN;
  private long previousHits;
  private long previousLookups;

  /** Takes the router's counts, as a strategy's own start again when it is swapped. */
  void add(double time, long hits, long misses, List<Reports.Strategy> strategies) {
    StringJoiner change = new StringJoiner(", ");
    for (Reports.Strategy now : strategies) {
      Reports.Strategy before = previous.get(now.prefix());
      if (before == null || !before.strategy().equals(now.strategy())) {
        change.add(now.name());
      }
    }
    if (time > previousTime) {
      long lookups = hits + misses - previousLookups;
      samples.add(
          new Sample(time, time - previousTime, hits - previousHits, lookups, change.toString()));
    }
    previousHits = hits;
    previousLookups = hits + misses;
    if (samples.size() > MAX_SAMPLES) {
      samples.remove();
    }
    previous = Maps.uniqueIndex(strategies, Reports.Strategy::prefix);
    previousTime = time;
  }

  /** Oldest first. */
  List<Sample> samples() {
    return List.copyOf(samples);
  }

  /** The latest samples as one. */
  Sample last(Duration time) {
    List<Sample> recent =
        samples.stream().filter(sample -> sample.end > previousTime - time.toSeconds()).toList();
    return new Sample(
        previousTime,
        recent.stream().mapToDouble(Sample::seconds).sum(),
        recent.stream().mapToLong(Sample::hits).sum(),
        recent.stream().mapToLong(Sample::lookups).sum(),
        "");
  }
}
