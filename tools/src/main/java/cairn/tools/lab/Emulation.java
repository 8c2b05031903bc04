package cairn.tools.lab;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.domain.hello.LinkStatus;
import cairn.forwarder.network.Network;
import cairn.forwarder.util.input.FailureException;
import cairn.forwarder.util.input.Words;
import cairn.forwarder.util.time.VirtualScheduler;
import cairn.tools.apps.Connections;
import cairn.tools.apps.RouterConnection;
import cairn.tools.apps.endpoints.Content;
import cairn.tools.apps.endpoints.Outcomes;
import cairn.tools.apps.endpoints.Producer;
import cairn.tools.apps.endpoints.Session;
import cairn.tools.apps.traffic.CounterReader;
import cairn.tools.lab.netns.Cluster;
import cairn.tools.lab.report.Tally;
import cairn.tools.lab.scenario.NetworkEvent;
import cairn.tools.lab.scenario.Variant;
import com.google.common.collect.Sets;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A testbed of real daemons in network namespaces. This process plays all their consumers and
 * producers.
 */
final class Emulation implements Testbed {
  private static final long POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(100);
  private static final long START_NANOS_PER_ROUTER = TimeUnit.SECONDS.toNanos(30);

  /** How long link states and origins take to reach every router. */
  private static final long SETTLING_NANOS = TimeUnit.SECONDS.toNanos(1);

  private record Serving(RouterConnection connection, Producer producer) {}

  private final Network network;
  private final Content content;
  private final Outcomes outcomes;
  private final Cluster cluster;
  private final Connections connections;
  private final Set<Network.Origin> origins;
  private final Map<Network.Origin, Serving> producers = new HashMap<>();

  /** The consumers' latest connection to each router. It is closed while the router is down. */
  private final Map<Integer, RouterConnection> consumers = new HashMap<>();

  /** The readers for the routers that accept connections. */
  private final Map<Integer, CounterReader> counterReaders = new TreeMap<>();

  /** The routers whose process is running, each with a number that no other start has. */
  private final Map<Integer, Integer> running = new HashMap<>();

  private final BitSet downLinks = new BitSet();
  private final double[] loss;
  private int starts;
  private long servedByStopped;
  private long servedCollected;

