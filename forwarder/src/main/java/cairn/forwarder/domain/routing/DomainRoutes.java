package cairn.forwarder.domain.routing;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.table.Rib;
import cairn.forwarder.core.table.RibRoute;
import cairn.forwarder.domain.linkstate.OwnPrefixes;
import cairn.forwarder.packet.Name;
import com.google.common.math.LongMath;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;

/**
 * The domain's routes in the RIB. A prefix has one towards each of its origins, and the nearest
 * origin's is the cheapest. So the best-route strategy takes the nearest, and the multicast
 * strategy reaches all.
 */
final class DomainRoutes {
  private final Rib rib;
  private boolean isChanging;

  DomainRoutes(Rib rib) {
    this.rib = rib;
  }

  /** Whether the change that the RIB is now reporting was made here. */
  boolean isChanging() {
    return isChanging;
  }

  /** The prefixes that have such a route now. */
  List<Name> prefixes() {
    return rib.entries().keySet().stream().filter(prefix -> !installed(prefix).isEmpty()).toList();
  }

  void update(PrefixEntry entry) {
    long cost = 0;
    if (entry.isServedHere()) {
      OptionalLong own = OwnPrefixes.exits(rib, entry.prefix).mapToLong(RibRoute::cost).min();
      if (own.isEmpty()) {
        // This router serves the prefix by a shorter route, which a route for the prefix would
        // hide.
        set(entry.prefix, List.of());
        return;
      }
      cost = own.getAsLong();
    }
    Map<Face, RibRoute> wanted = new LinkedHashMap<>();
    for (PrefixEntry.Row row : entry.serving) {
      RoutingGraph.Way way = requireNonNull(row.way());
      Face face = way.face();
      if (face != null && !wanted.containsKey(face)) {
        cost = Math.max(LongMath.saturatedAdd(cost, 1), way.distance().hops());
        wanted.put(
            face,
            new RibRoute(face, RibRoute.ORIGIN_DOMAIN, cost, RibRoute.CAPTURE, RibRoute.NEVER));
      }
    }
    set(entry.prefix, wanted.values());
  }

  void removeAll() {
    prefixes().forEach(prefix -> set(prefix, List.of()));
  }

  private void set(Name prefix, Collection<RibRoute> wanted) {
    List<RibRoute> old = installed(prefix);
    isChanging = true;
    wanted.stream()
        .filter(route -> !old.contains(route))
        .forEach(route -> rib.register(prefix, route));
    for (RibRoute route : old) {
      if (wanted.stream().noneMatch(kept -> kept.face().equals(route.face()))) {
        rib.unregister(prefix, route.face(), RibRoute.ORIGIN_DOMAIN);
      }
    }
    isChanging = false;
  }

  private List<RibRoute> installed(Name prefix) {
    return rib.routes(prefix).stream()
        .filter(route -> route.origin() == RibRoute.ORIGIN_DOMAIN)
        .toList();
  }
}
