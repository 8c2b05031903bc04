package cairn.forwarder.domain.messaging;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.link.LinkHeaders;
import cairn.forwarder.core.link.Steering;
import cairn.forwarder.domain.steering.SteeringRelay;
import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.MalformedPacketException;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Packet;
import cairn.forwarder.packet.Scopes;
import cairn.forwarder.packet.Signature;
import cairn.forwarder.packet.Signer;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.packet.TlvReader;
import cairn.forwarder.packet.TlvWriter;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.accounting.Counters;
import cairn.forwarder.util.time.Scheduler;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Carries signed requests and replies between routers. A request is an Interest named {@code
 * /32=cairn/TO/FROM} with a payload, and the reply is its Data.
 *
 * <p>Replayed requests are refused without relying on clocks. Each channel draws a random session
 * number when it starts. A request must quote the receiver's session, and have a sequence number
 * that the receiver has not seen. If it does not, the receiver replies with the right numbers and
 * the sender tries again, which is also how two routers first meet.
 */
public final class ControlChannel {
  /** Answers the requests on one port. It throws {@link MalformedPacketException} to refuse one. */
  public interface Service {
    byte[] serve(int from, TlvReader payload);
  }

  /** The service that a request is for. A port gets a new number when its payload changes form. */
  public enum Port {
    /** A strategy's message, which is steered across the domain. */
    MESSAGE(1),
    /** A hello, which crosses one link whether or not that link is thought to be up. */
    HELLO(3),
    /** A batch of LSAs, which crosses one link. */
    LSAS(4),
    /** An order of a command that acts on the whole domain, which is steered across it. */
    ORDER(5),
    /** A batch of purges, which crosses one link. */
    PURGES(6);

    private final int number;

    Port(int number) {
      this.number = number;
    }

    private boolean isSteered() {
      return this == MESSAGE || this == ORDER;
    }
  }

  /** What became of a received packet. */
  public enum Receipt {
    HANDLED,
    /** It is signed with none of this router's keys. */
    WRONG_KEY,
    /** The sender does not know this router's session yet, or the request is a replay. */
    OUT_OF_SESSION,
    /** The request is for a port that this release of Cairn does not have. */
    UNKNOWN_PORT
  }

  private static final int SESSION = 128;
  private static final int PORT = 130;
  private static final int PAYLOAD = 132;
  private static final int LAST_SEQUENCE = 134;
  private static final int MAX_RESYNCS = 2;
  private static final long GRACE_NANOS = 1_000_000_000;

  private record Call(
      int peer,
      Port port,
      Supplier<TlvWriter> payload,
      Consumer<TlvReader> onReply,
      Runnable onTimeout) {}

  private record Pending(Call call, int resyncs, Scheduler.Scheduled timeout) {}

  private final LocalRouter local;
  private final SteeringRelay relay;
  private final Scheduler scheduler;
  private final Counters counters;
  private final RandomGenerator random;

  private final long session;
  private final Map<Long, Service> services = new HashMap<>();
  private final Map<Integer, Peer> peers = new HashMap<>();
  private final Map<Name, Pending> pending = new HashMap<>();

  private List<Signer> signers = List.of();

  public ControlChannel(
      LocalRouter local,
      List<DomainKey> keys,
      SteeringRelay relay,
      Scheduler scheduler,
      Counters counters,
      RandomGenerator random) {
    this.local = local;
    this.relay = relay;
    this.scheduler = scheduler;
    this.counters = counters;
    this.random = random;
    setKeys(keys);
    this.session = (random.nextLong() ^ scheduler.wallMillis() << 1) | Long.MIN_VALUE;
  }

  public long session() {
    return session;
  }

  /** From now on, signs with the first of these keys and accepts any of them. */
  public void setKeys(List<DomainKey> keys) {
    signers = keys.stream().map(DomainKey::signer).toList();
  }

  public void listen(Port port, Service service) {
    services.put((long) port.number, service);
  }

  /**
   * Sends a request. Exactly one of the two callbacks runs later, never from within this call.
   *
   * @param payload is asked again if the request must be repeated with the peer's session
   */
  public void call(
      int peer,
      Port port,
      Supplier<TlvWriter> payload,
      Consumer<TlvReader> onReply,
      Runnable onTimeout) {
    send(new Call(peer, port, payload, onReply, onTimeout), 0);
  }

  public void close() {
    pending.values().forEach(waiting -> waiting.timeout().cancel());
    pending.clear();
  }

