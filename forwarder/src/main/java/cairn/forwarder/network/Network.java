package cairn.forwarder.network;

import static java.nio.charset.StandardCharsets.UTF_8;

import cairn.forwarder.Internal;
import cairn.forwarder.Stable;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.PrefixMap;
import cairn.forwarder.util.input.Words;
import com.google.common.base.Suppliers;
import com.google.common.collect.MapMaker;
import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jgrapht.Graph;
import org.jgrapht.alg.scoring.BetweennessCentrality;
import org.jgrapht.graph.DefaultEdge;
import org.jgrapht.graph.SimpleGraph;
import org.jspecify.annotations.Nullable;

/**
 * The routers, links and origins of a domain. Routers are numbered from 0 in the file's order.
 * Immutable.
 */
@Stable
public final class Network {
  /** Stands for no router. */
  public static final int NONE = -1;

  /** The most routers in a network. */
  public static final int MAX_ROUTERS = 5_000;

  /** The most packets in a store. */
  public static final int MAX_CAPACITY = 100_000_000;

  /** A link between routers {@code a} and {@code b}, with its one-way delay. */
  public record Link(int a, int b, Duration delay, double weight) {
    public int other(int end) {
      return end == a ? b : a;
    }
  }

  /** Where a prefix leaves the domain, and the one-way delay from there to its producer. */
  public record Origin(Name prefix, int router, Duration delay) {}

  record Node(String name, int capacity, @Nullable String address) {}

  private final List<Node> nodes;
  private final List<Link> links;
  private final List<LinkOptions> options;
  private final List<Origin> origins;
  private final List<Name> prefixes;
  private final Map<String, Integer> indexByName = new HashMap<>();
  private final PrefixMap<List<Origin>> originsByPrefix = new PrefixMap<>();
  private final int[][] linksAt;
  private final int fingerprint;
  private final int topologyFingerprint;
  private final ShortestPaths paths;

  /**
   * The paths that are in use, by the links that they leave out. A lab run's routers share them.
   */
  private final Map<BitSet, ShortestPaths> pathsByDownLinks = new MapMaker().weakValues().makeMap();

  private final Supplier<double[]> betweenness = Suppliers.memoize(this::computeBetweenness);

  Network(List<Node> nodes, List<Link> links, List<LinkOptions> options, List<Origin> origins) {
    this.nodes = List.copyOf(nodes);
    this.links = List.copyOf(links);
    this.options = List.copyOf(options);
    this.origins = List.copyOf(origins);
    nodes.forEach(node -> indexByName.put(node.name(), indexByName.size()));
    Map<Name, List<Origin>> grouped =
        origins.stream()
            .collect(
                Collectors.groupingBy(
                    Origin::prefix, LinkedHashMap::new, Collectors.toUnmodifiableList()));
    grouped.forEach(originsByPrefix::put);
    prefixes = List.copyOf(grouped.keySet());
    linksAt = new int[nodes.size()][0];
    for (int i = 0; i < links.size(); i++) {
      for (int end : new int[] {links.get(i).a(), links.get(i).b()}) {
        linksAt[end] = Arrays.copyOf(linksAt[end], linksAt[end].length + 1);
        linksAt[end][linksAt[end].length - 1] = i;
      }
    }
    fingerprint = fingerprintWith(origins);
    topologyFingerprint = fingerprintWith(List.of());
    paths = new ShortestPaths(this.links, linksAt, new BitSet());
  }

  /** The number of routers. */
  public int size() {
    return nodes.size();
  }

  public String name(int router) {
    return nodes.get(router).name();
  }

  /** The router of that name, or {@link #NONE}. */
  public int indexOf(String name) {
    return indexByName.getOrDefault(name, NONE);
  }

  /** The router of that name, or an {@link IllegalArgumentException} that suggests another. */
  public int require(String name) {
    if (indexOf(name) == NONE) {
      throw new IllegalArgumentException(Words.unknown("router", name, names()));
    }
    return indexOf(name);
  }

  public List<String> names() {
    return nodes.stream().map(Node::name).toList();
  }

  /** The size of a router's store, in packets. */
  public int capacity(int router) {
    return nodes.get(router).capacity();
  }

  /** The router's {@code host:port}, if the file gives it. */
  public Optional<String> address(int router) {
    return Optional.ofNullable(nodes.get(router).address());
  }

  public List<Link> links() {
    return links;
  }

  /** The options of the link with that index in {@link #links}. */
  @Internal
  public LinkOptions options(int link) {
    return options.get(link);
  }

  /**
   * The bandwidth of the link with that index in {@link #links}, in bits a second each way; empty
   * if unlimited.
   */
  public OptionalLong bandwidth(int link) {
    return options(link).bandwidth();
  }

  /** The indexes in {@link #links} of the links that end at this router. */
  public int[] linksAt(int router) {
    return linksAt[router].clone();
  }

