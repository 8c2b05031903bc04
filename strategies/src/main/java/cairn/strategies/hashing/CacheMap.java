package cairn.strategies.hashing;

import cairn.forwarder.caching.Domain;
import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Name;
import com.google.common.hash.Hashing;
import java.util.stream.IntStream;

/**
 * Which of the caches that were live when it was made each name belongs to. All routers make the
 * same.
 */
public final class CacheMap {
  /** How names are spread over the caches. */
  public enum Mapping {
    RENDEZVOUS,
    MODULO
  }

  /** Enough that a cache's share of the names is within a few percent of its share of the room. */
  private static final int BUCKETS_PER_CACHE = 1024;

  private static final int MAX_BUCKETS = 1 << 16;

  private final Network network;
  private final Mapping mapping;
  private final int[] caches;

  /**
   * Rendezvous weighs every cache for every key, which is too slow for each packet. So names hash
   * to buckets, and a bucket's winner, plus one, is kept here from when it is first needed.
   */
  private final char[] winners;

  public CacheMap(Domain domain, Mapping mapping) {
    this.network = domain.network();
    this.mapping = mapping;
    this.caches =
        IntStream.range(0, network.size())
            .filter(router -> network.capacity(router) > 0 && domain.isLive(router))
            .toArray();
    this.winners =
        new char
            [mapping == Mapping.MODULO
                ? 0
                : Math.min(
                    MAX_BUCKETS, Integer.highestOneBit(2 * BUCKETS_PER_CACHE * network.size()))];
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

  /** Each cache draws an exponential time at the rate of its capacity, and the first wins. */
  private int winnerOf(int bucket) {
    int winner = caches[0];
    double earliest = Double.POSITIVE_INFINITY;
    for (int cache : caches) {
      long draw = Hashing.farmHashFingerprint64().hashLong((long) bucket << 32 | cache).asLong();
      double time = -StrictMath.log(((draw >>> 11) + 1) * 0x1p-53) / network.capacity(cache);
      if (time < earliest) {
        earliest = time;
        winner = cache;
      }
    }
    return winner;
  }
}
