package cairn.strategies.placement;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.network.Network;
import cairn.forwarder.network.ShortestPaths;
import cairn.forwarder.packet.Name;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A placement problem: the demand, each router's room, and what a request costs at each place that
 * can answer it. It caches what it computes, so only one thread may use it at a time.
 */
public final class Problem {
  /** How the cost of a request is measured. */
  public enum Objective {
    /** The cost is the round-trip time in milliseconds. */
    LATENCY,
    /** The cost is 1 if the request leaves the domain, and otherwise 0. */
    HITS
  }

  private static final double NANOS_PER_MILLISECOND = 1e6;

  final Network network;
  final ShortestPaths paths;
  final Demand demand;
  final Routing routing;
  private final int[] rooms;
  final Objective objective;

  /** The origins of each requested prefix. */
  private final List<List<Network.Origin>> origins = new ArrayList<>();

  private final int[] originOf;
  private final ReachableCaches[] @Nullable [] reaches;

  private Problem(
      Network network,
      ShortestPaths paths,
      int[] rooms,
      Demand demand,
      Routing routing,
      Objective objective) {
    this.network = network;
    this.paths = paths;
    this.rooms = rooms;
    this.demand = demand;
    this.routing = routing;
    this.objective = objective;
    reaches = new ReachableCaches[network.size()][];
    originOf = new int[demand.objects()];
    Map<Name, Integer> numbers = new HashMap<>();
    for (int object = 0; object < originOf.length; object++) {
      List<Network.Origin> alike = network.originsOf(demand.name(object));
      if (alike.isEmpty()) {
        throw new IllegalArgumentException("no origin serves " + demand.name(object));
      }
      originOf[object] = numbers.computeIfAbsent(alike.get(0).prefix(), absent -> origins.size());
      if (originOf[object] == origins.size()) {
        origins.add(alike);
      }
    }
  }

  /** The problem of least latency when all links are up and every store may be filled. */
  public static Problem of(Network network, Demand demand, Routing routing) {
    int[] rooms = IntStream.range(0, network.size()).map(network::capacity).toArray();
    return of(network, network.paths(), rooms, demand, routing);
  }

  /** The problem of least latency. Every name must have an origin that its requesters can reach. */
  public static Problem of(
      Network network, ShortestPaths paths, int[] rooms, Demand demand, Routing routing) {
    return new Problem(network, paths, rooms.clone(), demand, routing, Objective.LATENCY);
  }

  public Problem with(Objective other) {
    return new Problem(network, paths, rooms, demand, routing, other);
  }

  /** The same problem for only these objects, numbered as by {@link Demand#only}. */
  public Problem only(int[] objects) {
    return new Problem(network, paths, rooms, demand.only(objects), routing, objective);
  }

  public Network network() {
    return network;
  }

  public ShortestPaths paths() {
    return paths;
  }

  public Demand demand() {
    return demand;
  }

  public Routing routing() {
    return routing;
  }

  public int routers() {
    return rooms.length;
  }

  public int room(int router) {
    return rooms[router];
  }

  /** The routers that have room. */
  public int[] caches() {
    return IntStream.range(0, routers()).filter(router -> rooms[router] > 0).toArray();
  }

  long totalRoom() {
    return IntStream.of(rooms).asLongStream().sum();
  }

  /** The number of requested prefixes. {@link #originOf} gives the index of an object's prefix. */
  int originCount() {
    return origins.size();
  }

  /** The origin to which a router's requests go for the prefix with this index. */
  Network.Origin origin(int number, int from) {
    return requireNonNull(network.nearest(origins.get(number), from, paths));
  }

  int originOf(int object) {
    return originOf[object];
  }

  /** The gateways in ascending order. A gateway is a router at which requests leave the domain. */
  int[] gateways() {
    return origins.stream()
        .flatMap(List::stream)
        .mapToInt(Network.Origin::router)
        .distinct()
        .sorted()
        .toArray();
  }

  /** The total cost if every request goes to its origin. */
  double costWithoutCaches() {
    double[] costs = new double[demand.objects()];
    for (List<Demand.Row> alike : demand.identicalRows()) {
      double[] misses = new double[origins.size()];
      alike.forEach(row -> Arrays.setAll(misses, i -> misses[i] + reachFrom(row.router())[i].miss));
      addByOrigin(costs, alike.get(0), misses);
    }
    return Arrays.stream(costs).sum();
  }

  /**
   * Adds each of a row's rates, multiplied by the factor of the object's prefix, to the object's
   * sum.
   */
  void addByOrigin(double[] sums, Demand.Row row, double[] factors) {
    if (Arrays.stream(factors).anyMatch(factor -> factor > 0)) {
      int[] objects = row.objects();
      double[] rates = row.rates();
      for (int entry = 0; entry < objects.length; entry++) {
        sums[objects[entry]] += rates[entry] * factors[originOf[objects[entry]]];
      }
    }
  }

  /** The round-trip time between two routers in milliseconds, or {@link ReachableCaches#NEVER}. */
  double roundTrip(int from, int to) {
    long nanos = paths.delayNanos(from, to);
    return nanos < 0 ? ReachableCaches.NEVER : 2 * nanos / NANOS_PER_MILLISECOND;
  }

  /** The caches that a router's requests can reach, for each prefix. */
  ReachableCaches[] reachFrom(int router) {
    ReachableCaches[] known = reaches[router];
    if (known == null) {
      ReachableCaches anywhere = routing == Routing.NEAREST_REPLICA ? reachAnywhere(router) : null;
      known = new ReachableCaches[origins.size()];
      for (int i = 0; i < known.length; i++) {
        Network.Origin origin = origin(i, router);
        ReachableCaches caches = anywhere == null ? reachOnPath(router, origin.router()) : anywhere;
        known[i] = caches.withMiss(missCost(router, origin));
      }
      reaches[router] = known;
    }
    return known;
  }

  private double missCost(int router, Network.Origin origin) {
    return objective == Objective.HITS
        ? 1
        : roundTrip(router, origin.router()) + 2 * origin.delay().toNanos() / NANOS_PER_MILLISECOND;
  }

  private double hitCost(int from, int to) {
    return objective == Objective.HITS && paths.isReachable(from, to) ? 0 : roundTrip(from, to);
  }

  private ReachableCaches reachOnPath(int from, int gateway) {
    int[] routers = IntStream.of(paths.path(from, gateway)).filter(at -> rooms[at] > 0).toArray();
    double[] costs = IntStream.of(routers).mapToDouble(at -> hitCost(from, at)).toArray();
    return new ReachableCaches(routers, costs, ReachableCaches.NEVER, null);
  }

  private ReachableCaches reachAnywhere(int from) {
    double[] costs = IntStream.range(0, routers()).mapToDouble(to -> hitCost(from, to)).toArray();
    int[] routers =
        IntStream.of(caches())
            .boxed()
            .sorted(Comparator.comparingDouble(to -> costs[to]))
            .mapToInt(Integer::intValue)
            .toArray();
    double[] sorted = IntStream.of(routers).mapToDouble(to -> costs[to]).toArray();
    return new ReachableCaches(routers, sorted, ReachableCaches.NEVER, costs);
  }
}
