package cairn.forwarder.domain;

import cairn.forwarder.caching.Domain;
import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.link.LinkSignatures;
import cairn.forwarder.core.table.Rib;
import cairn.forwarder.domain.hello.HelloProtocol;
import cairn.forwarder.domain.hello.Neighbour;
import cairn.forwarder.domain.linkstate.Advertiser;
import cairn.forwarder.domain.linkstate.ConvergedState;
import cairn.forwarder.domain.linkstate.Flooder;
import cairn.forwarder.domain.linkstate.LinkStateDatabase;
import cairn.forwarder.domain.linkstate.LsaEntry.Adjacency;
import cairn.forwarder.domain.linkstate.OwnPrefixes;
import cairn.forwarder.domain.messaging.ControlChannel;
import cairn.forwarder.domain.messaging.DomainKey;
import cairn.forwarder.domain.messaging.Inbox;
import cairn.forwarder.domain.messaging.LocalRouter;
import cairn.forwarder.domain.messaging.Outbox;
import cairn.forwarder.domain.routing.DomainRouting;
import cairn.forwarder.domain.routing.OriginTable;
import cairn.forwarder.domain.routing.PrefixStatus;
import cairn.forwarder.domain.steering.SteeringRelay;
import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Packet;
import cairn.forwarder.util.accounting.Counters;
import cairn.forwarder.util.accounting.Limits;
import cairn.forwarder.util.time.Scheduler;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A router's part in its domain. It creates the hello, link-state, routing and messaging parts,
 * passes events between them, and is what the rest of the router talks to. It does nothing until it
 * is started.
 */
public final class DomainAgent {
  /** What the rest of the router hears from the domain. */
  public interface Listener extends DomainRouting.Listener, Inbox.Receiver {}

  /** Hears which links work both ways. It may hear the same thing more than once. */
  public interface AdjacencyListener {
    /** The incarnation changes when the neighbour restarts. */
    default void onTwoWay(int router, long incarnation) {}

    default void onLost(int router) {}
  }

  private final Scheduler scheduler;
  private final Rib rib;
  private final Listener listener;
  private final SteeringRelay relay;
  private final ControlChannel channel;
  private final Outbox outbox;
  private final LinkStateDatabase database;
  private final DomainRouting routing;
  private final Flooder flooder;
  private final HelloProtocol hellos;
  private final OwnPrefixes ownPrefixes;
  private final Advertiser advertiser;
  private final Consumer<Name> ribListener = this::onRoutesChanged;
  private DomainSettings settings;
  private AdjacencyListener adjacencies = new AdjacencyListener() {};
  private boolean isRunning;

  /**
   * @param previous the agent that this one replaces after a reload, whose database it takes over
   */
  public DomainAgent(
      DomainSettings settings,
      Scheduler scheduler,
      Counters counters,
      Limits limits,
      RandomGenerator random,
      Rib rib,
      Listener listener,
      @Nullable DomainAgent previous) {
    this.settings = settings;
    this.scheduler = scheduler;
    this.rib = rib;
    this.listener = listener;
    LocalRouter local = new LocalRouter(settings.network(), settings.self(), settings.neighbours());
    relay = new SteeringRelay(local.network(), local.self(), local.neighbours(), counters);
    channel = new ControlChannel(local, settings.keys(), relay, scheduler, counters, random);
    outbox = new Outbox(channel, counters, limits, random);
    channel.listen(ControlChannel.Port.MESSAGE, new Inbox(scheduler, limits, listener));
    boolean isConverged = previous == null && !settings.initial().equals(ConvergedState.NONE);
    database =
        previous != null && previous.database.self().equals(local.name())
            ? previous.database
            : new LinkStateDatabase(
                local.name(),
                channel.session(),
                isConverged ? settings.initial() : ConvergedState.NONE,
                counters,
                limits);
    routing = new DomainRouting(local, database, rib, scheduler, relay, listener);
    flooder =
        new Flooder(local, database, channel, scheduler, routing, routing::isMember, isConverged);
    hellos =
        new HelloProtocol(
            local,
            settings.deadInterval(),
            database.incarnation(),
            channel,
            scheduler,
            new LinkEvents());
    ownPrefixes =
        new OwnPrefixes(
            local, settings.measuresDelays(), database, rib, scheduler, counters, limits);
    advertiser =
        new Advertiser(
            local.network(), database, ownPrefixes, hellos.neighbours(), flooder, scheduler);
  }

