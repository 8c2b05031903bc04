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
 * What is to be planned: demand, each router's room, and what a request costs at each place that
 * can answer it. For one thread at a time.
 */
public final class Problem {
  /** What a request's cost is. */
  public enum Objective {
    /** Its round trip, in milliseconds. */
    LATENCY,
    /** 1 if it leaves the domain, and otherwise 0. */
    HITS
  }

  private static final double NANOS_A_MILLISECOND = 1e6;

  final Network network;
  final ShortestPaths paths;
  final Demand demand;
  final Routing routing;
  private final int[] rooms;
  final Objective objective;

  /** The origins of each prefix that is asked for. */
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

  /** Least latency on a network whose links all work, with all of every store to plan for. */
  public static Problem of(Network network, Demand demand, Routing routing) {
    int[] rooms = IntStream.range(0, network.size()).map(network::capacity).toArray();
    return of(network, network.paths(), rooms, demand, routing);
  }

  /** Least latency. Every name must have an origin, which those who ask for it can reach. */
  public static Problem of(
      Network network, ShortestPaths paths, int[] rooms, Demand demand, Routing routing) {
    return new Problem(network, paths, rooms.clone(), demand, routing, Objective.LATENCY);
  }

  public Problem with(Objective other) {
    return new Problem(network, paths, rooms, demand, routing, other);
  }

  /** The same for only these objects, as {@link Demand#only} numbers them. */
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

  /** The number of routers. */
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

  /** How many prefixes are asked for; {@link #originOf} numbers them. */
  int originCount() {
    return origins.size();
  }

  /** The origin that a router's requests for the prefix of this number go to. */
  Network.Origin origin(int number, int from) {
    return requireNonNull(network.nearest(origins.get(number), from, paths));
  }

  int originOf(int object) {
    return originOf[object];
  }

  /** The routers at which requests leave the domain, in rising order. */
  int[] gateways() {
    return origins.stream()
        .flatMap(List::stream)
        .mapToInt(Network.Origin::router)
        .distinct()
        .sorted()
        .toArray();
  }

  /** What all requests cost when each goes to its origin. */
  double costWithoutCaches() {
    double[] costs = new double[demand.objects()];
    for (List<Demand.Row> alike : demand.rowsAlike()) {
      double[] misses = new double[origins.size()];
      alike.forEach(row -> Arrays.setAll(misses, i -> misses[i] + reachFrom(row.router())[i].miss));
      addByOrigin(costs, alike.get(0), misses);
    }
    return Arrays.stream(costs).sum();
  }

  /** Adds each of a row's rates, times its origin's factor, to its object's sum. */
  void addByOrigin(double[] sums, Demand.Row row, double[] factors) {
    if (Arrays.stream(factors).anyMatch(factor -> factor > 0)) {
      int[] objects = row.objects();
      double[] rates = row.rates();
      for (int entry = 0; entry < objects.length; entry++) {
        sums[objects[entry]] += rates[entry] * factors[originOf[objects[entry]]];
      }
    }
  }

  /** The round trip between two routers, or {@link ReachableCaches#NEVER}. */
  double roundTrip(int from, int to) {
    long nanos = paths.delayNanos(from, to);
    return nanos < 0 ? ReachableCaches.NEVER : 2 * nanos / NANOS_A_MILLISECOND;
  }

  /** What a router's requests can reach, for each origin. */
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
        : roundTrip(router, origin.router()) + 2 * origin.delay().toNanos() / NANOS_A_MILLISECOND;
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
