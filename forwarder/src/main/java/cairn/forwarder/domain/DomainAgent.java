package cairn.forwarder.domain;

import cairn.forwarder.caching.Domain;
import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.face.LinkSignatures;
import cairn.forwarder.core.face.LinkSignatures.Scope;
import cairn.forwarder.core.table.Rib;
import cairn.forwarder.domain.steering.SteeringRelay;
import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Packet;
import cairn.forwarder.util.accounting.Counters;
import cairn.forwarder.util.accounting.Limits;
import cairn.forwarder.util.time.Scheduler;
import java.util.List;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** This router as a member of its domain. It does nothing until it is started. */
public final class DomainAgent {
  /** What the rest of the router hears from the domain. */
  public interface Listener {
    void onPathsChanged();

    /** The paths are the same, and some of their links have been measured anew. */
    void onDelaysChanged();

    void onOriginsChanged();

    /** The origins of this prefix, or the ways to them, may have changed. */
    void onPrefixChanged(Name prefix);

    void onMessage(int topic, int from, byte[] message);
  }

  private final Scheduler scheduler;
  private final Rib rib;
  private final Listener listener;
  private final SteeringRelay relay;
  private final ControlChannel channel;
  private final Advertisements held;
  private final DomainRouting routing;
  private final Flooder flooder;
  private final Liveness liveness;
  private final OwnPrefixes ownPrefixes;
  private final Advertiser advertiser;
  private final Outbox outbox;
  private final Consumer<Name> ribListener = this::onRoutesChanged;
  private DomainSettings settings;
  private boolean running;

  /**
   * @param previous the member that this is to replace, whose knowledge of the domain it takes over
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
    relay = new SteeringRelay(settings.network(), settings.self(), settings.neighbours(), counters);
    if (previous != null) {
      settings
          .neighbours()
          .values()
          .forEach(face -> relay.setEarlierRelease(face, previous.relay.isEarlierRelease(face)));
    }
    channel = new ControlChannel(settings, relay, scheduler, counters, random);
    outbox = new Outbox(channel, counters, limits, random);
    channel.offer(ControlChannel.Port.MESSAGE, new Inbox(scheduler, limits, listener));
    String name = settings.network().name(settings.self());
    held =
        previous != null && previous.held.own.router().equals(name)
            ? previous.held
            : new Advertisements(name, channel.session(), counters, limits);
    LinkStates states = new LinkStates(settings.network(), settings.self());
    routing = new DomainRouting(settings, states, held, relay, rib, scheduler, listener);
    flooder = new Flooder(settings, held, channel, routing, this::advertiseSoon, this::inherit);
    liveness = new Liveness(settings, channel, scheduler, states, held.own, new LinkNews());
    ownPrefixes = new OwnPrefixes(settings, rib, held.own, scheduler, counters, limits);
    advertiser = new Advertiser(settings, held.own, ownPrefixes, liveness, flooder, scheduler);
  }

  /** Takes every link to be up until it learns otherwise, so that traffic flows at once. */
  public void start() {
    running = true;
    settings
        .neighbours()
        .forEach(
            (router, face) -> {
              face.setNeighbour(true);
              face.setRouter(router);
              face.setSignatures(signaturesFor(router, face));
            });
    liveness.start();
    advertiser.start();
    routing.start();
    rib.addListener(ribListener);
  }

  /**
   * Follows what a reload may change without a new member; a new one needs this too.
   *
   * @param strategies what this router runs, for its neighbours to show
   */
  public void carryOn(DomainSettings next, String strategies) {
    settings = next;
    advertiser.setStrategies(strategies);
    ownPrefixes.announce(next.announced());
    advertiser.advertiseSoon();
    // Later, when the reload has set the limits too.
    scheduler.execute(
        () -> {
          if (running) {
            held.retryRefused(routing);
          }
        });
  }

  /** Tells the neighbours that this router is about to stop. In the lab it only ever crashes. */
  public void sayGoodbye() {
    if (settings.isOnHosts()) {
      liveness.sayGoodbye();
    }
  }

  /**
   * Stops. The faces stay open, as ordinary ones.
   *
   * @param isReplaced whether another member follows at once, and takes over its routes
   */
  public void close(boolean isReplaced) {
    running = false;
    rib.removeListener(ribListener);
    liveness.close();
    advertiser.close();
    channel.close();
    routing.close(isReplaced);
    for (Face face : settings.neighbours().values()) {
      face.setNeighbour(false);
      face.setSignatures(null);
      face.setRouter(Network.NONE);
    }
  }

  public DomainSettings settings() {
    return settings;
  }

  public SteeringRelay relay() {
    return relay;
  }

  public OriginTable origins() {
    return routing.table;
  }

