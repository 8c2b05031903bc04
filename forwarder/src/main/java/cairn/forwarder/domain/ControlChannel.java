package cairn.forwarder.domain;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.domain.steering.SteeringRelay;
import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.LinkHeaders;
import cairn.forwarder.packet.MalformedPacketException;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Packet;
import cairn.forwarder.packet.Scopes;
import cairn.forwarder.packet.Signature;
import cairn.forwarder.packet.Signer;
import cairn.forwarder.packet.Steering;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.packet.TlvReader;
import cairn.forwarder.packet.TlvWriter;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.accounting.Counters;
import cairn.forwarder.util.time.Scheduler;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Signed exchanges between routers: an Interest named {@code /32=cairn/TO/FROM} carries a payload,
 * and its Data the reply.
 *
 * <p>Replays are refused without trusting clocks. A request quotes the number that its receiver
 * drew at start, and has a rising sequence number. A sender that lacks either is told them, and
 * sends again.
 */
final class ControlChannel {
  /** Answers a request. It throws {@link MalformedPacketException} to refuse one. */
  interface Service {
    byte[] serve(int from, TlvReader payload);
  }

  /** Whom a request is for. The order is the wire encoding. */
  enum Port {
    /** Goes over one link, whatever is thought of it. */
    HELLO,
    /** Steered across the domain. */
    MESSAGE,
    /** Goes over one link. */
    PAGES
  }

  private static final List<Port> PORTS = List.of(Port.values());
  private static final int SESSION = 128;
  private static final int PORT = 130;
  private static final int PAYLOAD = 132;
  private static final int LAST_SEQUENCE = 134;
  private static final int MAX_RESYNCS = 2;
  private static final long GRACE_NANOS = 1_000_000_000;

  private record Call(
      int peer, Port port, TlvWriter payload, Consumer<TlvReader> onReply, Runnable onTimeout) {}

  private record Pending(Call call, int resyncs, Scheduler.Scheduled timeout) {}

  private final DomainSettings settings;
  private final SteeringRelay relay;
  private final Scheduler scheduler;
  private final Counters counters;
  private final RandomGenerator random;
  private final Signer signer;
  private final long session;
  private final Map<Port, Service> services = new EnumMap<>(Port.class);
  private final Map<Integer, Peer> peers = new HashMap<>();
  private final Map<Name, Pending> pending = new HashMap<>();

  ControlChannel(
      DomainSettings settings,
      SteeringRelay relay,
      Scheduler scheduler,
      Counters counters,
      RandomGenerator random) {
    this.settings = settings;
    this.relay = relay;
    this.scheduler = scheduler;
    this.counters = counters;
    this.random = random;
    this.signer = settings.key().signer();
    this.session = (random.nextLong() ^ scheduler.wallMillis() << 1) | Long.MIN_VALUE;
  }

  /** Drawn anew for each channel. */
  long session() {
    return session;
  }

  void offer(Port port, Service service) {
    services.put(port, service);
  }

  /** Sends a request once. One of the two callbacks follows, never from within this call. */
  void call(
      int peer, Port port, TlvWriter payload, Consumer<TlvReader> onReply, Runnable onTimeout) {
    send(new Call(peer, port, payload, onReply, onTimeout), 0);
  }

  void close() {
    pending.values().forEach(waiting -> waiting.timeout().cancel());
    pending.clear();
  }

  private void send(Call call, int resyncs) {
    Peer peer = peer(call.peer());
    TlvWriter parameters = new TlvWriter();
    if (peer.session != 0) {
      parameters
          .number(SESSION, peer.session)
          .number(PORT, PORTS.indexOf(call.port()))
          .element(PAYLOAD, call.payload());
    }
    Network network = settings.network();
    // The nonce is signed so that a reply fits only this request, even across a restart.
    TlvWriter replayFields = new TlvWriter();
    if (peer.session == 0) {
      replayFields.header(Tlv.SIGNATURE_NONCE, 8).fixed(random.nextLong(), 8);
    }
    Interest request =
        new InterestBuilder(
                Scopes.CONTROL
                    .append(network.name(call.peer()))
                    .append(network.name(settings.self())))
            .nonce(random.nextInt())
            .parameters(parameters.toBytes())
            .signed(signer, replayFields.number(Tlv.SIGNATURE_SEQ_NUM, ++peer.lastSent).toBytes())
            .build();
    Name name = request.name();
    Scheduler.Scheduled timeout =
        scheduler.schedule(
            patienceFor(call),
            () -> {
              pending.remove(name);
              call.onTimeout().run();
            });
    pending.put(name, new Pending(call, resyncs, timeout));
    transmit(
        request,
        call.peer(),
        call.port() != Port.MESSAGE ? settings.neighbours().get(call.peer()) : null);
  }

