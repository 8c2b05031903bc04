package cairn.strategies.published;

import cairn.forwarder.caching.Store;
import com.google.common.cache.CacheBuilder;
import java.util.Map;

/**
 * Makes the bounded maps in which these strategies keep state by name. Beyond a limit that grows
 * with the store, a map forgets its least recently used name.
 */
final class RecentNames {
  private static final int PER_PACKET = 16;
  private static final int MIN_NAMES = 4096;
  private static final int MAX_NAMES = 1 << 18;

  private RecentNames() {}

  static int limitFor(Store store) {
    return (int) Math.min(MAX_NAMES, MIN_NAMES + (long) PER_PACKET * store.capacity());
  }

  static <K, V> Map<K, V> mapFor(Store store) {
    return CacheBuilder.newBuilder()
        .concurrencyLevel(1)
        .maximumSize(limitFor(store))
        .<K, V>build()
        .asMap();
  }
}
