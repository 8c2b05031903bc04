package cairn.forwarder.domain.routing;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.domain.linkstate.LinkStateDatabase;
import cairn.forwarder.domain.linkstate.LsaEntry.Adjacency;
import cairn.forwarder.domain.linkstate.LsaEntry.Summary;
import cairn.forwarder.domain.messaging.LocalRouter;
import cairn.forwarder.network.Distance;
import cairn.forwarder.network.Network;
import cairn.forwarder.network.NetworkBuilder;
import cairn.forwarder.network.ShortestPaths;
import com.google.common.collect.Comparators;
import com.google.common.collect.Maps;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The links that routes may use, according to the link-state database at one moment. It is
 * immutable.
 *
 * <p>While all routers have the same network file, the graph is that file's without the links that
 * are down. While their files differ, it is made of the links that both ends advertise, so that the
 * routers still agree on the paths and nothing loops.
 */
final class RoutingGraph {
  /**
   * How far away an origin is, and the face towards it. The face is null if it is at this router.
   */
  record Way(Distance distance, @Nullable Face face) {}

  private final LocalRouter local;
  private final Network network;
  private final int self;
  private final BitSet unsynchronised;
  private final BitSet down;

  /** The paths over the links that LSAs cross, along which every router knows every prefix. */
  private final ShortestPaths toAnnounced;

  /** The paths over all links that are not down. A pinned prefix is known without any LSA. */
  private final ShortestPaths toPinned;

  private RoutingGraph(
      LocalRouter local,
      LinkStateDatabase database,
      Network network,
      Function<BitSet, ShortestPaths> pathsWithout) {
    this.local = local;
    this.network = network;
    self = network.indexOf(local.name());
    unsynchronised =
        linksWhere(
            network, database, (router, other) -> !isSynchronised(database.linksOf(router), other));
    toAnnounced = pathsWithout.apply(unsynchronised);
    down =
        linksWhere(
            network,
            database,
            (router, other) -> {
              Map<String, Adjacency> links = database.linksOf(router);
              return links != null && !links.containsKey(other) && hearsFrom(router);
            });
    toPinned = down.equals(unsynchronised) ? toAnnounced : pathsWithout.apply(down);
  }

  /**
   * @param pathsWithout gives the paths of this router's network file without some of its links
   */
  static RoutingGraph of(
      LocalRouter local, LinkStateDatabase database, Function<BitSet, ShortestPaths> pathsWithout) {
    Network file = local.network();
    Predicate<String> hasAnotherFile =
        router -> {
          Summary summary = database.summaryOf(router);
          return summary != null && summary.topology() != file.topologyFingerprint();
        };
    if (database.routersToExamine(file).stream().anyMatch(hasAnotherFile)) {
      Map<String, Map<String, Adjacency>> current = currentLinks(database);
      if (current.keySet().stream().anyMatch(hasAnotherFile)) {
        Network advertised = advertisedNetwork(file, current);
        return new RoutingGraph(local, database, advertised, advertised::pathsWithout);
      }
    }
    return new RoutingGraph(local, database, file, pathsWithout);
  }

  /** The links of the network file that either end advertises as down or foreign. */
  static BitSet unsteerableLinks(Network file, LinkStateDatabase database) {
    return linksWhere(
        file,
        database,
        (router, other) -> {
          Map<String, Adjacency> links = database.linksOf(router);
          Adjacency link = links == null ? null : links.get(other);
          return links != null && (link == null || link.isForeign());
        });
  }

  /**
   * For each link that has no delay in the file, the lower of the delays that its ends have
   * measured.
   */
  static Map<Integer, Duration> measuredDelays(Network file, LinkStateDatabase database) {
    Map<Integer, Duration> delays = new HashMap<>();
    forEachLinkEnd(
        file,
        database,
        (index, router, other) -> {
          Map<String, Adjacency> links = database.linksOf(router);
          Adjacency link = links == null ? null : links.get(other);
          if (file.links().get(index).delay().isZero() && link != null && !link.delay().isZero()) {
            delays.merge(index, link.delay(), Comparators::min);
          }
        });
    return delays;
  }

  boolean reaches(String router) {
    return isReachable(toPinned, router);
  }

  /**
   * Whether that router's LSAs are flooded as far as this one. If not, those in the database may be
   * out of date.
   */
  boolean hearsFrom(String router) {
    return isReachable(toAnnounced, router);
  }

  private boolean isReachable(ShortestPaths paths, String router) {
    int to = network.indexOf(router);
    return to != Network.NONE && paths.isReachable(self, to);
  }

