package cairn.strategies.published;

import cairn.forwarder.caching.Store;
import com.google.common.cache.CacheBuilder;
import java.util.Map;

/** Per-name state for a router, which forgets the least recently used beyond a limit. */
final class RecentNames {
  private static final int PER_PACKET = 16;
  private static final int LEAST = 4096;
  private static final int MOST = 1 << 18;

  private RecentNames() {}

  static int limitFor(Store store) {
    return (int) Math.min(MOST, LEAST + (long) PER_PACKET * store.capacity());
  }

  static <K, V> Map<K, V> mapFor(Store store) {
    return CacheBuilder.newBuilder()
        .concurrencyLevel(1)
        .maximumSize(limitFor(store))
        .<K, V>build()
        .asMap();
  }
}
