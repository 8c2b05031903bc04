package cairn.forwarder.core.store;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.caching.EvictionPolicy;
import cairn.forwarder.core.store.common.Pins;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.accounting.Counters;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The order in which one share's entries are evicted. Each entry is either pinned or held by the
 * eviction policy. When the policy is changed, the entries move to the new one a step at a time.
 */
final class EvictionOrder {
  private final Counters counters;
  private final IntFunction<Name> names;
  final Pins pins;
  private @Nullable GuardedPolicy current;

  /** The policy that is taking over the current one's entries, starting with the next victim. */
  private @Nullable GuardedPolicy successor;

  /** A policy that was chosen while the successor was still taking over. */
  private @Nullable GuardedPolicy queued;

  EvictionOrder(Counters counters, IntFunction<Name> names) {
    this.counters = counters;
    this.names = names;
    this.pins = new Pins(names, this::unpin);
  }

  void use(EvictionPolicy policy) {
    GuardedPolicy guarded = new GuardedPolicy(policy, counters);
    if (current == null) {
      current = guarded;
    } else if (successor == null || successor.isEmpty()) {
      successor = guarded;
      queued = null;
    } else {
      queued = guarded;
    }
  }

  boolean admits(Name name) {
    return requireNonNull(current).admits(name);
  }

  /** During a handover, misses go to the policy that is to stay. */
  void onMiss(Name name, boolean isAggregated) {
    requireNonNull(queued != null ? queued : successor != null ? successor : current)
        .onMiss(name, isAggregated);
  }

  void onRefresh(int slot) {
    if (!pins.contains(slot)) {
      holderOf(slot).onRefresh(slot);
    }
  }

  /** During a handover, a new entry goes to the old policy too, so that it is the last to move. */
  void onInsert(int slot, Name name) {
    requireNonNull(current).onInsert(slot, name);
  }

  void onAccess(int slot) {
    if (!pins.contains(slot)) {
      holderOf(slot).onAccess(slot);
    }
  }

  void onRemove(int slot, boolean evicted) {
    if (pins.contains(slot)) {
      pins.remove(slot);
    } else {
      holderOf(slot).onRemove(slot, evicted);
    }
  }

  /** The slot to evict next. There must be an entry that is not pinned. */
  int victim() {
    return (successor == null || successor.isEmpty() ? requireNonNull(current) : successor)
        .victim();
  }

  void pin(int slot) {
    onRemove(slot, false);
    pins.add(slot);
  }

  void unpin(int slot) {
    if (pins.contains(slot)) {
      pins.remove(slot);
      onInsert(slot, names.apply(slot));
    }
  }

  /** Moves one entry to the successor. Returns false if no handover is under way. */
  boolean handOverOne() {
    if (current == null || successor == null) {
      return false;
    }
    if (current.isEmpty()) {
      current = successor;
      successor = queued;
      queued = null;
    } else {
      int slot = current.victim();
      current.onRemove(slot, false);
      successor.onInsert(slot, names.apply(slot));
    }
    return true;
  }

  private GuardedPolicy holderOf(int slot) {
    return successor != null && successor.holds(slot) ? successor : requireNonNull(current);
  }
}
