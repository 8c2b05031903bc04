package cairn.forwarder.domain;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.network.Network;
import cairn.forwarder.packet.MalformedPacketException;
import cairn.forwarder.packet.TlvReader;
import cairn.forwarder.packet.TlvWriter;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Gets every new page to every neighbour, and all pages to one that has restarted. A page stays
 * owed until the neighbour acknowledges it, however long its link is down.
 */
final class Flooder {
  private static final int WINDOW = 4;

  private static final byte[] ACKNOWLEDGED = new byte[0];

  private final DomainSettings settings;
  private final Advertisements held;
  private final ControlChannel channel;
  private final DomainRouting routing;

  /** Run when the own advertisement is out of date, as it is when {@link #hasCaughtUp} changes. */
  private final Runnable advertise;

  private final Consumer<Lsa> onOwnPage;
  private final Map<Integer, Peer> peers = new TreeMap<>();

  Flooder(
      DomainSettings settings,
      Advertisements held,
      ControlChannel channel,
      DomainRouting routing,
      Runnable advertise,
      Consumer<Lsa> onOwnPage) {
    this.onOwnPage = onOwnPage;
    this.settings = settings;
    this.held = held;
    this.channel = channel;
    this.routing = routing;
    this.advertise = advertise;
    for (int router : settings.network().neighbours(settings.self())) {
      Peer peer = new Peer(router);
      peer.hasCaughtUp =
          held.own.get(settings.network().name(router)) instanceof LsaEntry.Adjacency link
              && link.floods();
      peers.put(router, peer);
    }
    channel.offer(ControlChannel.Port.PAGES, this::receive);
  }

  /** What hellos say; nothing where all is as the one network file has it. */
  @Nullable Greeting greeting() {
    return settings.isOnHosts() || !held.routers().isEmpty()
        ? new Greeting(settings.network().topologyFingerprint(), held.incarnation)
        : null;
  }

  /** Whether the neighbour has had every page that it lacked when it came up. */
  boolean hasCaughtUp(int router) {
    return requireNonNull(peers.get(router)).hasCaughtUp;
  }

  void onHello(int router, @Nullable Greeting greeting) {
    Peer peer = requireNonNull(peers.get(router));
    if (greeting == null && settings.isOnHosts()) {
      // An earlier release, which knows no pages.
      onLost(router);
      return;
    }
    if (greeting == null || !greeting.equals(peer.greeting)) {
      if (greeting != null
          && peer.greeting != null
          && greeting.incarnation() != peer.greeting.incarnation()) {
        onLost(router);
      }
      held.routers().stream()
          .filter(routing::isMember)
          .forEach(other -> held.pagesOf(other).forEach(page -> peer.owed.add(page.id)));
    }
    peer.greeting = greeting;
    if (!peer.isListening) {
      peer.isListening = true;
      peer.lacking.addAll(peer.owed);
    }
    send(peer);
  }

  /** The neighbour no longer answers. */
  void onLost(int router) {
    Peer peer = requireNonNull(peers.get(router));
    peer.isListening = false;
    setCaughtUp(peer, false);
  }

  /** Floods what has changed in the own advertisement. */
  void publish() {
    held.own.takeChanged().forEach(page -> accept(page, Network.NONE));
    peers.values().forEach(this::send);
  }

  private byte[] receive(int from, TlvReader batch) {
    Peer sender = peers.get(from);
    if (sender == null) {
      throw new MalformedPacketException("pages came from a router that is not a neighbour");
    }
    while (batch.find(Lsa.TYPE)) {
      Lsa page = Lsa.read(batch.children());
      Lsa known = held.page(page.id);
      if (page.id.router().equals(held.own.router())) {
        onOwnPage.accept(page);
      }
      if (known != null && !page.supersedes(known)) {
        if (known.supersedes(page)) {
          sender.owed.add(page.id);
        }
      } else if (page.id.router().equals(held.own.router())) {
        held.own.outdo(page);
        advertise.run();
      } else {
        accept(page, from);
      }
    }
    peers.values().forEach(this::send);
    return ACKNOWLEDGED;
  }

  private void accept(Lsa page, int from) {
    held.put(page, routing);
    peers.values().stream()
        .filter(peer -> peer.router != from)
        .forEach(peer -> peer.owed.add(page.id));
  }

  private void send(Peer peer) {
    while (peer.isListening && peer.underWay < WINDOW && !peer.owed.isEmpty()) {
      sendBatch(peer);
    }
    if (peer.isListening && peer.lacking.isEmpty()) {
      setCaughtUp(peer, true);
    }
  }

  private void sendBatch(Peer peer) {
    TlvWriter batch = new TlvWriter();
    List<Lsa.Id> sent = new ArrayList<>();
    for (Iterator<Lsa.Id> owed = peer.owed.iterator(); owed.hasNext(); ) {
      Lsa.Id id = owed.next();
      Lsa page = held.page(id);
      if (page != null) {
        if (batch.size() > 0 && batch.size() + page.size() > Lsa.MAX_BYTES) {
          break;
        }
        page.writeTo(batch);
      }
      sent.add(id);
      owed.remove();
    }
    peer.underWay++;
    channel.call(
        peer.router,
        ControlChannel.Port.PAGES,
        batch,
        reply -> settle(peer, () -> sent.forEach(peer.lacking::remove)),
        () -> settle(peer, () -> peer.owed.addAll(sent)));
  }

  private void settle(Peer peer, Runnable outcome) {
    peer.underWay--;
    outcome.run();
    send(peer);
  }

  private void setCaughtUp(Peer peer, boolean value) {
    if (peer.hasCaughtUp != value) {
      peer.hasCaughtUp = value;
      advertise.run();
    }
  }

  private static final class Peer {
    final int router;
    final Set<Lsa.Id> owed = new LinkedHashSet<>();
    final Set<Lsa.Id> lacking = new HashSet<>();
    @Nullable Greeting greeting;
    boolean isListening;
    boolean hasCaughtUp;
    int underWay;

    Peer(int router) {
      this.router = router;
    }
  }
}
