package cairn.forwarder.core.store;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.caching.EvictionPolicy;
import cairn.forwarder.core.store.common.Pins;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.accounting.Counters;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Which stored packet leaves next, and which are kept from leaving. What touches all of them, a
 * change of policy or a wholesale release, is done a step at a time.
 */
final class EvictionOrder {
  private final Counters counters;
  private final IntFunction<Name> names;
  final Pins pins;
  private @Nullable GuardedPolicy current;

  /** Takes over the entries of the current policy, the next victim first. */
  private @Nullable GuardedPolicy successor;

  /** Chosen while the successor was still taking over. */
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

  void onRefresh(int slot) {
    if (!pins.contains(slot)) {
      holderOf(slot).onRefresh(slot);
    }
  }

  /** The newest entry, which in a handover is the last to move. */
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

  /** There must be an entry that is not kept. */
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

  /** One step of {@link #use}; false if there is none to take. */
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