  private long patienceFor(Call call) {
    long delay = relay.paths().delayNanos(settings.self(), call.peer());
    if (call.port() != Port.MESSAGE) {
      Network network = settings.network();
      delay =
          IntStream.of(network.linksAt(settings.self()))
              .mapToLong(link -> network.links().get(link).delay().toNanos())
              .max()
              .orElse(0);
    }
    return GRACE_NANOS + 3 * delay;
  }

  private void transmit(Packet packet, int peer, @Nullable Face link) {
    if (link != null) {
      link.send(packet, new LinkHeaders());
    } else if (relay.isLive(peer)) {
      relay.pass(
          packet,
          new LinkHeaders(),
          relay.header(Steering.Kind.CONTROL, peer, Steering.NOBODY, Steering.NOBODY));
    }
  }

  /** Takes a control packet for this router, from a neighbour. False if its signature is wrong. */
  boolean receive(Face face, Packet packet, boolean steered) {
    try {
      Signature signature =
          packet instanceof Data data ? Signature.of(data) : Signature.of((Interest) packet);
      if (signature == null || !signature.isMadeBy(signer)) {
        counters.warn(
            Counter.BAD_SIGNATURE,
            () ->
                "ignored a control message from "
                    + face
                    + " with a wrong signature; do both have the same key?");
        return false;
      } else if (packet instanceof Data data) {
        receiveReply(data);
      } else {
        receiveRequest((Interest) packet, signature, steered ? null : face);
      }
    } catch (MalformedPacketException e) {
      counters.warn(
          Counter.MESSAGES_REFUSED,
          () -> "refused a control message from " + face + ": " + e.getMessage());
    }
    return true;
  }

  private void receiveRequest(Interest request, Signature signature, @Nullable Face link) {
    Name name = request.name();
    int from = name.size() == 4 ? routerAt(name, 2) : Network.NONE;
    TlvReader info = signature.info();
    if (from == Network.NONE
        || routerAt(name, 1) != settings.self()
        || (link != null && link.router() != from)
        || !info.find(Tlv.SIGNATURE_SEQ_NUM)) {
      throw new MalformedPacketException(
          "it is not between the routers that the network file puts here");
    }
    ReplayWindow window = peer(from).window;
    TlvReader fields = new TlvReader(requireNonNull(request.field(Tlv.APPLICATION_PARAMETERS)));
    TlvWriter reply = new TlvWriter();
    boolean isFirstContact = !fields.hasRemaining();
    if (!isFirstContact
        && fields.expect(SESSION).number() == session
        && window.accept(info.numberUpTo(Long.MAX_VALUE))) {
      long port = fields.expect(PORT).numberUpTo(PORTS.size());
      Service service = port < PORTS.size() ? services.get(PORTS.get((int) port)) : null;
      if (service == null) {
        throw new MalformedPacketException("its kind is unknown");
      }
      reply.element(PAYLOAD, service.serve(from, fields.expect(PAYLOAD).children()));
    } else {
      counters.add(Counter.REPLAYED, isFirstContact ? 0 : 1);
      reply.number(SESSION, session).number(LAST_SEQUENCE, window.highest());
    }
    transmit(new DataBuilder(name).content(reply.toBytes()).signedBy(signer).build(), from, link);
  }

  private void receiveReply(Data reply) {
    Pending waiting = pending.get(reply.name());
    if (waiting == null) {
      counters.count(Counter.REPLAYED);
      return;
    }
    TlvReader fields = new TlvReader(reply.content());
    if (fields.next() && fields.type() == PAYLOAD) {
      settle(reply.name(), waiting);
      waiting.call().onReply().accept(fields.children());
    } else if (fields.type() == SESSION && waiting.resyncs() < MAX_RESYNCS) {
      Peer peer = peer(waiting.call().peer());
      peer.session = fields.number();
      peer.lastSent =
          Math.max(peer.lastSent, fields.expect(LAST_SEQUENCE).numberUpTo(Long.MAX_VALUE / 2));
      settle(reply.name(), waiting);
      send(waiting.call(), waiting.resyncs() + 1);
    }
  }

  private void settle(Name name, Pending waiting) {
    pending.remove(name);
    waiting.timeout().cancel();
  }

  private int routerAt(Name name, int index) {
    return settings.network().indexOf(name.at(index).text());
  }

  private Peer peer(int router) {
    return peers.computeIfAbsent(router, key -> new Peer());
  }

  private static final class Peer {
    final ReplayWindow window = new ReplayWindow();
    long session;
    long lastSent;
  }
}
