package cairn.forwarder.core.store.disk;

import cairn.forwarder.packet.Name;
import cairn.forwarder.util.time.Scheduler;
import cairn.forwarder.util.time.SlicedTask;
import com.google.common.collect.Iterables;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/** The records that strategies shield from eviction, by name. */
final class KeptRecords {
  /** Unlike any other record, each costs the memory of its name. */
  static final int MAX_KEPT = 1 << 21;

  private static final int MAX_RELEASES = 16;

  private final LogIndex index;
  private final Map<Name, Hold> holds = new LinkedHashMap<>();
  private final Deque<Release> releases = new ArrayDeque<>();
  private final SlicedTask releasing;

  /** One call of {@link #keep}; the record changes when its packet is written again. */
  private static final class Hold {
    final Name name;
    LogEntry entry;

    Hold(Name name, LogEntry entry) {
      this.name = name;
      this.entry = entry;
    }
  }

  private record Release(Iterator<Hold> holds, Predicate<Name> chosen) {}

  KeptRecords(Scheduler scheduler, LogIndex index) {
    this.index = index;
    this.releasing = new SlicedTask(scheduler, this::releaseOne);
  }

  /** False if it is not on disk, or if too much is kept. */
  boolean keep(Name name, DiskLimits limits) {
    release(name);
    LogEntry newest = Iterables.getFirst(index.named(name), null);
    if (newest == null || !hasRoomFor(newest.size(), limits)) {
      return false;
    }
    holds.put(name, new Hold(name, newest));
    index.setKept(newest, true);
    return true;
  }

  private boolean hasRoomFor(int size, DiskLimits limits) {
    return holds.size() < MAX_KEPT
        && index.keptBytes() + Records.OVERHEAD_BYTES + size <= limits.keepableBytes();
  }

  void release(Name name) {
    Hold hold = holds.remove(name);
    if (hold != null) {
      index.setKept(hold.entry, false);
    }
  }

  /** Releases, in slices, those chosen of the names that are kept now and not kept anew. */
  void releaseIf(Predicate<Name> chosen) {
    boolean isOverrun = releases.size() == MAX_RELEASES;
    if (isOverrun) {
      releases.clear();
    }
    releases.add(
        new Release(List.copyOf(holds.values()).iterator(), isOverrun ? name -> true : chosen));
    releasing.run();
  }

  private boolean releaseOne() {
    Release release = releases.peek();
    if (release != null && release.holds().hasNext()) {
      Hold hold = release.holds().next();
      if (hold.equals(holds.get(hold.name)) && release.chosen().test(hold.name)) {
        release(hold.name);
      }
    } else {
      releases.poll();
    }
    return release != null;
  }

  /** Releases those kept longest, until the rest fit a tier that has shrunk. */
  void trim(DiskLimits limits) {
    while (index.keptBytes() > limits.keepableBytes()) {
      release(holds.keySet().iterator().next());
    }
  }

  /** The newest packet of a kept name is the kept one. */
  void onAppend(Name name, LogEntry entry) {
    Hold hold = holds.isEmpty() ? null : holds.get(name);
    if (hold != null) {
      index.setKept(hold.entry, false);
      index.setKept(entry, true);
      hold.entry = entry;
    }
  }

  /** Forgets the name if its kept record has died, and returns whether it had. */
  boolean onLoss(Name name) {
    Hold hold = holds.isEmpty() ? null : holds.get(name);
    return hold != null && !hold.entry.isLive() && holds.remove(name) != null;
  }

  boolean contains(Name name) {
    return holds.containsKey(name);
  }

  Set<Name> names() {
    return holds.keySet();
  }
}
