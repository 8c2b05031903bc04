package cairn.forwarder.core.store;

import cairn.forwarder.caching.EvictionPolicy;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.accounting.Counters;
import java.util.BitSet;

/** An eviction plug-in whose mistakes are counted and do not reach the store. */
final class GuardedPolicy {
  private final EvictionPolicy policy;
  private final Counters counters;
  private final BitSet held = new BitSet();
  private int fallbackCursor;

  GuardedPolicy(EvictionPolicy policy, Counters counters) {
    this.policy = policy;
    this.counters = counters;
  }

  boolean holds(int slot) {
    return held.get(slot);
  }

  boolean isEmpty() {
    return held.isEmpty();
  }

  boolean admits(Name name) {
    try {
      return policy.admits(name);
    } catch (RuntimeException | LinkageError | AssertionError e) {
      report(e.toString());
      return true;
    }
  }

  void onRefresh(int slot) {
    try {
      policy.onRefresh(slot);
    } catch (RuntimeException | LinkageError | AssertionError e) {
      report(e.toString());
    }
  }

  void onInsert(int slot, Name name) {
    held.set(slot);
    try {
      policy.onInsert(slot, name);
    } catch (RuntimeException | LinkageError | AssertionError e) {
      report(e.toString());
    }
  }

  void onAccess(int slot) {
    try {
      policy.onAccess(slot);
    } catch (RuntimeException | LinkageError | AssertionError e) {
      report(e.toString());
    }
  }

  void onRemove(int slot, boolean evicted) {
    held.clear(slot);
    try {
      policy.onRemove(slot, evicted);
    } catch (RuntimeException | LinkageError | AssertionError e) {
      report(e.toString());
    }
  }

  /** It must hold an entry. */
  int victim() {
    try {
      int slot = policy.victim();
      if (slot >= 0 && holds(slot)) {
        return slot;
      }
      report("it chose slot " + slot + ", which it does not hold");
    } catch (RuntimeException | LinkageError | AssertionError e) {
      report(e.toString());
    }
    int next = held.nextSetBit(fallbackCursor + 1);
    fallbackCursor = next < 0 ? held.nextSetBit(0) : next;
    return fallbackCursor;
  }

  private void report(String problem) {
    counters.warn(Counter.STRATEGY_ERRORS, () -> "the eviction policy failed: " + problem);
  }
}