  /**
   * The way to an origin, or null if there is none. The way to one that is not pinned avoids
   * routers that cannot have heard of it, such as those with another key.
   *
   * @param beyond the delay from the origin's router to its producer
   */
  @Nullable Way wayTo(String router, boolean isPinned, long cost, Duration beyond) {
    ShortestPaths paths = isPinned ? toPinned : toAnnounced;
    int to = network.indexOf(router);
    Distance distance =
        to == Network.NONE ? null : Distance.of(network, paths, self, to, cost, beyond);
    if (distance == null || to == self) {
      return distance == null ? null : new Way(distance, null);
    }
    Face face =
        local.neighbours().get(local.network().indexOf(network.name(paths.nextHop(self, to))));
    return face == null ? null : new Way(distance, face);
  }

  boolean hasSameLinksAs(RoutingGraph other) {
    return network.topologyFingerprint() == other.network.topologyFingerprint()
        && down.equals(other.down)
        && unsynchronised.equals(other.unsynchronised);
  }

  /** The links of each router whose LSAs reach this one, found by a breadth-first search. */
  private static Map<String, Map<String, Adjacency>> currentLinks(LinkStateDatabase database) {
    Map<String, Map<String, Adjacency>> current = new LinkedHashMap<>();
    Queue<String> reached = new ArrayDeque<>(List.of(database.self()));
    while (!reached.isEmpty() && current.size() < Network.MAX_ROUTERS) {
      String router = reached.remove();
      Map<String, Adjacency> links = database.linksOf(router);
      if (links != null && current.putIfAbsent(router, links) == null) {
        links.keySet().stream()
            .filter(
                other ->
                    isSynchronised(links, other) && isSynchronised(database.linksOf(other), router))
            .forEach(reached::add);
      }
    }
    return current;
  }

  /**
   * Builds a network of the links that both ends advertise. A router whose LSAs do not arrive, such
   * as one with another key, is taken to have the links that this router's file gives it.
   */
  private static Network advertisedNetwork(
      Network file, Map<String, Map<String, Adjacency>> current) {
    Map<String, Map<String, Double>> weights = new TreeMap<>();
    current.forEach(
        (router, links) -> weights.put(router, Maps.transformValues(links, Adjacency::weight)));
    for (int router = 0; router < file.size() && weights.size() < Network.MAX_ROUTERS; router++) {
      weights.putIfAbsent(file.name(router), weightsIn(file, router));
    }
    NetworkBuilder builder = new NetworkBuilder();
    weights.keySet().forEach(router -> builder.router(router, 0));
    int links = 0;
    for (Map.Entry<String, Map<String, Double>> from : weights.entrySet()) {
      for (Map.Entry<String, Double> to : from.getValue().entrySet()) {
        Double back = weights.getOrDefault(to.getKey(), Map.of()).get(from.getKey());
        if (back != null
            && from.getKey().compareTo(to.getKey()) < 0
            && links++ < NetworkBuilder.MAX_LINKS) {
          builder.link(from.getKey(), to.getKey(), Duration.ZERO, Math.max(back, to.getValue()));
        }
      }
    }
    return builder.build();
  }

  private static Map<String, Double> weightsIn(Network file, int router) {
    return IntStream.of(file.linksAt(router))
        .mapToObj(file.links()::get)
        .collect(Collectors.toMap(link -> file.name(link.other(router)), Network.Link::weight));
  }

  private static boolean isSynchronised(@Nullable Map<String, Adjacency> links, String neighbour) {
    Adjacency link = links == null ? null : links.get(neighbour);
    return link != null && link.isSynchronised();
  }

  /**
   * The links for which the test holds at either end. It is given that end's router and the other.
   */
  private static BitSet linksWhere(
      Network network, LinkStateDatabase database, BiPredicate<String, String> test) {
    BitSet links = new BitSet();
    forEachLinkEnd(
        network,
        database,
        (index, router, other) -> {
          if (test.test(router, other)) {
            links.set(index);
          }
        });
    return links;
  }

  /** Visits the link ends at those routers whose advertisements may differ from the network. */
  private static void forEachLinkEnd(
      Network network, LinkStateDatabase database, LinkEndVisitor visitor) {
    for (String router : database.routersToExamine(network)) {
      int end = network.indexOf(router);
      if (end != Network.NONE) {
        for (int index : network.linksAt(end)) {
          visitor.visit(index, router, network.name(network.links().get(index).other(end)));
        }
      }
    }
  }

  private interface LinkEndVisitor {
    void visit(int link, String router, String other);
  }
}
