package cairn.tools.operations.monitor;

import cairn.forwarder.daemon.status.Reports;
import com.google.common.collect.Maps;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/**
 * The router's hits and lookups over the last ten minutes, in short intervals, for the status
 * page's charts.
 */
final class History {
  static final Duration STEP = Duration.ofSeconds(2);
  static final Duration SPAN = Duration.ofMinutes(10);
  private static final int MAX_SAMPLES = (int) SPAN.dividedBy(STEP);

  /**
   * One interval.
   *
   * @param end when it ended, in seconds from an arbitrary origin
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

  /**
   * Adds an interval. The counts are the whole router's, because a strategy's own restart when it
   * is replaced.
   */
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

  /** Returns the intervals, oldest first. */
  List<Sample> samples() {
    return List.copyOf(samples);
  }

  /** Returns the intervals of that last period, added up to one. */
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
