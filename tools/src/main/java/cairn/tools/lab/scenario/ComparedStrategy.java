package cairn.tools.lab.scenario;

import cairn.forwarder.caching.EvictionType;
import cairn.forwarder.core.plugin.loading.ForwardingSpec;
import cairn.forwarder.core.plugin.loading.StrategySpec;
import cairn.forwarder.router.CacheSettings;
import cairn.forwarder.router.StoreOptions;
import java.util.Map;
import java.util.Optional;

/**
 * One strategy of a scenario, with the store and the forwarding that it runs over.
 *
 * @param cacheBytes by router, the limits of the caches whose size is given in bytes
 * @param ownSettings by router, the settings that replace all those above, as in a replay of logs
 * @param isCurrent whether this is what the routers of a replayed log were running
 */
public record ComparedStrategy(
    StrategySpec strategy,
    EvictionType eviction,
    StoreOptions store,
    Optional<LabDisk> disk,
    ForwardingSpec forwarding,
    Map<Integer, Long> cacheBytes,
    Map<Integer, CacheSettings> ownSettings,
    boolean isCurrent) {
  /**
   * Describes it as a config file would, with the forwarding strategy unless that is best-route.
   */
  public String describe() {
    return forwardsByBestRoute() ? strategy.toString() : strategy + " over " + forwarding;
  }

  public boolean forwardsByBestRoute() {
    return forwarding.settings().isSameAs(ForwardingSpec.BEST_ROUTE.settings());
  }

  public ComparedStrategy with(StrategySpec other) {
    return new ComparedStrategy(
        other, eviction, store, disk, forwarding, cacheBytes, Map.of(), false);
  }

  /** Returns the settings of a router to which the network gives this capacity. */
  public CacheSettings settingsAt(int router, int capacity) {
    CacheSettings own = ownSettings.get(router);
    return own != null
        ? own
        : CacheSettings.of(memoryOf(capacity), eviction, strategy).withOptions(storeAt(router));
  }

  /** Returns the size of the memory tier at a router to which the network gives this capacity. */
  public int memoryOf(int capacity) {
    return disk.map(tier -> Math.min(capacity, tier.memory())).orElse(capacity);
  }

  /** The store's options at one router, whose own limit in bytes may be below {@code max-size}. */
  public StoreOptions storeAt(int router) {
    long maxBytes = Math.min(store.maxBytes(), cacheBytes.getOrDefault(router, Long.MAX_VALUE));
    return new StoreOptions(maxBytes, store.shares(), store.prefetchRate(), store.diskBytes());
  }

  public String label() {
    return strategy.label();
  }
}
