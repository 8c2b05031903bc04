package cairn.forwarder.core.pipeline;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.table.InRecord;
import cairn.forwarder.domain.SteeringRelay;
import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.LinkHeaders;
import cairn.forwarder.packet.NackReason;
import cairn.forwarder.packet.Packet;
import cairn.forwarder.packet.Scopes;
import cairn.forwarder.packet.Steering;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.accounting.Counters;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Sends Data and Nacks to whoever asked: a face, or a router of the domain. */
final class Downstream {
  private final Counters counters;
  private final BiConsumer<Packet, LinkHeaders> steeredReplies;
  private @Nullable SteeringRelay relay;

  /** A steered reply goes to {@code steeredReplies}, as it may be for this router itself. */
  Downstream(ForwarderContext tables, BiConsumer<Packet, LinkHeaders> steeredReplies) {
    this.steeredReplies = steeredReplies;
    this.counters = tables.counters();
  }

  @Nullable SteeringRelay relay() {
    return relay;
  }

  void setRelay(@Nullable SteeringRelay value) {
    relay = value;
  }

  int self() {
    return relay == null ? Network.NONE : relay.self();
  }

  void answer(InRecord request, Data data, LinkHeaders headers) {
    Steering steering = request.steering();
    if (steering != null) {
      counters.count(Counter.OUT_DATA);
      reply(data, headers, steering, Steering.NOBODY, steering.copyTo());
    } else if (!request.face().isLocal() && Scopes.LOCALHOST.isPrefixOf(data.name())) {
      counters.count(Counter.OUT_OF_SCOPE);
    } else {
      counters.count(Counter.OUT_DATA);
      headers.pitToken = request.headers().pitToken;
      request.face().send(data, headers);
    }
  }

  /** A Nack makes no sense on a multi-access face, where it is left unsent. */
  void nack(InRecord request, int reason) {
    Steering steering = request.steering();
    if (steering != null) {
      nackSteered(request.asArrived(), steering, reason);
    } else if (!request.face().spec().isMultiAccess()) {
      LinkHeaders headers = nackHeaders(reason);
      headers.pitToken = request.headers().pitToken;
      request.face().send(request.asArrived(), headers);
    }
  }

  /** Passes on a producer's Nack, which is an answer and no failure of steering. */
  void passNack(InRecord request, int reason) {
    Steering steering = request.steering();
    if (steering == null) {
      nack(request, reason);
    } else {
      reply(request.asArrived(), nackHeaders(reason), steering, self(), Steering.NOBODY);
    }
  }

  void nackSteered(Interest interest, Steering arrivedBy, int reason) {
    reply(interest, nackHeaders(reason), arrivedBy, Steering.NOBODY, Steering.NOBODY);
  }

  /** Returns an Interest whose header means nothing here to the neighbour, which can read it. */
  void bounce(Face face, Interest interest, Steering arrivedBy) {
    LinkHeaders headers = nackHeaders(NackReason.NO_ROUTE);
    headers.steering = arrivedBy.reply(Steering.MAX_HOPS);
    face.send(interest, headers);
  }

  private LinkHeaders nackHeaders(int reason) {
    counters.count(Counter.OUT_NACKS);
    LinkHeaders headers = new LinkHeaders();
    headers.nackReason = reason;
    return headers;
  }

  private void reply(
      Packet packet, LinkHeaders headers, Steering arrivedBy, int nackedAt, int copyTo) {
    // The request may date from before a reload changed the network.
    if (relay != null && relay.understands(arrivedBy)) {
      headers.steering = relay.header(Steering.Kind.REPLY, arrivedBy.replyTo(), nackedAt, copyTo);
      steeredReplies.accept(packet, headers);
    }
  }
}
