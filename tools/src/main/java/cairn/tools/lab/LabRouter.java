package cairn.tools.lab;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.face.FaceSpec;
import cairn.forwarder.core.face.Persistency;
import cairn.forwarder.core.link.FaceCounters;
import cairn.forwarder.core.link.Frame;
import cairn.forwarder.core.link.LinkFrame;
import cairn.forwarder.core.store.disk.Device;
import cairn.forwarder.core.store.disk.DiskLimits;
import cairn.forwarder.core.table.NextHop;
import cairn.forwarder.core.table.RibRoute;
import cairn.forwarder.domain.DomainSettings;
import cairn.forwarder.domain.linkstate.ConvergedState;
import cairn.forwarder.domain.messaging.DomainKey;
import cairn.forwarder.domain.service.CommandReplayer;
import cairn.forwarder.domain.service.StoreCommand;
import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.Name;
import cairn.forwarder.router.Router;
import cairn.forwarder.util.accounting.Counter;
import cairn.tools.apps.endpoints.Content;
import cairn.tools.apps.endpoints.CounterSnapshot;
import cairn.tools.apps.endpoints.Outcomes;
import cairn.tools.apps.endpoints.Session;
import cairn.tools.lab.report.Tally;
import cairn.tools.lab.scenario.ComparedStrategy;
import cairn.tools.lab.scenario.LabLink;
import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One router of a {@link Simulation}, with the faces to its neighbours, consumers and producers. A
 * router that fails and is restored gets a new instance.
 */
final class LabRouter {
  private final Network network;
  private final int self;
  private final Router router;
  private final SimulatedLinks links;
  private final Session consumers;
  private final Outcomes outcomes;
  private final Map<Network.Origin, Face> producers = new LinkedHashMap<>();
  private final Map<Integer, Face> faceByLink = new HashMap<>();
  private final List<Face> consumerFaces = new ArrayList<>();
  private CounterSnapshot collected = CounterSnapshot.ZERO;
  private @Nullable CommandReplayer replayer;

  LabRouter(
      Network network,
      int self,
      Router router,
      SimulatedLinks links,
      Session consumers,
      Outcomes outcomes) {
    this.outcomes = outcomes;
    this.links = links;
    this.consumers = consumers;
    this.network = network;
    this.self = self;
    this.router = router;
    router
        .counters()
        .setListeners(
            interest -> outcomes.onHit(self, interest, router.scheduler().now()),
            outcomes::onPrefetch);
  }

  void start(ComparedStrategy compared, ConvergedState initial) {
    Map<Integer, Face> neighbours = new HashMap<>();
    for (int link : network.linksAt(self)) {
      int other = network.links().get(link).other(self);
      Face face =
          router
              .faces()
              .add(
                  FaceSpec.datagram("lab://" + network.name(other), "lab://" + network.name(self)),
                  Persistency.PERMANENT,
                  links.wire(link, self));
      LabLink service = LabLink.of(network.options(link));
      face.link().setMtu(service.mtu());
      face.link().setReliability(service.isReliable());
      links.wire(link, other).endAt(face);
      neighbours.put(other, face);
      faceByLink.put(link, face);
    }
    router.forwardingRules().choose(Name.ROOT, compared.forwarding());
    router.configure(
        compared.settingsAt(self, network.capacity(self)),
        DomainSettings.simulated(network, self, DomainKey.PUBLIC, neighbours, initial));
  }

  void openDisk(Device device, long size) {
    router.store().openDisk(device, DiskLimits.of(size));
  }

  void repeat(StoreCommand command) {
    if (replayer == null) {
      replayer = router.newCommandReplayer();
    }
    replayer.repeat(command);
  }

  /** Starts and stops producers, so that there is one for each of these origins. */
  void serve(List<Network.Origin> origins, Content content) {
    for (Network.Origin stopped :
        Sets.difference(producers.keySet(), Set.copyOf(origins)).immutableCopy()) {
      requireNonNull(producers.remove(stopped)).close();
    }
    origins.forEach(
        origin -> producers.computeIfAbsent(origin, added -> addProducer(added, content)));
  }

  private Face addProducer(Network.Origin origin, Content content) {
    long roundTrip = 2 * links.nanosOf(origin.delay());
    AtomicReference<Face> face = new AtomicReference<>();
    Consumer<byte[]> reply = data -> requireNonNull(face.get()).receive(data);
    face.set(
        router
            .faces()
            .add(
                FaceSpec.local("lab://producer"),
                Persistency.PERMANENT,
                frame -> {
                  if (frame.kind() == Frame.Kind.INTEREST) {
                    Interest interest = (Interest) LinkFrame.decode(frame.toBytes()).packet();
                    long now = router.scheduler().now();
                    outcomes.onProducerReached(interest, now);
                    Name name = outcomes.answerTo(interest);
                    links.carry(
                        roundTrip, reply, content.answer(interest, name, now + roundTrip / 2));
                  }
                }));
    router.rib().register(origin.prefix(), RibRoute.fixed(requireNonNull(face.get()), 0));
    return requireNonNull(face.get());
  }

  /** Passes a consumer's Interest to the router, on the face with this number. */
  void receive(int port, byte[] interest) {
    while (consumerFaces.size() <= port) {
      int added = consumerFaces.size();
      consumerFaces.add(
          router
              .faces()
              .add(
                  FaceSpec.local("lab://consumer"),
                  Persistency.PERMANENT,
                  frame -> consumers.receive(added, LinkFrame.decode(frame.toBytes()))));
    }
    consumerFaces.get(port).receive(interest);
  }

  @Nullable NextHop bestRoute(Name name) {
    return Iterables.find(router.fib().lookup(name), NextHop::isReachable, null);
  }

  /** Adds what the router has counted since the last call to the tally. */
  void collectInto(Tally tally) {
    Map<String, Long> strategyCounters = new HashMap<>();
    router.strategies().statuses().forEach(status -> strategyCounters.putAll(status.counters()));
    Map<Integer, CounterSnapshot.Sent> sent = new HashMap<>();
    // The bytes on the wire are left at 0. SimulatedLinks counts them, after its queues have
    // dropped frames.
    faceByLink.forEach(
        (link, face) -> {
          FaceCounters counts = face.counters();
          sent.put(
              link,
              new CounterSnapshot.Sent(
                  counts.contentInterests,
                  counts.contentInterestBytes,
                  counts.contentData,
                  counts.contentDataBytes,
                  counts.controlBytes,
                  counts.retransmissions,
                  counts.queueDrops,
                  0));
        });
    CounterSnapshot reading =
        new CounterSnapshot(
            Maps.toMap(EnumSet.allOf(Counter.class), router.counters()::get),
            strategyCounters,
            sent);
    reading.addSince(collected, network, self, tally);
    collected = reading;
  }

  void stop() {
    router.close();
    router.store().abandonDisk();
  }
}
