package cairn.strategies.adaptive;

import cairn.forwarder.caching.Domain;
import cairn.forwarder.caching.Store;
import cairn.forwarder.network.Network;
import cairn.forwarder.network.ShortestPaths;
import cairn.forwarder.packet.Name;
import cairn.strategies.hashing.CacheMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Takes the {@link Window}'s place where the stores hold more objects than an egress can remember:
 * hash routing if the origin is far enough to repay the detour, and otherwise the ingress.
 */
final class HashedWindow {
  /** A detour is worth taking if one request in this many hits. */
  private static final int REQUESTS_A_HIT = 3;

  private static final int CERTAIN_PACKETS = 1 << 22;

  private final Domain domain;
  private @Nullable CacheMap caches;

  HashedWindow(Domain domain) {
    this.domain = domain;
  }

  /** Stores this large are hashed from the start, whatever the size of the objects. */
  static boolean isCertain(Network network) {
    return packetsIn(network) > CERTAIN_PACKETS;
  }

  static long packetsIn(Network network) {
    return IntStream.range(0, network.size()).mapToLong(network::capacity).sum();
  }

  void onDomainChange() {
    caches = null;
  }

  /** The other router that this one should try for the name, or none. */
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
    // A miss goes round by the cache one way, and its Data comes straight back.
    long lostByMiss = (toCache + paths.delayNanos(cache, origin.router()) - toEgress) / 2;
    long savedByHit = toEgress + origin.delay().toNanos() - toCache;
    return savedByHit > (REQUESTS_A_HIT - 1) * lostByMiss ? cache : Network.NONE;
  }

  /** A store that is mostly empty loses nothing by keeping what its own consumers fetch. */
  boolean belongsAtIngress(Name name, Store store) {
    return store.size() < store.capacity() / 4 || cacheFor(name) == Network.NONE;
  }
}
