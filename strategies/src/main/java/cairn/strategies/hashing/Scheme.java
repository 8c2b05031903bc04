package cairn.strategies.hashing;

import cairn.forwarder.caching.Route;
import cairn.forwarder.network.Network;
import cairn.forwarder.network.ShortestPaths;

/**
 * The five ways in which Data can return from the egress after a miss at the name's cache. They
 * differ only if the cache is off the shortest path from the egress to the ingress. The <i>fork</i>
 * is the last router that this path shares with the path from the egress to the cache.
 */
enum Scheme {
  /** The Data goes through the cache. */
  SYMMETRIC,
  /** The Data goes straight to the ingress, and the cache does not get it. */
  ASYMMETRIC,
  /** The Data goes straight to the ingress, and a copy goes from the fork to the cache. */
  MULTICAST,
  /** Multicast if the cache is near the fork, and otherwise asymmetric. */
  HYBRID_AM,
  /** Symmetric or multicast, whichever crosses fewer links. */
  HYBRID_SM;

  Route.Return returnPath(
      ShortestPaths paths, int egress, int cache, int ingress, double maxStretch) {
    int fork = paths.fork(egress, cache, ingress);
    if (fork == cache || fork == Network.NONE) {
      return Route.Return.THROUGH_HERE;
    }
    return switch (this) {
      case SYMMETRIC -> Route.Return.THROUGH_HERE;
      case ASYMMETRIC -> Route.Return.DIRECT;
      case MULTICAST -> Route.Return.DIRECT_WITH_COPY;
      case HYBRID_AM ->
          paths.hops(cache, fork) < maxStretch * paths.diameter()
              ? Route.Return.DIRECT_WITH_COPY
              : Route.Return.DIRECT;
      case HYBRID_SM ->
          paths.hops(cache, ingress) <= paths.hops(egress, ingress) - paths.hops(egress, fork)
              ? Route.Return.THROUGH_HERE
              : Route.Return.DIRECT_WITH_COPY;
    };
  }
}
