package cairn.tools.lab;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.core.store.disk.SimulatedDevice;
import cairn.forwarder.core.table.NextHop;
import cairn.forwarder.domain.linkstate.ConvergedState;
import cairn.forwarder.domain.service.StoreCommand;
import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Name;
import cairn.forwarder.router.Router;
import cairn.forwarder.util.time.VirtualScheduler;
import cairn.tools.apps.endpoints.Content;
import cairn.tools.apps.endpoints.Outcomes;
import cairn.tools.apps.endpoints.Session;
import cairn.tools.lab.report.Tally;
import cairn.tools.lab.scenario.ComparedStrategy;
import cairn.tools.lab.scenario.NetworkEvent;
import cairn.tools.lab.scenario.RecordedCommand;
import cairn.tools.lab.scenario.Variant;
import cairn.tools.lab.scenario.Workload;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/** A testbed whose routers all live in this process, on one clock. */
final class Simulation implements Testbed {
  /** Mixed into the seed, so that the routers and the workload draw different random numbers. */
  private static final long ROUTER_STREAM = 0x726f75746572L;

  /** Limits a drain, because prefetches that cause more prefetches might never end. */
  private static final long LONGEST_DRAIN_NANOS = TimeUnit.MINUTES.toNanos(10);

  private final Network network;
  private final ComparedStrategy compared;
  private final Engine engine;
  private final VirtualScheduler clock;
  private final SplittableRandom seeds;
  private final Content content;
  private final Outcomes outcomes;
  private final SimulatedLinks links;
  private final IdleTime idleTime;
  private final List<Session> sessions = new ArrayList<>();
  private final Set<Network.Origin> origins;

  /** The routers that are up, in the network's order. */
  private final Map<Integer, LabRouter> routers = new TreeMap<>();

  /** The disk of each router, which keeps its contents when the router fails. */
  private final Map<Integer, SimulatedDevice> disks = new HashMap<>();

  private long skippedCollected;
  private long planningsCollected;

  /** Starts every router. Closing the simulation closes the engine. */
  Simulation(
      Variant variant,
      ComparedStrategy compared,
      Engine engine,
      boolean skipsDelays,
      boolean skipsIdleTime) {
    Workload workload = variant.workload();
    this.network = variant.network();
    this.compared = compared;
    this.engine = engine;
    clock = engine.clock();
    seeds = new SplittableRandom(workload.seed() ^ ROUTER_STREAM);
    content = Content.unsigned(workload);
    outcomes =
        Outcomes.reported(
            network,
            workload,
            content,
            variant.events().isEmpty() ? (name, router) -> OptionalInt.empty() : this::hopsByFib);
    links = new SimulatedLinks(network, engine, skipsDelays, seeds.split());
    idleTime = new IdleTime(engine, links, workload, skipsIdleTime);
    origins = new LinkedHashSet<>(network.origins());
    SplittableRandom nonces = seeds.split();
    for (int router = 0; router < network.size(); router++) {
      sessions.add(new Session(clock, nonces, portsAt(router, workload.fetchesSegments())));
    }
    try {
      ConvergedState converged = ConvergedState.of(network);
      IntStream.range(0, network.size()).forEach(router -> start(router, converged));
      // The disks load first, so that the first requests do not wait for them.
      compared.disk().ifPresent(disk -> engine.runUntil(clock.now() + disk.delay().toNanos()));
    } catch (RuntimeException e) {
      engine.close();
      throw e;
    }
  }

  /** Follows the routers' best routes, and is empty if they do not end at a producer. */
  private OptionalInt hopsByFib(Name name, int from) {
    LabRouter at = routers.get(from);
    for (int hops = 0; at != null && hops < network.size(); hops++) {
      NextHop next = at.bestRoute(name);
      if (next != null && next.isLocal()) {
        return OptionalInt.of(hops);
      }
      at = next == null ? null : routers.get(next.router());
    }
    return OptionalInt.empty();
  }

  private Session.Ports portsAt(int router, boolean fetchesSegments) {
    Session.Ports direct =
        (port, interest) -> {
          LabRouter node = routers.get(router);
          if (node != null) {
            node.receive(port, interest);
          }
        };
    // A download sends Interests as Data arrives. They are queued, because a router must not be
    // called while it is sending.
    return fetchesSegments
        ? (port, interest) -> links.carry(0, bytes -> direct.send(port, bytes), interest)
        : direct;
  }

  @Override
  public VirtualScheduler clock() {
    return clock;
  }

  @Override
  public Session session(int router) {
    return sessions.get(router);
  }

  @Override
  public void runUntil(long time, BooleanSupplier consumersAreIdle) {
    idleTime.passUntil(time, consumersAreIdle);
  }

  @Override
  public void drain(BooleanSupplier consumersAreIdle) {
    clock.runUntil(clock.now());
    while (!consumersAreIdle.getAsBoolean()) {
      step();
    }
    long limit = clock.now() + LONGEST_DRAIN_NANOS;
    while (!links.isIdle() && clock.now() < limit) {
      step();
    }
  }

  private void step() {
    engine.step();
    clock.runUntil(clock.now());
  }

  @Override
  public void apply(NetworkEvent event, Tally tally) {
    int target = event.target();
    idleTime.onEvent();
    switch (event.kind()) {
      case ROUTER_FAILS -> fail(target, tally);
      case ROUTER_RETURNS -> start(target, ConvergedState.NONE);
      case LINK_FAILS -> links.setDown(target, true);
      case LINK_RETURNS -> links.setDown(target, false);
      case LINK_LOSS -> links.setLoss(target, event.loss());
      case ORIGIN_STARTS -> {
        origins.add(requireNonNull(event.origin()));
        serveAt(target);
      }
      case ORIGIN_STOPS -> {
        origins.remove(event.origin());
        serveAt(target);
      }
    }
  }

  @Override
  public void repeat(RecordedCommand recorded) {
    routers.forEach(
        (number, node) -> {
          if (number == recorded.router() || recorded.command().kind() == StoreCommand.Kind.PURGE) {
            node.repeat(recorded.command());
          }
        });
  }

  @Override
  public Outcomes outcomes() {
    return outcomes;
  }

  @Override
  public void collectInto(Tally tally) {
    routers.values().forEach(node -> node.collectInto(tally));
    links.collectInto(tally);
    tally.skippedNanos = clock.skipped() - skippedCollected;
    skippedCollected = clock.skipped();
    tally.plannings = clock.offloaded() - planningsCollected;
    planningsCollected = clock.offloaded();
  }

  private void start(int router, ConvergedState initial) {
    if (!routers.containsKey(router)) {
      Router made = new Router(clock, seeds.nextLong(), Router.Memory.HEAP);
      LabRouter node = new LabRouter(network, router, made, links, sessions.get(router), outcomes);
      node.start(compared, initial);
      compared
          .disk()
          .filter(disk -> network.capacity(router) > 0)
          .ifPresent(
              disk ->
                  node.openDisk(
                      disks.computeIfAbsent(
                          router, unused -> new SimulatedDevice(clock, disk.delay())),
                      disk.size()));
      routers.put(router, node);
      serveAt(router);
    }
  }

  private void serveAt(int router) {
    LabRouter node = routers.get(router);
    if (node != null) {
      node.serve(origins.stream().filter(origin -> origin.router() == router).toList(), content);
    }
  }

  private void fail(int router, Tally tally) {
    LabRouter node = routers.remove(router);
    if (node != null) {

      node.collectInto(tally);
      node.stop();
    }
  }

  @Override
  public void close() {
    routers.values().forEach(LabRouter::stop);
    engine.close();
  }
}
