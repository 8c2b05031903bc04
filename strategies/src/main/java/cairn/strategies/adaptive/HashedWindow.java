package cairn.strategies.adaptive;

import cairn.forwarder.caching.Domain;
import cairn.forwarder.network.Network;
import cairn.forwarder.network.ShortestPaths;
import cairn.forwarder.packet.Name;
import cairn.strategies.hashing.CacheMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Goes before the {@link EgressWindow} when the stores hold more objects than an egress can
 * remember. An unplanned name then goes to a cache chosen by hash if the origin is far enough away
 * to repay the detour. Otherwise it is stored at the ingress.
 */
final class HashedWindow {
  /** A detour must pay off when one request in this many is a hit. */
  private static final int REQUESTS_PER_HIT = 3;

  private static final int ALWAYS_HASHED_PACKETS = 1 << 22;

  private final Domain domain;
  private @Nullable CacheMap caches;

  HashedWindow(Domain domain) {
    this.domain = domain;
  }

  /** Whether the stores are so large that the window is hashed whatever the size of the objects. */
  static boolean isAlwaysUsed(Network network) {
    return packetsIn(network) > ALWAYS_HASHED_PACKETS;
  }

  static long packetsIn(Network network) {
    return IntStream.range(0, network.size()).mapToLong(network::capacity).sum();
  }

  void onDomainChange() {
    caches = null;
  }

  /** The other router to ask for this name, or {@code Network.NONE} if no detour is worthwhile. */
  int cacheFor(Name name) {
    if (caches == null) {
      caches = new CacheMap(domain, CacheMap.Mapping.RENDEZVOUS);
    }
    int cache = caches.cacheOf(name);
    Network.Origin origin = domain.originOf(name, domain.self());
    if (origin == null || cache == Network.NONE || cache == domain.self()) {
      return Network.NONE;
    }
    if (!domain.isLive(origin.router())) {
      return cache;
    }
    ShortestPaths paths = domain.paths();
    long toCache = paths.delayNanos(domain.self(), cache);
    long toEgress = paths.delayNanos(domain.self(), origin.router());
    // On a miss only the Interest makes the detour, as the Data comes straight back.
    long lostByMiss = (toCache + paths.delayNanos(cache, origin.router()) - toEgress) / 2;
    long savedByHit = toEgress + origin.delay().toNanos() - toCache;
    return savedByHit > (REQUESTS_PER_HIT - 1) * lostByMiss ? cache : Network.NONE;
  }
}