  public int[] neighbours(int router) {
    return IntStream.of(linksAt[router]).map(link -> links.get(link).other(router)).toArray();
  }

  /** The origins that the file pins. A prefix may have several, at different routers. */
  public List<Origin> origins() {
    return origins;
  }

  /** The origins' prefixes, each once, in the order of their first origins. */
  public List<Name> prefixes() {
    return prefixes;
  }

  /** The origins of the longest prefix of this name; empty if there is none. */
  public List<Origin> originsOf(Name name) {
    List<Origin> found = originsByPrefix.longestMatch(name);
    return found == null ? List.of() : found;
  }

  /** The first of {@link #originsOf}, or null. */
  public @Nullable Origin originOf(Name name) {
    List<Origin> found = originsOf(name);
    return found.isEmpty() ? null : found.get(0);
  }

  /** The one of {@link #originsOf} that is nearest to a router while every link works, or null. */
  public @Nullable Origin originOf(Name name, int from) {
    return nearest(originsOf(name), from, paths);
  }

  /**
   * The origin among these that a router would use over these paths. If it reaches none, this is
   * the first, or null if there are none.
   */
  public @Nullable Origin nearest(List<Origin> found, int from, ShortestPaths over) {
    Origin nearest = found.isEmpty() ? null : found.get(0);
    Distance least = null;
    for (int i = 0; found.size() > 1 && i < found.size(); i++) {
      Origin origin = found.get(i);
      Distance distance = Distance.of(this, over, from, origin.router(), 0, origin.delay());
      if (distance != null && (least == null || distance.compareTo(least) < 0)) {
        nearest = origin;
        least = distance;
      }
    }
    return nearest;
  }

  /** The same routers and links with other origins, such as those that a domain has now. */
  public Network withOrigins(List<Origin> others) {
    return others.equals(origins) ? this : new Network(nodes, links, options, others);
  }

  /** The paths while every link works. */
  public ShortestPaths paths() {
    return paths;
  }

  /** The paths while the links with these indexes in {@link #links} are down. */
  public ShortestPaths pathsWithout(BitSet downLinks) {
    return downLinks.isEmpty()
        ? paths
        : pathsByDownLinks.computeIfAbsent(
            (BitSet) downLinks.clone(), down -> new ShortestPaths(links, linksAt, down));
  }

  /**
   * As {@link #pathsWithout(BitSet)}, with other delays for some links, which are given by index.
   */
  @Internal
  public ShortestPaths pathsWithout(BitSet downLinks, Map<Integer, Duration> delays) {
    if (delays.isEmpty()) {
      return pathsWithout(downLinks);
    }
    List<Link> timed = new ArrayList<>(links);
    delays.forEach(
        (place, delay) -> {
          Link link = links.get(place);
          timed.set(place, new Link(link.a(), link.b(), delay, link.weight()));
        });
    return new ShortestPaths(timed, linksAt, (BitSet) downLinks.clone());
  }

  /**
   * The share of all unweighted shortest paths between other routers that pass through this one.
   */
  public double betweenness(int router) {
    return betweenness.get()[router];
  }

  /**
   * A hash of the routers, links and origins. It leaves out addresses and the other link options.
   */
  @Internal
  public int fingerprint() {
    return fingerprint;
  }

  /**
   * A hash of the routers and links alone. Two routers must agree on it to steer packets to each
   * other.
   */
  @Internal
  public int topologyFingerprint() {
    return topologyFingerprint;
  }

  private int fingerprintWith(List<Origin> included) {
    Hasher hasher = Hashing.murmur3_32_fixed().newHasher();
    nodes.forEach(
        node -> hasher.putString(node.name(), UTF_8).putByte((byte) 0).putInt(node.capacity()));
    links.forEach(
        link ->
            hasher
                .putInt(link.a())
                .putInt(link.b())
                .putLong(link.delay().toNanos())
                .putDouble(link.weight()));
    included.forEach(
        origin ->
            hasher
                .putBytes(origin.prefix().value())
                .putInt(origin.router())
                .putLong(origin.delay().toNanos()));
    return hasher.hash().asInt();
  }

  private double[] computeBetweenness() {
    Graph<Integer, DefaultEdge> graph = new SimpleGraph<>(DefaultEdge.class);
    IntStream.range(0, size()).forEach(graph::addVertex);
    links.forEach(link -> graph.addEdge(link.a(), link.b()));
    BetweennessCentrality<Integer, DefaultEdge> centrality = new BetweennessCentrality<>(graph);
    double pairs = Math.max(1, (size() - 1.0) * (size() - 2.0) / 2);
    return IntStream.range(0, size())
        .mapToDouble(router -> centrality.getVertexScore(router) / pairs)
        .toArray();
  }
}
