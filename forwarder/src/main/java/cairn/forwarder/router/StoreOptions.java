package cairn.forwarder.router;

import cairn.forwarder.caching.EvictionType;
import cairn.forwarder.packet.Name;
import java.util.Map;
import java.util.TreeMap;

/**
 * The further settings of a Content Store, which a config's {@code cache} and a scenario share.
 *
 * @param maxBytes the most bytes of packets in memory, or {@link CacheSettings#NO_BYTE_LIMIT}
 * @param shares the parts of the store that are set aside for prefixes other than the root
 * @param prefetchRate the most prefetch Interests in a second
 * @param diskBytes the size of the disk tier, or 0 for none
 */
public record StoreOptions(
    long maxBytes, Map<Name, Share> shares, int prefetchRate, long diskBytes) {
  public static final StoreOptions USUAL =
      new StoreOptions(CacheSettings.NO_BYTE_LIMIT, Map.of(), 1000);

  /** A fraction of the packet and byte limits, which only the names under one prefix may use. */
  public record Share(double fraction, EvictionType eviction) {}

  /** Creates options with no disk tier. */
  public StoreOptions(long maxBytes, Map<Name, Share> shares, int prefetchRate) {
    this(maxBytes, shares, prefetchRate, 0);
  }

  public StoreOptions withDiskBytes(long value) {
    return new StoreOptions(maxBytes, shares, prefetchRate, value);
  }

  Map<Name, Double> fractions() {
    Map<Name, Double> fractions = new TreeMap<>();
    shares.forEach((prefix, share) -> fractions.put(prefix, share.fraction()));
    return fractions;
  }
}
