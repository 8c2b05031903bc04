package cairn.forwarder.domain;

import cairn.forwarder.accounting.Counters;
import cairn.forwarder.accounting.Limits;
import cairn.forwarder.caching.Domain;
import cairn.forwarder.face.Face;
import cairn.forwarder.network.Network;
import cairn.forwarder.network.ShortestPaths;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Packet;
import cairn.forwarder.table.Rib;
import cairn.forwarder.table.RibRoute;
import cairn.forwarder.time.Scheduler;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** This router as a member of its domain. It does nothing until it is started. */
public final class Member {
  /** What the rest of the router hears from the domain. */
  public interface Listener {
    void onPathsChanged();

    void onMessage(int topic, int from, byte[] message);
  }

  private final DomainSettings settings;
  private final Scheduler scheduler;
  private final Rib rib;
  private final Listener listener;
  private final Relay relay;
  private final ControlChannel channel;
  private final LinkStates states;
  private final Liveness liveness;
  private final Outbox outbox;
  private final Map<Name, RibRoute> routes = new HashMap<>();
  private BitSet downLinks = new BitSet();
  private BitSet unsteerableLinks = new BitSet();
  private boolean running;

  public Member(
      DomainSettings settings,
      Scheduler scheduler,
      Counters counters,
      Limits limits,
      RandomGenerator random,
      Rib rib,
      Listener listener) {
    this.settings = settings;
    this.scheduler = scheduler;
    this.rib = rib;
    this.listener = listener;
    this.relay = new Relay(settings, counters);
    this.channel = new ControlChannel(settings, relay, scheduler, counters, random);
    this.states = new LinkStates(settings.network(), settings.self());
    this.liveness = new Liveness(settings, channel, scheduler, states, this::recomputePaths);
    this.outbox = new Outbox(channel, counters, limits, random);
    channel.offer(ControlChannel.Port.MESSAGE, new Inbox(scheduler, limits, listener));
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
            });
    routeOver(relay.paths());
    liveness.start();
  }

  /** Stops, and takes its routes out of the RIB. The faces stay open, as ordinary ones. */
  public void close() {
    running = false;
    liveness.close();
    channel.close();
    routes.forEach((prefix, route) -> rib.unregister(prefix, route.face(), RibRoute.ORIGIN_DOMAIN));
    for (Face face : settings.neighbours().values()) {
      face.setNeighbour(false);
      face.setRouter(Network.NONE);
    }
  }

  public DomainSettings settings() {
    return settings;
  }

  public Relay relay() {
    return relay;
  }

  public List<NeighbourStatus> neighbours() {
    return liveness.statuses();
  }

  /** Takes a control packet that is for this router. */
  public void receive(Face face, Packet packet, boolean steered) {
    channel.receive(face, packet, steered);
  }

  /** The domain as a strategy sees it; its messages reach the strategies with the same topic. */
  public Domain viewFor(int topic) {
    return new View(topic);
  }

  private void recomputePaths() {
    BitSet down = states.linksAtLeast(LinkStatus.DOWN);
    BitSet unsteerable = states.linksAtLeast(LinkStatus.FOREIGN);
    if (down.equals(downLinks) && unsteerable.equals(unsteerableLinks)) {
      return;
    }
    downLinks = down;
    unsteerableLinks = unsteerable;
    relay.setPaths(settings.network().pathsWithout(unsteerable));
    routeOver(down.equals(unsteerable) ? relay.paths() : settings.network().pathsWithout(down));
    listener.onPathsChanged();
  }

  private void routeOver(ShortestPaths paths) {
    for (Network.Origin origin : settings.network().origins()) {
      Face face = settings.neighbours().get(paths.nextHop(settings.self(), origin.router()));
      RibRoute route =
          face == null
              ? null
              : new RibRoute(
                  face,
                  RibRoute.ORIGIN_DOMAIN,
                  paths.hops(settings.self(), origin.router()),
                  RibRoute.CAPTURE,
                  RibRoute.NEVER);
      RibRoute old =
          route == null ? routes.remove(origin.prefix()) : routes.put(origin.prefix(), route);
      if (old != null && !old.face().equals(face)) {
        rib.unregister(origin.prefix(), old.face(), RibRoute.ORIGIN_DOMAIN);
      }
      if (route != null && !route.equals(old)) {
        rib.register(origin.prefix(), route);
      }
    }
  }

  private final class View implements Domain {
    private final int topic;

    View(int topic) {
      this.topic = topic;
    }

    @Override
    public Network network() {
      return settings.network();
    }

    @Override
    public int self() {
      return settings.self();
    }

    @Override
    public ShortestPaths paths() {
      return relay.paths();
    }

    @Override
    public boolean isLive(int router) {
      return relay.isLive(router);
    }

    @Override
    public int coordinator() {
      return IntStream.range(0, network().size()).filter(this::isLive).findFirst().orElse(self());
    }

    @Override
    public void send(int router, byte[] message) {
      Objects.checkIndex(router, network().size());
      // Later, so that a strategy is never called back from within its own call.
      scheduler.execute(
          () -> {
            if (running && router == self()) {
              listener.onMessage(topic, router, message);
            } else if (running) {
              outbox.send(router, topic, message);
            }
          });
    }
  }
}
