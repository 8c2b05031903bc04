package cairn.tools.lab;

import cairn.forwarder.network.Network;
import cairn.forwarder.router.Router;
import cairn.forwarder.time.VirtualScheduler;
import cairn.tools.endpoints.Consumers;
import cairn.tools.endpoints.Content;
import cairn.tools.report.Tally;
import cairn.tools.scenario.Arrival;
import cairn.tools.scenario.Arrivals;
import cairn.tools.scenario.Contender;
import cairn.tools.scenario.Incident;
import cairn.tools.scenario.Variant;
import cairn.tools.scenario.Workload;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;

/**
 * One strategy on one network and workload. The network drains between the warm-up and the measured
 * requests, so that every count belongs to one or the other.
 */
final class Run {
  private static final int PROGRESS_STEP = 256;

  /** Keeps the routers' draws apart from the workload's, which start from the same seed. */
  private static final long ROUTER_STREAM = 0x726f75746572L;

  private final Network network;
  private final Workload workload;
  private final Contender contender;
  private final Engine engine;
  private final VirtualScheduler clock;
  private final SplittableRandom seeds;
  private final Content content;
  private final Fabric fabric;
  private final Consumers consumers;

  /** The routers that are up, in the network's order. */
  private final Map<Integer, Node> nodes = new TreeMap<>();

  private Tally tally;
  private long hitsPlotted;
  private long lastSent;

  Run(Variant variant, Contender contender, Engine engine, boolean skipsDelays) {
    this.network = variant.network();
    this.workload = variant.workload();
    this.contender = contender;
    this.engine = engine;
    clock = engine.clock();
    seeds = new SplittableRandom(workload.seed() ^ ROUTER_STREAM);
    content = new Content(workload.payload());
    fabric = new Fabric(network, engine, skipsDelays, seeds.split());
    consumers = new Consumers(network, content::isRight, clock, seeds.split(), this::send);
    tally = Tally.of(network);
  }

  /** Tells {@code progress} of each batch of requests sent. */
  Tally measure(List<Incident> incidents, LongConsumer progress) {
    IntStream.range(0, network.size()).forEach(this::start);
    try (Arrivals arrivals = workload.open()) {
      incidents.stream().filter(incident -> incident.at() == null).forEach(this::apply);
      play(arrivals, workload.warmup(), progress);
      tally = Tally.of(network);
      for (Incident incident : incidents) {
        if (incident.at() != null) {
          clock.schedule(incident.at().toNanos(), () -> apply(incident));
        }
      }
      play(arrivals, workload.requests(), progress);
      return tally;
    } finally {
      nodes.values().forEach(Node::stop);
    }
  }

  private void play(Arrivals arrivals, long count, LongConsumer progress) {
    long start = clock.now();
    long first = 0;
    lastSent = 0;
    for (long i = 0; i < count; i++) {
      Arrival arrival = arrivals.next();
      first = i == 0 ? arrival.nanos() : first;
      if (workload.isSequential()) {
        drain();
      } else {
        engine.runUntil(start + arrival.nanos() - first);
      }
      long sent = clock.now() - start;
      if (!tally.timeline.isSameBucket(sent, lastSent)) {
        plotHits();
      }
      lastSent = sent;
      consumers.request(arrival.router(), arrival.name(), tally, sent);
      if (i % PROGRESS_STEP == PROGRESS_STEP - 1) {
        progress.accept(PROGRESS_STEP);
      }
    }
    drain();
    plotHits();
    nodes.values().forEach(node -> node.collectInto(tally));
    tally.durationNanos = clock.now() - start;
  }

  private void drain() {
    clock.runUntil(clock.now());
    while (!consumers.isIdle() || !fabric.isIdle()) {
      engine.step();
      clock.runUntil(clock.now());
    }
  }

  private void plotHits() {
    long hits = nodes.values().stream().mapToLong(Node::hits).sum();
    tally.timeline.at(lastSent).hits += hits - hitsPlotted;
    hitsPlotted = hits;
  }

  private void send(int router, int port, byte[] interest) {
    Node node = nodes.get(router);
    if (node != null) {
      node.receive(port, interest, consumers);
    }
  }

  private void apply(Incident incident) {
    int target = incident.target();
    switch (incident.kind()) {
      case ROUTER_FAILS -> fail(target);
      case ROUTER_RETURNS -> start(target);
      case LINK_FAILS -> fabric.setDown(target, true);
      case LINK_RETURNS -> fabric.setDown(target, false);
      case LINK_LOSS -> fabric.setLoss(target, incident.loss());
    }
  }

  private void start(int router) {
    if (!nodes.containsKey(router)) {
      Node node =
          new Node(network, router, new Router(clock, seeds.nextLong(), Router.Memory.HEAP));
      node.start(contender, fabric, content);
      nodes.put(router, node);
    }
  }

  private void fail(int router) {
    Node node = nodes.remove(router);
    if (node != null) {
      hitsPlotted -= node.hits();
      node.collectInto(tally);
      node.stop();
    }
  }
}
