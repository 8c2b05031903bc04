package cairn.strategies.hashing;

import cairn.forwarder.caching.Route;
import cairn.forwarder.network.Network;
import cairn.forwarder.network.ShortestPaths;

/** The five ways for Data to return after a miss at a name's cache. */
enum Scheme {
  SYMMETRIC,
  ASYMMETRIC,
  MULTICAST,
  HYBRID_AM,
  HYBRID_SM;

  Route.Return wayBack(ShortestPaths paths, int egress, int cache, int ingress, double maxStretch) {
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
