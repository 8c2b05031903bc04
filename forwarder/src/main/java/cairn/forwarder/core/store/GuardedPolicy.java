package cairn.forwarder.core.store;

import static com.google.common.base.Preconditions.checkState;

import cairn.forwarder.caching.EvictionPolicy;
import cairn.forwarder.caching.MissAwarePolicy;
import cairn.forwarder.core.plugin.PluginGuard;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.accounting.Counters;
import java.util.BitSet;

/**
 * An eviction policy behind its {@link PluginGuard}. This class notes which slots the policy holds,
 * so it can check the policy's victim, and choose one in rotation when the policy fails.
 */
final class GuardedPolicy {
  private final EvictionPolicy policy;
  private final PluginGuard guard;
  private final BitSet held = new BitSet();
  private int fallbackCursor;

  GuardedPolicy(EvictionPolicy policy, Counters counters) {
    this.policy = policy;
    this.guard = new PluginGuard("the eviction policy", counters);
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
    } catch (Throwable fault) {
      guard.report(fault);
      return true;
    }
  }

  void onMiss(Name name, boolean isAggregated) {
    if (policy instanceof MissAwarePolicy aware) {
      try {
        aware.onMiss(name, isAggregated);
      } catch (Throwable fault) {
        guard.report(fault);
      }
    }
  }

  void onRefresh(int slot) {
    try {
      policy.onRefresh(slot);
    } catch (Throwable fault) {
      guard.report(fault);
    }
  }

  void onInsert(int slot, Name name) {
    held.set(slot);
    try {
      policy.onInsert(slot, name);
    } catch (Throwable fault) {
      guard.report(fault);
    }
  }

  void onAccess(int slot) {
    try {
      policy.onAccess(slot);
    } catch (Throwable fault) {
      guard.report(fault);
    }
  }

  void onRemove(int slot, boolean evicted) {
    held.clear(slot);
    try {
      policy.onRemove(slot, evicted);
    } catch (Throwable fault) {
      guard.report(fault);
    }
  }

  /** Returns the slot to evict next. The policy must hold at least one. */
  int victim() {
    try {
      int slot = policy.victim();
      checkState(slot >= 0 && holds(slot), "it chose slot %s, which it does not hold", slot);
      return slot;
    } catch (Throwable fault) {
      guard.report(fault);
    }
    int next = held.nextSetBit(fallbackCursor + 1);
    fallbackCursor = next < 0 ? held.nextSetBit(0) : next;
    return fallbackCursor;
  }
}