  public void start() {
    isRunning = true;
    flooder.setListener(advertiser);
    Map<String, Adjacency> linksBefore = database.linksOf(database.self());
    for (Neighbour neighbour : hellos.neighbours()) {
      neighbour.face.setNeighbour(true);
      neighbour.face.setRouter(neighbour.router);
      setLinkKeys(neighbour);
      Adjacency before = linksBefore == null ? null : linksBefore.get(neighbour.name);
      if (settings.measuresDelays() && neighbour.link.delay().isZero()) {
        neighbour.measureDelay(before == null ? Duration.ZERO : before.delay());
      }
      // After a reload, a link that is new or was down carries nothing until a hello has crossed
      // it.
      if (linksBefore != null && before == null) {
        hellos.markDown(neighbour.router);
      }
    }
    hellos.start();
    advertiser.start();
    routing.start();
    rib.addListener(ribListener);
  }

  /**
   * Applies the settings that can change while the agent runs. It is also called once after {@link
   * #start}.
   *
   * @param strategies this router's caching strategies, for its neighbours to show
   */
  public void update(DomainSettings next, String strategies) {
    boolean hasOtherKeys = !next.keys().equals(settings.keys());
    settings = next;
    if (hasOtherKeys) {
      channel.setKeys(next.keys());
      hellos.neighbours().forEach(this::setLinkKeys);
      hellos.sendHellos();
    }
    hellos.setStrategies(strategies);
    ownPrefixes.announce(next.announced());
    advertiser.advertiseSoon();
    // This waits until the reload has also set the new limits.
    scheduler.execute(
        () -> {
          if (isRunning) {
            database.retryRefused(routing);
          }
        });
  }

  /**
   * Tells the neighbours that this router is about to stop, so that they route around it at once.
   */
  public void sayGoodbye() {
    hellos.sayGoodbye();
  }

  /**
   * Stops the agent. The faces to the neighbours stay open, as ordinary faces.
   *
   * @param isReplaced whether another agent follows at once, and takes over the routes
   */
  public void close(boolean isReplaced) {
    isRunning = false;
    rib.removeListener(ribListener);
    hellos.close();
    advertiser.close();
    flooder.close();
    channel.close();
    routing.close(isReplaced);
    for (Face face : settings.neighbours().values()) {
      face.setNeighbour(false);
      face.setPeerDown(false);
      face.link().setSignatures(null);
      face.setRouter(Network.NONE);
    }
  }

  public DomainSettings settings() {
    return settings;
  }

  public SteeringRelay relay() {
    return relay;
  }

  public ControlChannel channel() {
    return channel;
  }

  public void setAdjacencyListener(AdjacencyListener value) {
    adjacencies = value;
  }

  public OriginTable origins() {
    return routing.table();
  }

  public List<NeighbourStatus> neighbours() {
    return hellos.neighbours().stream().map(this::statusOf).toList();
  }

  /** A row for each origin, by prefix and then nearest first. It may be read a slice at a time. */
  public Stream<PrefixStatus> prefixesUnder(Name prefix) {
    return origins().statusesUnder(prefix);
  }

  public List<PrefixStatus> prefixes() {
    return prefixesUnder(Name.ROOT).toList();
  }

  public int prefixCount() {
    return origins().size();
  }

