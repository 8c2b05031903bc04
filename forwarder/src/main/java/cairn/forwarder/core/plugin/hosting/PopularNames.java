package cairn.forwarder.core.plugin.hosting;

import cairn.forwarder.packet.Name;
import cairn.forwarder.util.time.Scheduler;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/**
 * Finds the most requested names of the last few minutes, for operators to see. It uses the
 * Misra-Gries algorithm, so its memory is fixed and its counts are lower bounds.
 */
public final class PopularNames {
  private static final int MAX_NAMES = 512;
  private static final int MAX_NAME_BYTES = 1024;
  private static final long HALF_LIFE_NANOS = TimeUnit.MINUTES.toNanos(1);

  /** A name and its requests, which halve every minute. */
  public record Count(Name name, long requests) {}

  private final Scheduler clock;
  private final Map<Name, long[]> counts = new HashMap<>();
  private boolean enabled;
  private long fadedAt;

  PopularNames(Scheduler clock) {
    this.clock = clock;
  }

  /**
   * Starts counting. It is off until someone wants the result, because it costs time for every
   * Interest.
   */
  public void enable() {
    enabled = true;
  }

  public List<Count> top(int limit) {
    fade();
    return counts.entrySet().stream()
        .map(entry -> new Count(entry.getKey(), entry.getValue()[0]))
        .sorted(Comparator.comparingLong(Count::requests).reversed().thenComparing(Count::name))
        .limit(limit)
        .toList();
  }

  void count(Name name) {
    if (!enabled || name.byteSize() > MAX_NAME_BYTES) {
      return;
    }
    fade();
    long[] count = counts.get(name);
    if (count != null) {
      count[0]++;
    } else if (counts.size() < MAX_NAMES) {
      counts.put(name, new long[] {1});
    } else {
      counts.values().removeIf(other -> --other[0] == 0);
    }
  }

  private void fade() {
    if (clock.now() - fadedAt >= HALF_LIFE_NANOS) {
      long halvings = (clock.now() - fadedAt) / HALF_LIFE_NANOS;
      fadedAt += halvings * HALF_LIFE_NANOS;
      counts.values().removeIf(count -> (count[0] >>= Math.min(halvings, Long.SIZE - 1)) == 0);
    }
  }
}
