package cairn.forwarder.network;

import java.time.Duration;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * How far an origin is from a router; the lowest distance is the nearest. Weight and hops are
 * compared first, and they fall at every step towards an origin. So no loop forms when each router
 * chooses its own nearest origin.
 *
 * @param weight the path's weight plus the origin's cost, in thousandths
 * @param router the name of the origin's router, which breaks ties whatever the order of the
 *     network file
 */
public record Distance(long weight, int hops, long delayNanos, String router)
    implements Comparable<Distance> {
  private static final Comparator<Distance> ORDER =
      Comparator.comparingLong(Distance::weight)
          .thenComparingInt(Distance::hops)
          .thenComparingLong(Distance::delayNanos)
          .thenComparing(Distance::router);

  /**
   * The distance from one router to an origin at another, or null if there is no path.
   *
   * @param cost the origin's cost, in the same unit as a link's weight
   * @param beyond the delay from the origin's router to its producer
   */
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

  /** The weight, rounded to the unit of a link's weight. */
  public long wholeWeight() {
    return Math.round((double) weight / ShortestPaths.STEPS_PER_WEIGHT);
  }

  @Override
  public int compareTo(Distance other) {
    return ORDER.compare(this, other);
  }
}