  /** Takes a control packet for this router that has arrived on a neighbour's face. */
  public void receive(Face face, Packet packet, boolean isSteered) {
    ControlChannel.Receipt receipt = channel.receive(face, packet, isSteered);
    if (!isSteered) {
      hellos.onReceipt(face.router(), receipt);
    }
  }

  /** Takes the time that a face out of the domain took to answer an Interest for this name. */
  public void onAnswer(Name name, long roundTripNanos) {
    if (ownPrefixes.onAnswer(name, roundTripNanos, scheduler.now())) {
      advertiser.advertiseSoon();
    }
  }

  /** While a face has lost its connection, its link is down and its prefixes are not announced. */
  public void onFaceUpOrDown(Face face) {
    if (face.router() != Network.NONE) {
      hellos.onFaceUpOrDown(face.router());
    } else if (rib.hasRoutes(face)) {
      rib.entries()
          .forEach(
              (prefix, routes) -> {
                if (routes.stream().anyMatch(route -> route.face().equals(face))) {
                  onRoutesChanged(prefix);
                }
              });
    }
  }

  /**
   * The domain as a strategy sees it. Its messages reach the strategies that have the same topic.
   */
  public Domain viewFor(int topic) {
    return new DomainView(relay, origins(), (router, message) -> send(router, topic, message));
  }

  /** A domain without a key does not sign the packets on its links. */
  private void setLinkKeys(Neighbour neighbour) {
    List<DomainKey> keys = settings.keys();
    LinkSignatures before = neighbour.face.link().signatures();
    LinkSignatures next = null;
    if (!keys.contains(DomainKey.PUBLIC)) {
      next =
          new LinkSignatures(
              keys.get(0).forLink(database.self(), neighbour.name),
              keys.stream().map(key -> key.forLink(neighbour.name, database.self())).toList());
      next.setRequired(before != null && before.isRequired());
    }
    neighbour.face.link().setSignatures(next);
  }

  private static void requireSignatures(Neighbour neighbour, boolean isRequired) {
    LinkSignatures signatures = neighbour.face.link().signatures();
    if (signatures != null) {
      signatures.setRequired(isRequired);
    }
  }

  private void send(int router, int topic, byte[] message) {
    // The message goes later, so that a strategy is never called back from within its own call.
    scheduler.execute(
        () -> {
          if (isRunning && router == settings.self()) {
            listener.onMessage(topic, router, message);
          } else if (isRunning) {
            outbox.send(router, topic, message);
          }
        });
  }

  private void onRoutesChanged(Name prefix) {
    if (!routing.isChangingRoutes()) {
      ownPrefixes.onRoutesChanged(prefix);
      advertiser.advertiseSoon();
      routing.onPrefixChanged(prefix);
    }
  }

  private NeighbourStatus statusOf(Neighbour neighbour) {
    String strategies = neighbour.strategies();
    return new NeighbourStatus(
        neighbour.name,
        neighbour.face,
        neighbour.status(),
        neighbour.problem(),
        neighbour.delay(),
        strategies,
        !strategies.isEmpty() && !strategies.equals(hellos.strategies()));
  }

  /** Passes what the hello protocol finds on to the other parts. */
  private final class LinkEvents implements HelloProtocol.Listener {
    @Override
    public void onTwoWay(Neighbour neighbour, long incarnation) {
      requireSignatures(neighbour, true);
      adjacencies.onTwoWay(neighbour.router, incarnation);
      flooder.onTwoWay(neighbour.router, incarnation);
    }

    @Override
    public void onLost(Neighbour neighbour) {
      requireSignatures(neighbour, false);
      adjacencies.onLost(neighbour.router);
      flooder.onLost(neighbour.router);
    }

    @Override
    public void onDown(Neighbour neighbour) {
      advertiser.withdrawLink(neighbour);
    }

    @Override
    public void onLinkChanged() {
      advertiser.advertiseSoon();
    }
  }
}
