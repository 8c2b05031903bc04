package cairn.forwarder.core.store;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.caching.EvictionPolicy;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.accounting.Counters;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Which stored packet leaves next, and which are kept from leaving. What touches all of them, a
 * change of policy or a wholesale release, is done a step at a time.
 */
final class EvictionOrder {
  private static final int MAX_RELEASES = 16;

  private final Counters counters;
  private final IntFunction<Name> names;
  private final BitSet kept = new BitSet();
  private final Deque<Release> releases = new ArrayDeque<>();
  private int keptCount;
  private int keptCursor;
  private @Nullable GuardedPolicy current;

  /** Takes over the entries of the current policy, the next victim first. */
  private @Nullable GuardedPolicy successor;

  /** Chosen while the successor was still taking over. */
  private @Nullable GuardedPolicy queued;

  /** The entries that were kept when it was asked for, and have not been looked at or kept anew. */
  private static final class Release {
    final BitSet slots = new BitSet();
    final Predicate<Name> chosen;
    int cursor;

    Release(Predicate<Name> chosen) {
      this.chosen = chosen;
    }
  }

  EvictionOrder(Counters counters, IntFunction<Name> names) {
    this.counters = counters;
    this.names = names;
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
    if (!isKept(slot)) {
      holderOf(slot).onRefresh(slot);
    }
  }

  /** There must be one. */
  int anyKept() {
    int next = kept.nextSetBit(keptCursor);
    keptCursor = next < 0 ? kept.nextSetBit(0) : next;
    return keptCursor;
  }

  /** The newest entry, which in a handover is the last to move. */
  void onInsert(int slot, Name name) {
    requireNonNull(current).onInsert(slot, name);
  }

  void onAccess(int slot) {
    if (!isKept(slot)) {
      holderOf(slot).onAccess(slot);
    }
  }

  void onRemove(int slot, boolean evicted) {
    if (isKept(slot)) {
      unkeep(slot);
    } else {
      holderOf(slot).onRemove(slot, evicted);
    }
  }

  /** There must be an entry that is not kept. */
  int victim() {
    return (successor == null || successor.isEmpty() ? requireNonNull(current) : successor)
        .victim();
  }

  int keptCount() {
    return keptCount;
  }

  boolean isKept(int slot) {
    return kept.get(slot);
  }

  void keep(int slot) {
    onRemove(slot, false);
    kept.set(slot);
    keptCount++;
  }

  void release(int slot) {
    if (isKept(slot)) {
      unkeep(slot);
      onInsert(slot, names.apply(slot));
    }
  }

  /** Asked for faster than it can be done, it releases all: an entry kept for nobody would stay. */
  void releaseIf(Predicate<Name> chosen) {
    boolean isOverrun = releases.size() == MAX_RELEASES;
    if (isOverrun) {
      releases.clear();
    }
    Release release = new Release(isOverrun ? name -> true : chosen);
    release.slots.or(kept);
    releases.add(release);
  }

  /** One step of {@link #releaseIf}; false if there is none to take. */
  boolean releaseOne() {
    Release release = releases.peek();
    if (release == null) {
      return false;
    }
    int slot = release.slots.nextSetBit(release.cursor);
    release.cursor = slot + 1;
    if (slot < 0) {
      releases.remove();
    } else if (release.chosen.test(names.apply(slot))) {
      release(slot);
    }
    return true;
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

  private void unkeep(int slot) {
    kept.clear(slot);
    keptCount--;
    releases.forEach(release -> release.slots.clear(slot));
  }

  private GuardedPolicy holderOf(int slot) {
    return successor != null && successor.holds(slot) ? successor : requireNonNull(current);
  }
}
