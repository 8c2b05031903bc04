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
 * Next hops by prefix, cheapest first. An entry works out its hops when it is next looked up, so a
 * change that a million entries inherit costs no more than any other, and holds at once.
 */
public final class Fib {
  private static final long STALE = 0;

  private final PrefixMap<FibEntry> entries = new PrefixMap<>();

  /** In this order, the prefixes under one follow it without a gap. */
  private final NavigableMap<Name, List<RibRoute>> routes = new TreeMap<>();

  private final NavigableSet<Name> withManualHops = new TreeSet<>();
  private final PrefixesByFace manualChanges = new PrefixesByFace();
  private Runnable listener = () -> {};

  /** Moves on with each change that may reach other entries than its own. */
  private long epoch = STALE + 1;

  /** The next hops of the longest matching prefix; empty if there is none. */
  public List<NextHop> lookup(Name name) {
    FibEntry entry = match(name);
    return entry == null ? List.of() : entry.hops;
  }

  /** The number of components of the prefix that {@link #lookup} matches, or -1. */
  public int matchLength(Name name) {
    FibEntry entry = match(name);
    return entry == null ? -1 : entry.prefix.size();
  }

  /** The next hops of exactly this prefix. They are not kept, or a listing would fill the heap. */
  public List<NextHop> get(Name prefix) {
    FibEntry entry = entries.get(prefix);
    return entry == null ? List.of() : entry.workOutHops(entries);
  }

  public int size() {
    return entries.size();
  }

  /** The prefixes in order, each found when it is wanted: the table may change meanwhile. */
  public Stream<Name> prefixes() {
    Name first = entries.get(Name.ROOT) == null ? after(Name.ROOT) : Name.ROOT;
    return Stream.iterate(first, prefix -> prefix != null, this::after);
  }

  /** Adds a next hop past the RIB, or changes its cost. */
  public void add(Name prefix, Face face, long cost) {
    if (!face.isClosed()) {
      FibEntry entry = open(prefix, face);
      entry.addManually(new NextHop(face, cost));
      manualChanges.set(face, prefix, true);
      commit(entry);
    }
  }

  /** Removes a next hop. One from the RIB stays away until its route at this prefix is renewed. */
  public void remove(Name prefix, Face face) {
    FibEntry entry = open(prefix, face);
    if (get(prefix).stream().anyMatch(hop -> hop.face().equals(face))) {
      entry.bar(face);
      manualChanges.set(face, prefix, true);
    }
    commit(entry);
  }

  /** The listener is called in the middle of a change, and must leave its work for later. */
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

  /** Takes the prefix's routes after a change to those of one face. */
  void setRoutes(Name prefix, Face face, List<RibRoute> value) {
    FibEntry entry = open(prefix, face);
    entry.routes = value;
    if (value.isEmpty()) {
      routes.remove(prefix);
    } else {
      routes.put(entry.prefix, value);
    }
    Name next = routes.higherKey(prefix);
    // What a closed face gave to others went when it closed.
    if (next != null && prefix.isPrefixOf(next) && !face.isClosed()) {
      epoch++;
    }
    commit(entry);
  }

  /** Stops every use of the faces that have closed, ahead of their removal from each entry. */
  void shunClosedFaces() {
    epoch++;
  }

  /** A prefix at which the face was added or removed past the RIB. */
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
      entry.hops = entry.workOutHops(entries);
      entry.epoch = epoch;
    }
    return entry.hops;
  }

  /**
   * Starts a change about one face. The hops so far are fixed first, as they go before new ones.
   */
  private FibEntry open(Name prefix, Face face) {
    FibEntry entry = entries.get(prefix);
    if (entry == null) {
      entry = new FibEntry(prefix);
      entries.put(prefix, entry);
    } else if (!face.isClosed()) {
      refresh(entry);
    }
    entry.forget(face);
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
