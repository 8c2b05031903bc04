package cairn.forwarder.table;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.accounting.Counter;
import cairn.forwarder.accounting.Counters;
import cairn.forwarder.caching.EvictionPolicy;
import cairn.forwarder.packet.Name;
import org.jspecify.annotations.Nullable;

/** An eviction plug-in whose mistakes are counted and do not reach the store. */
final class GuardedPolicy {
  private final NodePool nodes;
  private final Counters counters;
  private @Nullable EvictionPolicy policy;
  private int fallbackCursor;

  GuardedPolicy(NodePool nodes, Counters counters) {
    this.nodes = nodes;
    this.counters = counters;
  }

  void use(EvictionPolicy value) {
    policy = value;
  }

  void onInsert(int slot, Name name) {
    try {
      requireNonNull(policy).onInsert(slot, name);
    } catch (RuntimeException | LinkageError | AssertionError e) {
      report(e.toString());
    }
  }

  void onAccess(int slot) {
    try {
      requireNonNull(policy).onAccess(slot);
    } catch (RuntimeException | LinkageError | AssertionError e) {
      report(e.toString());
    }
  }

  void onRemove(int slot, boolean evicted) {
    try {
      requireNonNull(policy).onRemove(slot, evicted);
    } catch (RuntimeException | LinkageError | AssertionError e) {
      report(e.toString());
    }
  }

  /** There must be an entry that is not kept. */
  int victim() {
    try {
      int slot = requireNonNull(policy).victim();
      if (isEvictable(slot)) {
        return slot;
      }
      report("it chose slot " + slot + ", which it does not hold");
    } catch (RuntimeException | LinkageError | AssertionError e) {
      report(e.toString());
    }
    do {
      fallbackCursor = (fallbackCursor + 1) % nodes.highWater();
    } while (!isEvictable(fallbackCursor));
    return fallbackCursor;
  }

  private boolean isEvictable(int slot) {
    return slot >= 0 && slot < nodes.highWater() && nodes.get(slot, NodePool.SIGNED_SIZE) > 0;
  }

  private void report(String problem) {
    counters.warn(Counter.STRATEGY_ERRORS, () -> "the eviction policy failed: " + problem);
  }
}
