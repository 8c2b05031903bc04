package cairn.forwarder.router;

import cairn.forwarder.caching.EvictionType;
import cairn.forwarder.packet.Name;
import cairn.forwarder.plugins.StrategySpec;
import java.util.Map;
import java.util.TreeMap;

/**
 * What a router stores, and by which rules.
 *
 * @param capacity in packets
 * @param maxBytes the packets' lengths added up, or {@link #NO_BYTE_LIMIT}
 * @param strategies by prefix; the root must have one
 */
public record CacheSettings(
    int capacity, long maxBytes, EvictionType eviction, Map<Name, StrategySpec> strategies) {
  public static final long NO_BYTE_LIMIT = Long.MAX_VALUE;

  /** One strategy for all names, and a limit in packets alone. */
  public static CacheSettings of(int capacity, EvictionType eviction, StrategySpec strategy) {
    return new CacheSettings(capacity, NO_BYTE_LIMIT, eviction, Map.of(Name.ROOT, strategy));
  }

  public CacheSettings withCapacity(int value) {
    return new CacheSettings(value, maxBytes, eviction, strategies);
  }

  public CacheSettings withStrategy(Name prefix, StrategySpec strategy) {
    Map<Name, StrategySpec> changed = new TreeMap<>(strategies);
    changed.put(prefix, strategy);
    return new CacheSettings(capacity, maxBytes, eviction, changed);
  }
}
