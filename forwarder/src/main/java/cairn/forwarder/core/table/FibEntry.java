package cairn.forwarder.core.table;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.PrefixMap;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** What is set for one prefix, and the next hops that follow by NFD's rules of inheritance. */
final class FibEntry {
  final Name prefix;
  List<RibRoute> routes = List.of();

  /** As last worked out, which was in {@link #epoch}. */
  List<NextHop> hops = List.of();

  long epoch;

  /** Added past the RIB. Such a hop counts before a route to its face. */
  private List<NextHop> manual = List.of();

  /** Faces removed past the RIB, whose routes count for nothing here. */
  private List<Face> barred = List.of();

  FibEntry(Name prefix) {
    this.prefix = prefix;
  }

  boolean hasManualHops() {
    return !manual.isEmpty();
  }

  void addManually(NextHop hop) {
    manual = Stream.concat(manual.stream(), Stream.of(hop)).toList();
  }

  void bar(Face face) {
    barred = Stream.concat(barred.stream(), Stream.of(face)).toList();
  }

  /** Undoes what was done about the face past the RIB. */
  void forget(Face face) {
    if (!manual.isEmpty() || !barred.isEmpty()) {
      manual = manual.stream().filter(hop -> !hop.face().equals(face)).toList();
      barred = barred.stream().filter(other -> !other.equals(face)).toList();
    }
  }

  /** Cheapest first. Hops of equal cost keep their order, so that traffic does not change sides. */
  List<NextHop> workOutHops(PrefixMap<FibEntry> table) {
    Map<Face, NextHop> wanted = routedHops(table);
    barred.forEach(wanted::remove);
    manual.forEach(hop -> wanted.put(hop.face(), hop));
    List<NextHop> ordered = new ArrayList<>(wanted.size());
    for (NextHop old : hops) {
      NextHop hop = wanted.remove(old.face());
      if (hop != null) {
        ordered.add(hop);
      }
    }
    ordered.addAll(wanted.values());
    ordered.removeIf(hop -> hop.face().isClosed());
    ordered.sort(FibEntry::compareCosts);
    return List.copyOf(ordered);
  }

  /**
   * A face's own cheapest route counts; failing that, the nearest ancestor's that may be inherited.
   */
  private Map<Face, NextHop> routedHops(PrefixMap<FibEntry> table) {
    Map<Face, NextHop> found = new LinkedHashMap<>();
    boolean captured = addRoutesTo(found, /* inherited= */ false);
    for (int length = prefix.size() - 1; !captured && !found.isEmpty() && length >= 0; length--) {
      FibEntry ancestor = table.atPrefix(prefix, length);
      if (ancestor != null) {
        Map<Face, NextHop> level = new LinkedHashMap<>();
        captured = ancestor.addRoutesTo(level, /* inherited= */ true);
        level.forEach(found::putIfAbsent);
      }
    }
    return found;
  }

  /** Returns whether a route here captures, which shuts out those of shorter prefixes. */
  private boolean addRoutesTo(Map<Face, NextHop> found, boolean inherited) {
    boolean captures = false;
    for (RibRoute route : routes) {
      if (route.face().isClosed()) {
        continue;
      }
      captures |= route.has(RibRoute.CAPTURE);
      if (!inherited || route.has(RibRoute.CHILD_INHERIT)) {
        found.merge(
            route.face(),
            new NextHop(route.face(), route.cost()),
            (a, b) -> compareCosts(a, b) > 0 ? b : a);
      }
    }
    return captures;
  }

  private static int compareCosts(NextHop a, NextHop b) {
    return Long.compareUnsigned(a.cost(), b.cost());
  }
}
