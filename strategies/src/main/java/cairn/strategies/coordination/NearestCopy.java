package cairn.strategies.coordination;

import cairn.forwarder.caching.Domain;
import cairn.forwarder.caching.Request;
import cairn.forwarder.caching.Route;
import cairn.forwarder.network.Network;
import cairn.forwarder.network.ShortestPaths;
import cairn.forwarder.packet.Name;
import com.google.common.primitives.Ints;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Chooses the copy to which a miss is steered. */
public final class NearestCopy {
  private NearestCopy() {}

  /**
   * The nearest live holder other than this router, or {@link Network#NONE} if the origin is
   * nearer.
   */
  public static int among(Domain domain, Name name, int[] holders) {
    if (holders.length == 0) {
      return Network.NONE;
    }
    int self = domain.self();
    ShortestPaths paths = domain.paths();
    Network.Origin origin = domain.originOf(name, self);
    long least =
        origin == null || !paths.isReachable(self, origin.router())
            ? Long.MAX_VALUE
            : paths.delayNanos(self, origin.router()) + origin.delay().toNanos() + 1;
    int nearest = Network.NONE;
    for (int router : holders) {
      long delay = paths.delayNanos(self, router);
      if (delay < least && router != self && domain.isLive(router)) {
        least = delay;
        nearest = router;
      }
    }
    return nearest;
  }

  /** The nearest of these origins, or null if there is none that the router can reach. */
  public static Network.@Nullable Origin originAmong(
      Network network, List<Network.Origin> origins, int router, ShortestPaths paths) {
    Network.Origin origin = network.nearest(origins, router, paths);
    return origin != null && paths.isReachable(router, origin.router()) ? origin : null;
  }

  /**
   * Steers a consumer's request to the nearest holder. Other requests go by the FIB, and so do
   * those for an object that this router is to hold itself.
   */
  public static Route route(Domain domain, Request request, int[] holders) {
    boolean steers =
        request.source() == Request.Source.CONSUMER && !Ints.contains(holders, domain.self());
    int nearest = steers ? among(domain, request.name(), holders) : Network.NONE;
    return nearest == Network.NONE ? Route.byFib() : Route.toCache(nearest);
  }
}