  Emulation(
      Variant variant,
      Cluster.Software software,
      List<NetworkEvent> events,
      Consumer<String> notes) {
    network = variant.network();
    content = Content.of(variant.workload(), 0);
    outcomes = Outcomes.ofDaemons(network, variant.workload(), content);
    origins = new LinkedHashSet<>(network.origins());
    loss = new double[network.links().size()];
    Set<Integer> lossyLinks =
        events.stream()
            .filter(event -> event.kind().isOfLink())
            .map(NetworkEvent::target)
            .collect(Collectors.toSet());
    cluster = new Cluster(network, software, lossyLinks, notes);
    connections = new Connections();
    try {
      IntStream.range(0, network.size()).forEach(this::start);
      awaitDomain();
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  /**
   * Waits until all routers hear each other. Those that start first take the others for dead at
   * first.
   */
  private void awaitDomain() {
    long limit = clock().now() + network.size() * START_NANOS_PER_ROUTER;
    boolean wasConnected = false;
    for (boolean isSettled = false; !isSettled; ) {
      if (clock().now() > limit) {
        throw new FailureException(
            "the routers did not all start and hear each other; the machine may be too busy");
      }
      connections.runUntil(
          clock().now() + (counterReaders.size() == network.size() ? SETTLING_NANOS : POLL_NANOS));
      boolean isConnected =
          counterReaders.size() == network.size()
              && counterReaders.values().stream()
                  .flatMap(counterReader -> counterReader.status().neighbours().stream())
                  .allMatch(neighbour -> neighbour.state().equals(Words.of(LinkStatus.UP)));
      isSettled = wasConnected && isConnected;
      wasConnected = isConnected;
    }
  }

  @Override
  public VirtualScheduler clock() {
    return connections.clock();
  }

  @Override
  public Session session(int router) {
    return requireNonNull(consumers.get(router)).session();
  }

  @Override
  public void runUntil(long time, BooleanSupplier consumersAreIdle) {
    connections.runUntil(time);
  }

  @Override
  public void drain(BooleanSupplier consumersAreIdle) {
    connections.runWhile(() -> !consumersAreIdle.getAsBoolean());
  }

  @Override
  public void apply(NetworkEvent event, Tally tally) {
    int target = event.target();
    switch (event.kind()) {
      case ROUTER_FAILS -> fail(target, tally);
      case ROUTER_RETURNS -> start(target);
      case LINK_FAILS -> downLinks.set(target);
      case LINK_RETURNS -> downLinks.clear(target);
      case LINK_LOSS -> loss[target] = event.loss();
      case ORIGIN_STARTS -> origins.add(requireNonNull(event.origin()));
      case ORIGIN_STOPS -> origins.remove(event.origin());
    }
    if (event.kind().isOfLink()) {
      cluster.setLoss(target, downLinks.get(target) ? 1 : loss[target]);
    }
    serve();
  }

  @Override
  public Outcomes outcomes() {
    return outcomes;
  }

  @Override
  public void collectInto(Tally tally) {
    counterReaders.forEach((router, counterReader) -> counterReader.collectInto(tally, router));
    cluster.collectInto(tally);
    long served =
        servedByStopped
            + producers.values().stream().mapToLong(each -> each.producer.served()).sum();
    tally.originFetches += served - servedCollected;
    servedCollected = served;
    tally.reconcile();
    // Reading the counters took real time. The clock catches up, or that time would count as the
    // next requests' latency.
    connections.runUntil(0);
  }

  private void start(int router) {
    if (!running.containsKey(router)) {
      int startNumber = ++starts;
      running.put(router, startNumber);
      cluster.start(router);
      poll(
          () -> !isRunning(router, startNumber) || cluster.isListening(router),
          () -> connect(router, startNumber));
    }
  }

  /** Connects to a router once it answers, which is some time after it opens its socket. */
  private void connect(int router, int startNumber) {
    if (isRunning(router, startNumber)) {
      CounterReader counterReader = new CounterReader(cluster.addressOf(router), network);
      poll(
          counterReader.askForStatus()::isDone,
          () -> {
            if (isRunning(router, startNumber)) {
              counterReaders.put(router, counterReader);
              consumers.put(router, connections.connect(cluster.addressOf(router)));
              serve();
            } else {
              counterReader.close();
            }
          });
    }
  }

  private boolean isRunning(int router, int startNumber) {
    return running.getOrDefault(router, 0) == startNumber;
  }

  private void poll(BooleanSupplier condition, Runnable then) {
    if (condition.getAsBoolean()) {
      then.run();
    } else {
      clock().schedule(POLL_NANOS, () -> poll(condition, then));
    }
  }

  private void fail(int router, Tally tally) {
    CounterReader counterReader = counterReaders.remove(router);
    if (counterReader != null) {

      counterReader.collectInto(tally, router);
      counterReader.close();
      requireNonNull(consumers.get(router)).close();
    }
    if (running.remove(router) != null) {
      cluster.kill(router);
    }
  }

  /** Starts and stops producers, so that there is one for each origin at a router that is up. */
  private void serve() {
    Set<Network.Origin> wanted =
        Sets.filter(origins, origin -> counterReaders.containsKey(origin.router()));
    for (Network.Origin origin : Sets.difference(producers.keySet(), wanted).immutableCopy()) {
      Serving stopped = requireNonNull(producers.remove(origin));
      servedByStopped += stopped.producer.served();
      stopped.connection.close();
    }
    for (Network.Origin origin : Sets.difference(wanted, producers.keySet()).immutableCopy()) {
      RouterConnection connection = connections.connect(cluster.addressOf(origin.router()));
      producers.put(
          origin,
          new Serving(connection, new Producer(connection.session(), content, origin.delay())));
      connection.register(origin.prefix(), () -> {});
    }
  }

  @Override
  public void close() {
    try {
      counterReaders.values().forEach(CounterReader::close);
      connections.close();
    } finally {
      cluster.close();
    }
  }
}
