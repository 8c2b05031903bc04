package cairn.tools.lab;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.caching.CachingStrategy;
import cairn.forwarder.caching.Delivery;
import cairn.forwarder.caching.Domain;
import cairn.forwarder.caching.Parameter;
import cairn.forwarder.caching.Request;
import cairn.forwarder.caching.Route;
import cairn.forwarder.caching.Store;
import cairn.forwarder.caching.StrategyContext;
import cairn.forwarder.core.plugin.loading.StrategySpec;
import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.input.InputException;
import cairn.strategies.coordination.NearestCopy;
import cairn.strategies.demand.NameRate;
import cairn.strategies.placement.BestPlanner;
import cairn.strategies.placement.Demand;
import cairn.strategies.placement.Placement;
import cairn.strategies.placement.Problem;
import cairn.strategies.placement.Routing;
import cairn.strategies.placement.Switching;
import cairn.tools.lab.scenario.Arrival;
import cairn.tools.lab.scenario.Arrivals;
import cairn.tools.lab.scenario.ComparedStrategy;
import cairn.tools.lab.scenario.Variant;
import cairn.tools.lab.scenario.Workload;
import com.google.common.collect.HashMultiset;
import com.google.common.collect.Iterators;
import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.Multiset;
import com.google.common.collect.PeekingIterator;
import com.google.common.collect.SetMultimap;
import com.google.common.primitives.Ints;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * The reference strategy {@code clairvoyant}, which places copies at the start of each period,
 * knowing that period's requests. Plans cost no time and no messages, but a new copy is still
 * fetched by the first request that misses it.
 */
final class Clairvoyant implements FutureRequests {
  static final Parameter<Duration> PERIOD =
      Parameter.duration("period", Duration.ofMinutes(1), "how far ahead each plan sees");
  static final Parameter<Routing> ROUTING =
      Parameter.choice("routing", Routing.NEAREST_REPLICA, "which copies a request can reach");

  private static final int MAX_PAIRS = 5_000_000;

  private record Requested(int router, Name name, int packets) {}

  private final Network network;
  private final Workload workload;
  private final int[] rooms;
  private final long period;
  private final Routing routing;
  private final Arrivals arrivals;
  private final PeekingIterator<Arrival> ahead;
  private final Map<Integer, RouterStrategy> routers = new TreeMap<>();
  private final SetMultimap<Name, Integer> holders = LinkedHashMultimap.create();
  private long leftInPeriod;

  Clairvoyant(Variant variant, ComparedStrategy compared) {
    StrategySpec spec = compared.strategy();
    rooms = variant.packetsThatFit(compared.store().maxBytes());
    network = variant.network();
    workload = variant.workload();
    period = spec.settings().get(PERIOD).toNanos();
    routing = spec.settings().get(ROUTING);
    arrivals = workload.open();
    ahead = Iterators.peekingIterator(arrivals);
  }

  @Override
  public void onRequest(Arrival request, long now) {
    if (leftInPeriod == 0) {
      plan(nextPeriod());
      routers.values().forEach(RouterStrategy::followPlan);
    }
    leftInPeriod--;
  }

  /** Reads the next period's requests. Each rate in the result is a count of requested packets. */
  private Demand nextPeriod() {
    Multiset<Requested> requested = HashMultiset.create();
    long start = requireNonNull(ahead.peek()).nanos();
    while (ahead.hasNext() && requireNonNull(ahead.peek()).nanos() - start < period) {
      Arrival request = requireNonNull(ahead.next());
      leftInPeriod++;
      if (network.originOf(request.name()) != null) {
        requested.add(
            new Requested(
                request.router(), FutureRequests.keyOf(request, workload), sizeOf(request)));
      }
      if (requested.elementSet().size() > MAX_PAIRS) {
        throw new InputException(
            "clairvoyant plans for at most "
                + MAX_PAIRS
                + " pairs of router and name in a period; shorten 'period'");
      }
    }
    Map<Integer, List<NameRate>> byRouter = new TreeMap<>();
    requested.forEachEntry(
        (key, count) ->
            byRouter
                .computeIfAbsent(key.router(), router -> new ArrayList<>())
                .add(new NameRate(key.name(), key.packets(), (double) count * key.packets())));
    return Demand.of(byRouter);
  }

  private int sizeOf(Arrival request) {
    return Math.min(NameRate.MAX_SIZE, workload.packetsOf(request.bytes()));
  }

  private void plan(Demand demand) {
    if (demand.objects() == 0) {
      return;
    }
    Problem problem = Problem.of(network, network.paths(), rooms, demand, routing);
    Placement held = Placement.of(network.size(), router -> storedAt(router, demand));
    Switching switching = new Switching(held, 1);
    Placement best =
        Collections.min(
            List.of(
                switching.improve(problem, held),
                switching.improve(problem, BestPlanner.place(problem))),
            Comparator.comparingDouble(plan -> switching.totalCost(problem, plan)));
    holders.clear();
    for (int router = 0; router < network.size(); router++) {
      for (int object : best.at(router)) {
        holders.put(demand.name(object), router);
      }
    }
  }

  /** Returns the requested objects of which a router stores every packet. */
  private int[] storedAt(int router, Demand demand) {
    RouterStrategy strategy = routers.get(router);
    Multiset<Integer> packets = HashMultiset.create();
    for (Name name : strategy == null ? List.<Name>of() : strategy.store.names()) {
      packets.add(demand.objectOf(FutureRequests.keyOf(name, workload)));
    }
    return packets.elementSet().stream()
        .mapToInt(Integer::intValue)
        .filter(object -> object >= 0 && packets.count(object) >= demand.size(object))
        .sorted()
        .toArray();
  }

  @Override
  public CachingStrategy strategyFor(StrategyContext context) {
    return new RouterStrategy(context.store(), context.domain().orElseThrow());
  }

  @Override
  public void close() {
    arrivals.close();
  }

  /** Keeps what the plan gives its router. Any room that is left caches whatever passes. */
  private final class RouterStrategy implements CachingStrategy {
    private final Store store;
    private final Domain domain;
    private final Set<Name> kept = new LinkedHashSet<>();

    RouterStrategy(Store store, Domain domain) {
      this.store = store;
      this.domain = domain;
      routers.put(domain.self(), this);
    }

    void followPlan() {
      kept.forEach(store::release);
      kept.clear();
      store.names().stream().sorted().forEach(this::onStored);
    }

    @Override
    public Route onMiss(Request request) {
      Set<Integer> copies = holders.get(FutureRequests.keyOf(request.name(), workload));
      return routing == Routing.ON_PATH
          ? Route.byFib()
          : NearestCopy.route(domain, request, Ints.toArray(copies));
    }

    @Override
    public boolean shouldStore(Delivery delivery) {
      return true;
    }

    @Override
    public void onStored(Name name) {
      if (holders.containsEntry(FutureRequests.keyOf(name, workload), domain.self())
          && store.keep(name)) {
        kept.add(name);
      }
    }

    @Override
    public void close() {
      routers.remove(domain.self(), this);
    }
  }
}
