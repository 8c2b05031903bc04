package cairn.strategies.hashing;

import static java.nio.charset.StandardCharsets.UTF_8;

import cairn.forwarder.caching.Domain;
import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Name;
import com.google.common.hash.HashFunction;
import com.google.common.hash.Hashing;
import java.util.stream.IntStream;

/**
 * Maps each name to one of the caches that were live when the map was made. All routers that see
 * the same live caches make the same map.
 */
public final class CacheMap {
  /**
   * How names are spread over the caches. Rendezvous hashing follows their capacities, and moves
   * only the names of a cache that comes or goes. Modulo takes the name's CRC-32 modulo their
   * number.
   */
  public enum Mapping {
    RENDEZVOUS,
    MODULO
  }

  /**
   * This does not depend on the domain's size, because otherwise adding a router would move every
   * name.
   */
  private static final int BUCKETS = 1 << 16;

  private static final long GOLDEN_GAMMA = 0x9e3779b97f4a7c15L;
  private static final HashFunction HASH = Hashing.farmHashFingerprint64();

  private final Network network;
  private final Mapping mapping;
  private final int[] caches;

  /**
   * Each bucket's cache plus one, or 0 until it is first needed. Rendezvous hashing tries every
   * cache, which is too slow for each packet, so names hash to buckets whose result is remembered.
   */
  private final char[] winners;

  private long[] seeds = {};

  public CacheMap(Domain domain, Mapping mapping) {
    this.network = domain.network();
    this.mapping = mapping;
    this.caches =
        IntStream.range(0, network.size())
            .filter(router -> network.capacity(router) > 0 && domain.isLive(router))
            .toArray();
    this.winners = new char[mapping == Mapping.MODULO ? 0 : BUCKETS];
  }

  /** The name's cache, or {@link Network#NONE} if the domain has none. */
  public int cacheOf(Name name) {
    if (caches.length == 0) {
      return Network.NONE;
    }
    if (mapping == Mapping.MODULO) {
      return caches[(int) (name.crc32() % caches.length)];
    }
    int bucket = (int) name.fingerprint(0) & (winners.length - 1);
    if (winners[bucket] == 0) {
      winners[bucket] = (char) (winnerOf(bucket) + 1);
    }
    return winners[bucket] - 1;
  }

  /**
   * Weighted rendezvous hashing: each cache draws an exponentially distributed time whose rate is
   * its capacity, and the earliest wins. A draw depends on the router's name, not on its place in
   * the file.
   */
  private int winnerOf(int bucket) {
    if (seeds.length == 0) {
      seeds =
          IntStream.of(caches)
              .mapToLong(cache -> HASH.hashString(network.name(cache), UTF_8).asLong())
              .toArray();
    }
    int winner = caches[0];
    double earliest = Double.POSITIVE_INFINITY;
    for (int i = 0; i < caches.length; i++) {
      double uniform = ((mix(seeds[i] + bucket * GOLDEN_GAMMA) >>> 11) + 1) * 0x1p-53;
      int capacity = network.capacity(caches[i]);
      // Since -log(u) is at least 1 - u, this rules out most caches without computing the
      // logarithm.
      if ((1 - uniform) / capacity < earliest) {
        double time = -StrictMath.log(uniform) / capacity;
        if (time < earliest) {
          earliest = time;
          winner = caches[i];
        }
      }
    }
    return winner;
  }

  /** The output function of SplitMix64. */
  private static long mix(long state) {
    long x = (state ^ state >>> 30) * 0xbf58476d1ce4e5b9L;
    long y = (x ^ x >>> 27) * 0x94d049bb133111ebL;
    return y ^ y >>> 31;
  }
}
