package cairn.forwarder.domain;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.domain.LsaEntry.Adjacency;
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
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The links that routes may use. While all routers have one network file, they are that file's.
 * While files differ they are those that both ends advertise, so that all still agree and nothing
 * loops. Immutable.
 */
final class RoutingGraph {
  /** How far an origin is, and the face towards it unless it is at this router. */
  record Way(Distance distance, @Nullable Face face) {}

  private final DomainSettings settings;
  private final Network network;
  private final int self;
  private final BitSet down;
  private final BitSet unflooded;
  private final ShortestPaths toPinned;
  private final ShortestPaths toAnnounced;

  private RoutingGraph(
      DomainSettings settings,
      Map<String, Map<String, Adjacency>> listed,
      Network network,
      BitSet knownDown,
      Function<BitSet, ShortestPaths> paths) {
    this.settings = settings;
    this.network = network;
    self = network.indexOf(settings.network().name(settings.self()));
    down = (BitSet) knownDown.clone();
    unflooded = (BitSet) knownDown.clone();
    for (int i = 0; settings.isOnHosts() && i < network.links().size(); i++) {
      String a = network.name(network.links().get(i).a());
      String b = network.name(network.links().get(i).b());
      down.set(i, down.get(i) || denies(listed.get(a), b) || denies(listed.get(b), a));
      unflooded.set(i, down.get(i) || !floods(listed.get(a), b) || !floods(listed.get(b), a));
    }
    toPinned = paths.apply(down);
    toAnnounced = unflooded.equals(down) ? toPinned : paths.apply(unflooded);
  }

  /**
   * @param down the links of this router's file that are known to be down
   * @param paths gives that file's paths without some links
   */
  static RoutingGraph of(
      DomainSettings settings,
      Advertisements held,
      BitSet down,
      Function<BitSet, ShortestPaths> paths) {
    Network file = settings.network();
    Map<String, Map<String, Adjacency>> listed = currentLinks(held);
    if (listed.keySet().stream()
        .allMatch(
            router ->
                requireNonNull(held.summaryOf(router)).topology() == file.topologyFingerprint())) {
      return new RoutingGraph(settings, listed, file, down, paths);
    }
    Network advertised = advertised(file, listed, down);
    return new RoutingGraph(settings, listed, advertised, new BitSet(), advertised::pathsWithout);
  }

  /**
   * The links of each router whose pages reach this one now. What others said may be out of date.
   */
  private static Map<String, Map<String, Adjacency>> currentLinks(Advertisements held) {
    Map<String, Map<String, Adjacency>> listed = new LinkedHashMap<>();
    Queue<String> reached = new ArrayDeque<>(List.of(held.own.router()));
    while (!reached.isEmpty() && listed.size() < NetworkBuilder.MAX_ROUTERS) {
      String router = reached.remove();
      Map<String, Adjacency> links = held.linksOf(router);
      if (links != null && listed.putIfAbsent(router, links) == null) {
        links.keySet().stream()
            .filter(other -> floods(links, other) && floods(held.linksOf(other), router))
            .forEach(reached::add);
      }
    }
    return listed;
  }

  /** For each link that has no delay in the file, the least that its ends have measured. */
  static Map<Integer, Duration> measuredDelays(DomainSettings settings, Advertisements held) {
    Network network = settings.network();
    Map<Integer, Duration> delays = new HashMap<>();
    for (int i = 0; settings.isOnHosts() && i < network.links().size(); i++) {
      Network.Link link = network.links().get(i);
      for (int end : new int[] {link.a(), link.b()}) {
        Map<String, Adjacency> links = held.linksOf(network.name(end));
        Adjacency said = links == null ? null : links.get(network.name(link.other(end)));
        if (link.delay().isZero() && said != null && !said.delay().isZero()) {
          delays.merge(i, said.delay(), Comparators::min);
        }
      }
    }
    return delays;
  }

  boolean reaches(String router) {
    int to = network.indexOf(router);
    return to != Network.NONE && toPinned.isReachable(self, to);
  }

  /** Whether that router's advertisement is flooded as far as this one. */
  boolean hearsFrom(String router) {
    int to = network.indexOf(router);
    return to != Network.NONE && toAnnounced.isReachable(self, to);
  }

  /**
   * Null if there is none. The way to an origin that is not pinned avoids routers that cannot have
   * heard of it, such as those with another key.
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
        settings
            .neighbours()
            .get(settings.network().indexOf(network.name(paths.nextHop(self, to))));
    return face == null ? null : new Way(distance, face);
  }

  boolean routesLike(RoutingGraph other) {
    return network.topologyFingerprint() == other.network.topologyFingerprint()
        && down.equals(other.down)
        && unflooded.equals(other.unflooded);
  }

  /**
   * A router whose links are not listed, as one of an earlier release, is taken to have this file.
   */
  private static Network advertised(
      Network file, Map<String, Map<String, Adjacency>> listed, BitSet down) {
    Map<String, Map<String, Double>> weights = new TreeMap<>();
    listed.forEach(
        (router, links) -> weights.put(router, Maps.transformValues(links, Adjacency::weight)));
    for (int router = 0;
        router < file.size() && weights.size() < NetworkBuilder.MAX_ROUTERS;
        router++) {
      weights.putIfAbsent(file.name(router), weightsIn(file, router, down));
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

  private static Map<String, Double> weightsIn(Network file, int router, BitSet down) {
    return IntStream.of(file.linksAt(router))
        .filter(place -> !down.get(place))
        .mapToObj(file.links()::get)
        .collect(Collectors.toMap(link -> file.name(link.other(router)), Network.Link::weight));
  }

  private static boolean denies(@Nullable Map<String, Adjacency> links, String neighbour) {
    return links != null && !links.containsKey(neighbour);
  }

  private static boolean floods(@Nullable Map<String, Adjacency> links, String neighbour) {
    Adjacency said = links == null ? null : links.get(neighbour);
    return said != null && said.floods();
  }
}
