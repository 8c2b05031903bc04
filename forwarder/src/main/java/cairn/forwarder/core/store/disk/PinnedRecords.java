package cairn.forwarder.core.store.disk;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.core.store.common.Pins;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.time.Scheduler;
import cairn.forwarder.util.time.SlicedTask;
import com.google.common.collect.Iterables;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The records that strategies have pinned. A pin belongs to a name and follows its newest record,
 * which changes whenever the packet is written again.
 */
final class PinnedRecords {
  /** Each pin holds its name in the heap, so their number is limited. */
  static final int MAX_PINS = 1 << 21;

  private final LogIndex index;
  private final Map<Name, Pin> byName = new LinkedHashMap<>();
  private final List<@Nullable Pin> byNumber = new ArrayList<>();
  private final Deque<Integer> freeNumbers = new ArrayDeque<>();
  private final Pins pins = new Pins(this::nameOf, number -> unpin(nameOf(number)));
  private final SlicedTask releasing;

  private static final class Pin {
    final Name name;
    final int number;
    LogEntry entry;

    Pin(Name name, int number, LogEntry entry) {
      this.name = name;
      this.number = number;
      this.entry = entry;
    }
  }

  PinnedRecords(Scheduler scheduler, LogIndex index) {
    this.index = index;
    this.releasing = new SlicedTask(scheduler, pins::releaseOne);
  }

  private Name nameOf(int number) {
    return requireNonNull(byNumber.get(number)).name;
  }

  /** Returns false if the name is not on disk, or if too much is pinned. */
  boolean pin(Name name, DiskLimits limits) {
    unpin(name);
    LogEntry newest = Iterables.getFirst(index.named(name), null);
    if (newest == null
        || pins.count() >= Math.min(MAX_PINS, limits.memory().get().maxDiskPins())
        || index.pinnedBytes() + LogIndex.footprint(newest) > limits.pinnableBytes()) {
      return false;
    }
    if (freeNumbers.isEmpty()) {
      freeNumbers.push(byNumber.size());
      byNumber.add(null);
    }
    Pin pin = new Pin(name, freeNumbers.pop(), newest);
    byName.put(name, pin);
    byNumber.set(pin.number, pin);
    pins.add(pin.number);
    index.setPinned(newest, true);
    return true;
  }

  void unpin(Name name) {
    Pin pin = byName.remove(name);
    if (pin != null) {
      byNumber.set(pin.number, null);
      freeNumbers.push(pin.number);
      pins.remove(pin.number);
      index.setPinned(pin.entry, false);
    }
  }

  void releaseIf(Predicate<Name> chosen) {
    pins.releaseIf(chosen);
    releasing.run();
  }

  /** Releases the oldest pins until the rest fit a tier that has shrunk. */
  void trim(DiskLimits limits) {
    while (index.pinnedBytes() > limits.pinnableBytes()) {
      unpin(byName.keySet().iterator().next());
    }
  }

  /** Moves the name's pin, if it has one, to its new record. */
  void onAppend(Name name, LogEntry entry) {
    Pin pin = byName.get(name);
    if (pin != null) {
      index.setPinned(pin.entry, false);
      index.setPinned(entry, true);
      pin.entry = entry;
    }
  }

  /** Unpins the name if its pinned record has died, and returns whether it had. */
  @CanIgnoreReturnValue
  boolean onLoss(Name name) {
    Pin pin = byName.get(name);
    boolean isLost = pin != null && !pin.entry.isLive();
    if (isLost) {
      unpin(name);
    }
    return isLost;
  }

  Set<Name> names() {
    return byName.keySet();
  }
}