  private void send(Call call, int resyncs) {
    Peer peer = peer(call.peer());
    TlvWriter parameters = new TlvWriter();
    if (peer.session != 0) {
      parameters
          .number(SESSION, peer.session)
          .number(PORT, call.port().number)
          .element(PAYLOAD, call.payload().get());
    }
    // A first request has a signed nonce, so that a reply from before a restart cannot match it.
    TlvWriter replayFields = new TlvWriter();
    if (peer.session == 0) {
      replayFields.header(Tlv.SIGNATURE_NONCE, 8).fixed(random.nextLong(), 8);
    }
    Interest request =
        new InterestBuilder(
                Scopes.CONTROL.append(local.network().name(call.peer())).append(local.name()))
            .nonce(random.nextInt())
            .parameters(parameters.toBytes())
            .signed(
                signers.get(0),
                replayFields.number(Tlv.SIGNATURE_SEQ_NUM, ++peer.lastSent).toBytes())
            .build();
    Name name = request.name();
    Scheduler.Scheduled timeout =
        scheduler.schedule(
            timeoutOf(call),
            () -> {
              pending.remove(name);
              call.onTimeout().run();
            });
    pending.put(name, new Pending(call, resyncs, timeout));
    transmit(
        request, call.peer(), call.port().isSteered() ? null : local.neighbours().get(call.peer()));
  }

  private long timeoutOf(Call call) {
    Network network = local.network();
    long delay =
        call.port().isSteered()
            ? relay.paths().delayNanos(local.self(), call.peer())
            : IntStream.of(network.linksAt(local.self()))
                .mapToLong(link -> network.links().get(link).delay().toNanos())
                .max()
                .orElse(0);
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

  /** Takes a control packet for this router that has arrived on a neighbour's face. */
  public Receipt receive(Face face, Packet packet, boolean isSteered) {
    try {
      Signature signature =
          packet instanceof Data data ? Signature.of(data) : Signature.of((Interest) packet);
      if (signature == null || signers.stream().noneMatch(signature::isMadeBy)) {
        counters.warn(
            Counter.BAD_SIGNATURE,
            () ->
                "ignored a control message from "
                    + face
                    + " with a wrong signature; do both have the same key?");
        return Receipt.WRONG_KEY;
      } else if (packet instanceof Data data) {
        receiveReply(data);
      } else {
        return receiveRequest((Interest) packet, signature, isSteered ? null : face);
      }
    } catch (MalformedPacketException e) {
      counters.warn(
          Counter.MESSAGES_REFUSED,
          () -> "refused a control message from " + face + ": " + e.getMessage());
    }
    return Receipt.HANDLED;
  }

  private Receipt receiveRequest(Interest request, Signature signature, @Nullable Face link) {
    Name name = request.name();
    int from = name.size() == 4 ? routerAt(name, 2) : Network.NONE;
    TlvReader info = signature.info();
    if (from == Network.NONE
        || routerAt(name, 1) != local.self()
        || (link != null && link.router() != from)
        || !info.find(Tlv.SIGNATURE_SEQ_NUM)) {
      throw new MalformedPacketException(
          "its sender and receiver are not the routers that the network file puts on this link");
    }
    ReplayWindow window = peer(from).window;
    TlvReader fields = new TlvReader(requireNonNull(request.field(Tlv.APPLICATION_PARAMETERS)));
    TlvWriter reply = new TlvWriter();
    boolean isFirstContact = !fields.hasRemaining();
    boolean isInSession =
        !isFirstContact
            && fields.expect(SESSION).number() == session
            && window.accept(info.numberUpTo(Long.MAX_VALUE));
    if (isInSession) {
      Service service = services.get(fields.expect(PORT).number());
      if (service == null) {
        counters.count(Counter.MESSAGES_REFUSED);
        return Receipt.UNKNOWN_PORT;
      }
      reply.element(PAYLOAD, service.serve(from, fields.expect(PAYLOAD).children()));
    } else {
      counters.add(Counter.REPLAYED, isFirstContact ? 0 : 1);
      reply.number(SESSION, session).number(LAST_SEQUENCE, window.highest());
    }
    transmit(
        new DataBuilder(name).content(reply.toBytes()).signedBy(signers.get(0)).build(),
        from,
        link);
    return isInSession ? Receipt.HANDLED : Receipt.OUT_OF_SESSION;
  }

  private void receiveReply(Data reply) {
    Pending waiting = pending.get(reply.name());
    if (waiting == null) {
      counters.count(Counter.REPLAYED);
      return;
    }
    TlvReader fields = new TlvReader(reply.content());
    if (fields.next() && fields.type() == PAYLOAD) {
      complete(reply.name(), waiting);
      waiting.call().onReply().accept(fields.children());
    } else if (fields.type() == SESSION && waiting.resyncs() < MAX_RESYNCS) {
      Peer peer = peer(waiting.call().peer());
      peer.session = fields.number();
      peer.lastSent =
          Math.max(peer.lastSent, fields.expect(LAST_SEQUENCE).numberUpTo(Long.MAX_VALUE / 2));
      complete(reply.name(), waiting);
      send(waiting.call(), waiting.resyncs() + 1);
    }
  }

  private void complete(Name name, Pending waiting) {
    pending.remove(name);
    waiting.timeout().cancel();
  }

  private int routerAt(Name name, int index) {
    return local.network().indexOf(name.at(index).text());
  }

  private Peer peer(int router) {
    return peers.computeIfAbsent(router, key -> new Peer());
  }

  /** The numbers of the exchange with one other router. Its session is 0 until it is known. */
  private static final class Peer {
    final ReplayWindow window = new ReplayWindow();
    long session;
    long lastSent;
  }
}
