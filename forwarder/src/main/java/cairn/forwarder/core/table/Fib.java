package cairn.forwarder.core.table;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.PrefixMap;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The Forwarding Information Base, which holds the next hops of each prefix, cheapest first.
 *
 * <p>It also holds the {@link Rib}'s routes. An entry computes its next hops from them when it is
 * next looked up, so a change that a million entries inherit is as cheap as any other and takes
 * effect at once. A <em>manual</em> change is one made by NFD's {@code fib} commands, which bypass
 * the RIB.
 */
public final class Fib {
  private static final long STALE = 0;

  private final PrefixMap<FibEntry> entries = new PrefixMap<>();

  /** The routes are sorted, so all the prefixes under one prefix directly follow it. */
  private final NavigableMap<Name, List<RibRoute>> routes = new TreeMap<>();

  private final NavigableSet<Name> withManualHops = new TreeSet<>();
  private final PrefixesByFace manualChanges = new PrefixesByFace();
  private Runnable listener = () -> {};

  /**
   * Increases with each change that other entries may inherit, which invalidates their next hops.
   */
  private long epoch = STALE + 1;

  /** The next hops of the longest matching prefix, or an empty list. */
  public List<NextHop> lookup(Name name) {
    FibEntry entry = match(name);
    return entry == null ? List.of() : entry.hops;
  }

  /** The number of components of the prefix that {@link #lookup} matches, or -1. */
  public int matchLength(Name name) {
    FibEntry entry = match(name);
    return entry == null ? -1 : entry.prefix.size();
  }

  /**
   * The next hops of exactly this prefix. They are not cached, or listing the FIB would fill the
   * heap.
   */
  public List<NextHop> get(Name prefix) {
    FibEntry entry = entries.get(prefix);
    return entry == null ? List.of() : entry.computeHops(entries);
  }

  public int size() {
    return entries.size();
  }

  /** The prefixes in order. The stream is lazy, and the table may change while it is read. */
  public Stream<Name> prefixes() {
    Name first = entries.get(Name.ROOT) == null ? after(Name.ROOT) : Name.ROOT;
    return Stream.iterate(first, prefix -> prefix != null, this::after);
  }

  /** Adds a manual next hop, or changes its cost. */
  public void add(Name prefix, Face face, long cost) {
    if (!face.isClosed()) {
      FibEntry entry = beginChange(prefix, face);
      entry.addManually(new NextHop(face, cost));
      manualChanges.set(face, prefix, true);
      commit(entry);
    }
  }

  /** Removes a next hop. One from the RIB stays removed until its route is registered again. */
  public void remove(Name prefix, Face face) {
    FibEntry entry = beginChange(prefix, face);
    if (get(prefix).stream().anyMatch(hop -> hop.face().equals(face))) {
      entry.removeManually(face);
      manualChanges.set(face, prefix, true);
    }
    commit(entry);
  }

  /** Sets the listener. It is called in the middle of a change, so it must defer its work. */
  public void onChange(Runnable value) {
    listener = value;
  }

  NavigableMap<Name, List<RibRoute>> routes() {
    return Collections.unmodifiableNavigableMap(routes);
  }

  List<RibRoute> routes(Name prefix) {
    FibEntry entry = entries.get(prefix);
    return entry == null ? List.of() : entry.routes;
  }

  /** Replaces the routes of a prefix, of which only those of this face have changed. */
  void setRoutes(Name prefix, Face face, List<RibRoute> value) {
    FibEntry entry = beginChange(prefix, face);
    entry.routes = value;
    if (value.isEmpty()) {
      routes.remove(prefix);
    } else {
      routes.put(entry.prefix, value);
    }
    Name next = routes.higherKey(prefix);
    // Longer prefixes inherit the change. Those of a closed face were invalidated when it closed.
    if (next != null && prefix.isPrefixOf(next) && !face.isClosed()) {
      epoch++;
    }
    commit(entry);
  }

  /** Makes lookups skip closed faces at once, before their routes have been removed. */
  void invalidateNextHops() {
    epoch++;
  }

  /** Any prefix at which the face was added or removed manually, or null. */
  @Nullable Name anyManualChangeOf(Face face) {
    return manualChanges.anyOf(face);
  }

  private @Nullable FibEntry match(Name name) {
    FibEntry entry = entries.longestMatch(name);
    while (entry != null && refresh(entry).isEmpty()) {
      entry = entries.longestMatch(name, entry.prefix.size() - 1);
    }
    return entry;
  }

  private List<NextHop> refresh(FibEntry entry) {
    if (entry.epoch != epoch) {
      entry.hops = entry.computeHops(entries);
      entry.epoch = epoch;
    }
    return entry.hops;
  }

  /**
   * Begins a change about one face. The current next hops are computed first, so that they stay
   * ahead of a new one with the same cost.
   */
  private FibEntry beginChange(Name prefix, Face face) {
    FibEntry entry = entries.get(prefix);
    if (entry == null) {
      entry = new FibEntry(prefix);
      entries.put(prefix, entry);
    } else if (!face.isClosed()) {
      refresh(entry);
    }
    entry.undoManualChanges(face);
    manualChanges.set(face, prefix, false);
    return entry;
  }

  private void commit(FibEntry entry) {
    entry.epoch = STALE;
    if (entry.hasManualHops()) {
      withManualHops.add(entry.prefix);
    } else {
      withManualHops.remove(entry.prefix);
      if (entry.routes.isEmpty()) {
        entries.remove(entry.prefix);
      }
    }
    listener.run();
  }

  private @Nullable Name after(Name prefix) {
    Name routed = routes.higherKey(prefix);
    Name manual = withManualHops.higher(prefix);
    return routed == null || (manual != null && manual.compareTo(routed) < 0) ? manual : routed;
  }
}
