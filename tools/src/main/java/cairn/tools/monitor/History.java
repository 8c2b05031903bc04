package cairn.tools.monitor;

import cairn.forwarder.status.Reports;
import com.google.common.collect.Maps;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/** The strategies' hits and lookups in each of the last few minutes' intervals. */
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

  /** A strategy's counts start again when it is swapped or restarted. */
  void add(double time, List<Reports.Strategy> strategies) {
    long hits = 0;
    long misses = 0;
    StringJoiner change = new StringJoiner(", ");
    for (Reports.Strategy now : strategies) {
      hits += now.hits();
      misses += now.misses();
      Reports.Strategy before = previous.get(now.prefix());
      if (before == null || !before.strategy().equals(now.strategy())) {
        change.add(now.name());
      } else if (now.hits() >= before.hits() && now.misses() >= before.misses()) {
        hits -= before.hits();
        misses -= before.misses();
      }
    }
    if (time > previousTime) {
      samples.add(new Sample(time, time - previousTime, hits, hits + misses, change.toString()));
    }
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
