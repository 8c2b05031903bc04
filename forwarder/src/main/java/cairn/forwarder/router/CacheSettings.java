package cairn.forwarder.router;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.caching.EvictionType;
import cairn.forwarder.core.plugin.loading.StrategySpec;
import cairn.forwarder.packet.Name;
import java.util.Map;
import java.util.TreeMap;

/**
 * The size of a router's Content Store, and the plug-ins that decide what it holds.
 *
 * @param capacity the most packets in memory
 * @param eviction the policy for all names that have no share of their own
 * @param strategies the caching strategy of each prefix; the root must have one
 */
public record CacheSettings(
    int capacity, StoreOptions options, EvictionType eviction, Map<Name, StrategySpec> strategies) {
  public static final long NO_BYTE_LIMIT = Long.MAX_VALUE;

  /** Returns settings with one strategy for all names and no limit in bytes. */
  public static CacheSettings of(int capacity, EvictionType eviction, StrategySpec strategy) {
    return new CacheSettings(capacity, StoreOptions.USUAL, eviction, Map.of(Name.ROOT, strategy));
  }

  public long maxBytes() {
    return options.maxBytes();
  }

  public CacheSettings withCapacity(int value) {
    return new CacheSettings(value, options, eviction, strategies);
  }

  public CacheSettings withOptions(StoreOptions value) {
    return new CacheSettings(capacity, value, eviction, strategies);
  }

  public CacheSettings withStrategy(Name prefix, StrategySpec strategy) {
    Map<Name, StrategySpec> changed = new TreeMap<>(strategies);
    changed.put(prefix, strategy);
    return new CacheSettings(capacity, options, eviction, changed);
  }

  /** The eviction policy of each share, including that of the root prefix. */
  Map<Name, EvictionType> evictions() {
    Map<Name, EvictionType> evictions = new TreeMap<>(Map.of(Name.ROOT, eviction));
    options.shares().forEach((prefix, share) -> evictions.put(prefix, share.eviction()));
    return evictions;
  }

  boolean needsMetadata() {
    return evictions().values().stream().anyMatch(EvictionType::needsContext);
  }

  /** Whether every share has as many packets as in the other. */
  boolean hasSameCapacityAs(CacheSettings other) {
    return capacity == other.capacity && options.fractions().equals(other.options.fractions());
  }

  /**
   * Whether the eviction policies that run under the other settings can keep running under these.
   */
  boolean hasSamePoliciesAs(CacheSettings other) {
    Map<Name, EvictionType> theirs = other.evictions();
    return hasSameCapacityAs(other)
        && (maxBytes() == other.maxBytes() || !needsMetadata())
        && evictions().entrySet().stream()
            .allMatch(
                own ->
                    own.getValue()
                        .settings()
                        .isSameAs(requireNonNull(theirs.get(own.getKey())).settings()));
  }
}
