package cairn.forwarder.core.table;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.PrefixMap;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The routes and manual changes of one prefix, and the next hops that follow from them by NFD's
 * rules of route inheritance.
 */
final class FibEntry {
  final Name prefix;
  List<RibRoute> routes = List.of();

  /** The cached next hops, which are valid while {@link #epoch} equals the FIB's. */
  List<NextHop> hops = List.of();

  long epoch;

  /** Next hops that were added manually. Each overrides any route to its face. */
  private List<NextHop> manual = List.of();

  /** Faces that were removed manually, whose routes are ignored for this prefix. */
  private List<Face> manuallyRemoved = List.of();

  FibEntry(Name prefix) {
    this.prefix = prefix;
  }

  boolean hasManualHops() {
    return !manual.isEmpty();
  }

  void addManually(NextHop hop) {
    manual = Stream.concat(manual.stream(), Stream.of(hop)).toList();
  }

  void removeManually(Face face) {
    manuallyRemoved = Stream.concat(manuallyRemoved.stream(), Stream.of(face)).toList();
  }

  void undoManualChanges(Face face) {
    if (!manual.isEmpty() || !manuallyRemoved.isEmpty()) {
      manual = manual.stream().filter(hop -> !hop.face().equals(face)).toList();
      manuallyRemoved = manuallyRemoved.stream().filter(other -> !other.equals(face)).toList();
    }
  }

  /** Sorts by cost. Hops of equal cost keep their order, so that traffic stays on its path. */
  List<NextHop> computeHops(PrefixMap<FibEntry> table) {
    Map<Face, NextHop> wanted = routedHops(table);
    manuallyRemoved.forEach(wanted::remove);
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
   * For each face, takes its cheapest route here, or else the nearest ancestor's inheritable one.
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

  /** Returns whether a route here has the capture flag, which stops inheritance from ancestors. */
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
