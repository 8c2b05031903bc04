package cairn.forwarder.network;

import java.time.Duration;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * How far an origin is from a router; the least is the nearest. Weight and hops come first and fall
 * at every step towards an origin, so routers that each choose their nearest form no loop.
 *
 * @param weight of the path, plus the origin's cost, in thousandths
 * @param router the origin's, by name, so that a tie does not depend on a file's order
 */
public record Distance(long weight, int hops, long delayNanos, String router)
    implements Comparable<Distance> {
  private static final Comparator<Distance> ORDER =
      Comparator.comparingLong(Distance::weight)
          .thenComparingInt(Distance::hops)
          .thenComparingLong(Distance::delayNanos)
          .thenComparing(Distance::router);

  /** Null if there is no path. The cost is in the unit of a link's weight. */
  public static @Nullable Distance of(
      Network network, ShortestPaths paths, int from, int to, long cost, Duration beyond) {
    return paths.isReachable(from, to)
        ? new Distance(
            paths.weight(from, to) + cost * ShortestPaths.STEPS_PER_WEIGHT,
            paths.hops(from, to),
            paths.delayNanos(from, to) + beyond.toNanos(),
            network.name(to))
        : null;
  }

  /** Rounded to the unit of a link's weight. */
  public long wholeWeight() {
    return Math.round((double) weight / ShortestPaths.STEPS_PER_WEIGHT);
  }

  @Override
  public int compareTo(Distance other) {
    return ORDER.compare(this, other);
  }
}
