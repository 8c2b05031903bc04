package cairn.forwarder.bench;

import static com.google.common.base.Preconditions.checkState;

import cairn.forwarder.caching.CachingStrategy;
import cairn.forwarder.caching.EvictionPolicy;
import cairn.forwarder.caching.EvictionType;
import cairn.forwarder.caching.StrategyContext;
import cairn.forwarder.caching.StrategyType;
import cairn.forwarder.core.plugin.loading.StrategySpec;
import cairn.forwarder.packet.Name;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Function;

/** The least plug-ins that a router needs, for tests in a module that has no others. */
public final class Plugins {
  public static final EvictionType LRU =
      EvictionType.of("lru", "", (capacity, random) -> new Lru());
  public static final StrategySpec STORE_ALL = strategy("all", context -> delivery -> true);

  private Plugins() {}

  public static StrategySpec strategy(
      String name, Function<StrategyContext, CachingStrategy> factory) {
    return new StrategySpec(StrategyType.of(name, "", factory));
  }

  private static final class Lru implements EvictionPolicy {
    private final Set<Integer> slots = new LinkedHashSet<>();

    @Override
    public void onInsert(int slot, Name name) {
      checkState(slots.add(slot));
    }

    @Override
    public void onAccess(int slot) {
      checkState(slots.remove(slot));
      slots.add(slot);
    }

    @Override
    public void onRemove(int slot, boolean evicted) {
      checkState(slots.remove(slot));
    }

    @Override
    public int victim() {
      return slots.iterator().next();
    }
  }
}
