package cairn.strategies.adaptive;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.caching.Delivery;
import cairn.forwarder.caching.Store;
import cairn.forwarder.packet.Name;
import com.google.common.collect.Maps;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** The copies that this router keeps for the domain, and which of them to give up next. */
final class Holdings {
  private final Store store;
  private final int quota;

  /** Oldest first. */
  private final Map<Long, Name> held = new LinkedHashMap<>();

  /** Whether each key is held now, for those where that differs from the last report. */
  private final Map<Long, Boolean> changes = new HashMap<>();

  private Victims victims = new Victims(List.of());

  Holdings(Store store, int quota) {
    this.store = store;
    this.quota = quota;
  }

  /** Whether the store has room that the plan does not manage. */
  boolean hasSpareRoom() {
    return store.capacity() > quota;
  }

  /** Whether a packet can be stored at no other's cost. */
  boolean hasEmptyRoom() {
    return store.size() < store.capacity();
  }

  boolean hasVictim() {
    return !victims.isEmpty();
  }

  void setVictims(List<Long> keys) {
    victims = new Victims(keys);
  }

  /** A victim that has just answered a request becomes the last to go. */
  void reprieve(long key) {
    victims.postpone(key);
  }

  /** Lets go of a copy if that is what it takes to hold this key. False if none can be held. */
  boolean makeRoomFor(long key, Delivery delivery) {
    // The store's limit in bytes can be reached first.
    boolean isBlocked = store.size() <= held.size() && !delivery.isStorable();
    if (!held.isEmpty() && !held.containsKey(key) && (held.size() >= quota || isBlocked)) {
      release(nextVictim());
    }
    return quota > 0;
  }

  /** A copy that no plan asked for is given up before any that the coordinator values. */
  void add(long key, Name name, boolean isPlanned) {
    Name earlier = held.put(key, name);
    if (earlier == null) {
      noteChange(key, true);
      if (!isPlanned) {
        victims.add(key);
      }
    } else if (!earlier.equals(name)) {
      store.release(earlier);
    }
    store.keep(name);
  }

  /** Notes that a copy which did not answer may be gone, as when an operator has erased it. */
  void verify(long key) {
    Name name = held.get(key);
    if (name != null && !store.contains(name)) {
      release(key);
    }
  }

  void releaseAll() {
    List.copyOf(held.keySet()).forEach(this::release);
  }

  /** What has changed since the last call, or with {@code all} everything that is held. */
  SortedMap<Long, Boolean> take(boolean all) {
    SortedMap<Long, Boolean> taken =
        new TreeMap<>(all ? Maps.transformValues(held, name -> true) : changes);
    changes.clear();
    return taken;
  }

  Map<Name, String> notes() {
    Map<Name, String> notes = new LinkedHashMap<>();
    held.forEach((key, name) -> notes.put(name, victims.contains(key) ? "next to go" : "placed"));
    return notes;
  }

  private long nextVictim() {
    while (!victims.isEmpty()) {
      long victim = victims.takeFirst();
      if (held.containsKey(victim)) {
        return victim;
      }
    }
    return held.keySet().iterator().next();
  }

  private void release(long key) {
    store.release(requireNonNull(held.remove(key)));
    noteChange(key, false);
  }

  private void noteChange(long key, boolean isHeld) {
    if (changes.remove(key) == null) {
      changes.put(key, isHeld);
    }
  }
}
