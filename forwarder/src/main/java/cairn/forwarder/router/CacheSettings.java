package cairn.forwarder.router;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.caching.EvictionType;
import cairn.forwarder.core.plugin.loading.StrategySpec;
import cairn.forwarder.packet.Name;
import java.util.Map;
import java.util.TreeMap;

/**
 * What a router stores, and by which rules.
 *
 * @param capacity in packets
 * @param eviction for the names that no share holds
 * @param strategies by prefix; the root must have one
 */
public record CacheSettings(
    int capacity, StoreOptions options, EvictionType eviction, Map<Name, StrategySpec> strategies) {
  public static final long NO_BYTE_LIMIT = Long.MAX_VALUE;

  /** One strategy for all names, and a limit in packets alone. */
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

  /** The policy of each share, and the root's. */
  Map<Name, EvictionType> evictions() {
    Map<Name, EvictionType> evictions = new TreeMap<>(Map.of(Name.ROOT, eviction));
    options.shares().forEach((prefix, share) -> evictions.put(prefix, share.eviction()));
    return evictions;
  }

  boolean needsFacts() {
    return evictions().values().stream().anyMatch(EvictionType::needsContext);
  }

  /** Whether every share has as many packets as in the other. */
  boolean hasRoomLike(CacheSettings other) {
    return capacity == other.capacity && options.fractions().equals(other.options.fractions());
  }

  /** Whether the other's running policies can carry on as these. */
  boolean evictsLike(CacheSettings other) {
    Map<Name, EvictionType> theirs = other.evictions();
    return hasRoomLike(other)
        && (maxBytes() == other.maxBytes() || !needsFacts())
        && evictions().entrySet().stream()
            .allMatch(
                own ->
                    own.getValue()
                        .settings()
                        .isSameAs(requireNonNull(theirs.get(own.getKey())).settings()));
  }
}