  public List<NeighbourStatus> neighbours() {
    return liveness.neighbours().stream().map(this::statusOf).toList();
  }

  /** A row for each origin: by prefix, and nearest first. It may be read a slice at a time. */
  public Stream<PrefixStatus> prefixesUnder(Name prefix) {
    return routing.table.entriesUnder(prefix).flatMap(PrefixEntry::statuses);
  }

  public List<PrefixStatus> prefixes() {
    return prefixesUnder(Name.ROOT).toList();
  }

  public int prefixCount() {
    return routing.table.entries().size();
  }

  /** Takes a control packet that is for this router. */
  public void receive(Face face, Packet packet, boolean steered) {
    if (!channel.receive(face, packet, steered) && !steered) {
      liveness.onWrongSignature(face.router());
    }
  }

  /** Takes the time that a face out of the domain took to answer for a name. */
  public void onAnswer(Name name, long roundTripNanos) {
    if (ownPrefixes.onAnswer(name, roundTripNanos, scheduler.now())) {
      advertiser.advertiseSoon();
    }
  }

  /** A face that has lost its connection is no link, and serves no prefix, until it has it back. */
  public void onFaceUpOrDown(Face face) {
    if (face.router() != Network.NONE && !face.isUp()) {
      liveness.onFaceDown(face.router());
    } else if (face.router() == Network.NONE && rib.hasRoutes(face)) {
      rib.entries()
          .forEach(
              (prefix, routes) -> {
                if (routes.stream().anyMatch(route -> route.face().equals(face))) {
                  onRoutesChanged(prefix);
                }
              });
    }
  }

  /** The domain as a strategy sees it; its messages reach the strategies with the same topic. */
  public Domain viewFor(int topic) {
    return new DomainView(relay, routing.table, (router, message) -> send(router, topic, message));
  }

  private @Nullable LinkSignatures signaturesFor(int router, Face face) {
    DomainKey key = settings.key();
    if (key.equals(DomainKey.PUBLIC)) {
      return null;
    }
    String own = settings.network().name(settings.self());
    String other = settings.network().name(router);
    return new LinkSignatures(
        key.forLink(own, other),
        key.forLink(other, own),
        relay.isEarlierRelease(face) ? Scope.NOTHING : Scope.ROUTER_FIELDS);
  }

  private static void demandSignatures(Neighbour neighbour, Scope scope) {
    LinkSignatures signatures = neighbour.face.signatures();
    if (signatures != null) {
      signatures.demand(scope);
    }
  }

  private void send(int router, int topic, byte[] message) {
    // Later, so that a strategy is never called back from within its own call.
    scheduler.execute(
        () -> {
          if (running && router == settings.self()) {
            listener.onMessage(topic, router, message);
          } else if (running) {
            outbox.send(router, topic, message);
          }
        });
  }

  private void onRoutesChanged(Name prefix) {
    if (!routing.isChangingRoutes()) {
      ownPrefixes.onRoutesChanged(prefix);
      advertiser.advertiseSoon();
      routing.onPrefix(prefix);
    }
  }

  private void inherit(Lsa page) {
    ownPrefixes.inherit(page);
    advertiser.advertiseSoon();
  }

  private void advertiseSoon() {
    advertiser.advertiseSoon();
  }

  private NeighbourStatus statusOf(Neighbour neighbour) {
    LsaEntry.Summary said = held.summaryOf(neighbour.name);
    String strategy =
        said == null || !flooder.hasCaughtUp(neighbour.router) ? "" : said.strategies();
    return new NeighbourStatus(
        neighbour.name,
        neighbour.face,
        neighbour.status,
        neighbour.why(),
        neighbour.delay(),
        strategy,
        !strategy.isEmpty() && !strategy.equals(advertiser.strategies()));
  }

  /** Carries the news of the links to the other parts. */
  private final class LinkNews implements Liveness.Listener {
    @Override
    public @Nullable Greeting greeting() {
      return flooder.greeting();
    }

    @Override
    public void onHello(Neighbour neighbour, @Nullable Greeting greeting) {
      relay.setEarlierRelease(neighbour.face, greeting == null && settings.isOnHosts());
      demandSignatures(
          neighbour, relay.isEarlierRelease(neighbour.face) ? Scope.NOTHING : Scope.EVERYTHING);
      flooder.onHello(neighbour.router, greeting);
    }

    @Override
    public void onLost(Neighbour neighbour) {
      demandSignatures(neighbour, Scope.ROUTER_FIELDS);
      flooder.onLost(neighbour.router);
    }

    @Override
    public void onOwnLink() {
      advertiser.advertiseSoon();
    }

    @Override
    public void onLinkStates() {
      routing.onLinkStates();
    }
  }
}
