package cairn.forwarder.domain.service;

import cairn.forwarder.core.store.ContentStore;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.PrefixMap;
import cairn.forwarder.util.time.Scheduler;
import cairn.forwarder.util.time.SlicedTask;
import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.SetMultimap;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The objects that the operator has pinned on this router. The store asks it about each packet that
 * is stored, or that a strategy wants to release.
 */
final class PinTable {
  static final int MAX_PINS = 100_000;

  private final ContentStore store;
  private final PrefixMap<Pin> byBase = new PrefixMap<>();

  /** The pinned versions of each object, which are one except while a warm replaces it. */
  private final SetMultimap<Name, Pin> byObject = LinkedHashMultimap.create();

  private final Deque<Pin> unpinned = new ArrayDeque<>();
  private final SlicedTask releasing;
  private long released;

  PinTable(Scheduler clock, ContentStore store) {
    this.store = store;
    this.releasing = new SlicedTask(clock, this::releaseOne);
    store.setOperatorPins(this::covers);
  }

  boolean covers(Name packet) {
    return byBase.size() > 0
        && byBase.atPrefix(packet, packet.size() - (packet.segment() < 0 ? 0 : 1)) != null;
  }

  @Nullable Pin get(Name base) {
    return byBase.get(base);
  }

  boolean isFull() {
    return byBase.size() >= MAX_PINS;
  }

  List<Pin> all() {
    return List.copyOf(byObject.values());
  }

  /** Adds a pin or changes its length. The caller pins the packets that are stored already. */
  void put(Pin pin) {
    Pin before = byBase.get(pin.base());
    if (before != null) {
      byObject.remove(before.first().object(), before);
    }
    byBase.put(pin.base(), pin);
    byObject.put(pin.first().object(), pin);
  }

  void removeOtherVersionsOf(Pin kept) {
    remove(byObject.get(kept.first().object()).stream().filter(pin -> !pin.equals(kept)).toList());
  }

  /** Removes and returns the pins that have a packet under any of these prefixes. */
  @CanIgnoreReturnValue
  List<Pin> removeUnder(List<Name> prefixes) {
    PrefixMap<Name> chosen = new PrefixMap<>();
    prefixes.forEach(prefix -> chosen.put(Pin.baseOf(prefix), prefix));
    List<Pin> found =
        byObject.values().stream().filter(pin -> chosen.longestMatch(pin.first()) != null).toList();
    remove(found);
    return found;
  }

  /** Removes the pins at once, and lets their packets be evicted in slices. */
  void remove(List<Pin> pins) {
    for (Pin pin : pins) {
      byBase.remove(pin.base());
      byObject.remove(pin.first().object(), pin);
    }
    unpinned.addAll(pins);
    releasing.run();
  }

  private boolean releaseOne() {
    Pin pin = unpinned.peek();
    if (pin != null && released < pin.packets()) {
      store.keep(pin.nameOf(released++), false);
    } else {
      unpinned.poll();
      released = 0;
    }
    return pin != null;
  }
}
