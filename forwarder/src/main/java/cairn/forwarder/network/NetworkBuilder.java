package cairn.forwarder.network;

import static com.google.common.base.Preconditions.checkArgument;

import cairn.forwarder.packet.Name;
import cairn.forwarder.util.input.Words;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Builds a {@link Network}. A step that is not valid throws {@link IllegalArgumentException}, with
 * a message for the user.
 */
public final class NetworkBuilder {
  public static final int MAX_ROUTERS = Network.MAX_ROUTERS;
  public static final int MAX_LINKS = 100_000;
  public static final int MAX_ORIGINS = 10_000;
  public static final int MAX_NAME_LENGTH = 128;
  public static final int MAX_CAPACITY = Network.MAX_CAPACITY;
  public static final double MIN_WEIGHT = 0.001;
  public static final double MAX_WEIGHT = 1e9;
  public static final Duration MAX_DELAY = Duration.ofHours(1);

  private final List<Network.Node> nodes = new ArrayList<>();
  private final List<Network.Link> links = new ArrayList<>();
  private final List<LinkOptions> options = new ArrayList<>();
  private final List<Network.Origin> origins = new ArrayList<>();
  private final Map<String, Integer> indexByName = new LinkedHashMap<>();
  private final Set<List<Integer>> linked = new HashSet<>();
  private final Set<Map.Entry<Name, Integer>> served = new HashSet<>();

  public static boolean isRouterName(String name) {
    return !name.isBlank()
        && name.length() <= MAX_NAME_LENGTH
        && name.equals(Words.printable(name));
  }

  public NetworkBuilder router(String name, int capacity) {
    return router(name, capacity, null);
  }

  public NetworkBuilder router(String name, int capacity, @Nullable String address) {
    checkArgument(nodes.size() < MAX_ROUTERS, "a network has at most %s routers", MAX_ROUTERS);
    checkArgument(
        isRouterName(name),
        "a router's name must be 1 to %s printable characters",
        MAX_NAME_LENGTH);
    checkArgument(
        capacity >= 0 && capacity <= MAX_CAPACITY, "a cache holds 0 to %s packets", MAX_CAPACITY);
    checkArgument(
        indexByName.putIfAbsent(name, nodes.size()) == null,
        "router %s is given twice; keep one",
        Words.quote(name));
    nodes.add(new Network.Node(name, capacity, address));
    return this;
  }

  public NetworkBuilder link(String a, String b, Duration delay, double weight) {
    return link(a, b, delay, weight, LinkOptions.PLAIN);
  }

  public NetworkBuilder link(String a, String b, Duration delay, double weight, LinkOptions rest) {
    int from = indexOf(a);
    int to = indexOf(b);
    checkArgument(links.size() < MAX_LINKS, "a network has at most %s links", MAX_LINKS);
    checkArgument(from != to, "the link joins %s to itself; name two routers", Words.quote(a));
    checkArgument(
        weight >= MIN_WEIGHT && weight <= MAX_WEIGHT, "a weight must be from 0.001 to 1e9");
    checkDelay(delay);
    checkArgument(
        linked.add(List.of(Math.min(from, to), Math.max(from, to))),
        "%s and %s are already linked; keep one link",
        Words.quote(a),
        Words.quote(b));
    links.add(new Network.Link(from, to, delay, weight));
    options.add(rest);
    return this;
  }

  public NetworkBuilder origin(Name prefix, String at, Duration delay) {
    int router = indexOf(at);
    checkArgument(origins.size() < MAX_ORIGINS, "a network has at most %s origins", MAX_ORIGINS);
    checkDelay(delay);
    checkArgument(
        served.add(Map.entry(prefix, router)),
        "%s already has an origin at %s; keep one",
        prefix,
        Words.quote(at));
    origins.add(new Network.Origin(prefix, router, delay));
    return this;
  }

  public Network build() {
    checkArgument(!nodes.isEmpty(), "a network needs at least one router");
    return new Network(nodes, links, options, origins);
  }

  private int indexOf(String name) {
    Integer index = indexByName.get(name);
    if (index == null) {
      throw new IllegalArgumentException(Words.unknown("router", name, indexByName.keySet()));
    }
    return index;
  }

  private static void checkDelay(Duration delay) {
    checkArgument(
        !delay.isNegative() && delay.compareTo(MAX_DELAY) <= 0,
        "a delay must be from 0 to one hour");
  }
}
