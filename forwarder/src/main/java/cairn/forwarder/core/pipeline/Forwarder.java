package cairn.forwarder.core.pipeline;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.face.PacketReceiver;
import cairn.forwarder.domain.DomainAgent;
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
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Where packets enter the router: control packets and steered ones are sorted out, the rest go to
 * their pipeline.
 */
public final class Forwarder implements PacketReceiver {
  private final Counters counters;
  private final InterestPipeline interests;
  private final DataPipeline data;
  private final NackPipeline nacks;
  private final Downstream downstream;
  private final FibForwarding byFib;
  private final Steerer steerer;
  private @Nullable DomainAgent member;

  public Forwarder(ForwarderContext tables) {
    counters = tables.counters();
    downstream = new Downstream(tables, this::receiveReply);
    byFib = new FibForwarding(tables, downstream);
    steerer = new Steerer(tables, downstream, byFib);
    interests = new InterestPipeline(tables, downstream, byFib, steerer);
    data = new DataPipeline(tables, downstream, new UpstreamFeedback(tables, byFib));
    nacks = new NackPipeline(tables, byFib, steerer);
    tables.strategies().prefetches().setSender(new PrefetchPipeline(tables, steerer));
    Resender resender = new Resender(tables, byFib);
    tables.fib().onChange(resender::onRoutesChanged);
    tables.faces().addListener(resender::onFaceEvent);
  }

  public void setMember(@Nullable DomainAgent value) {
    member = value;
    steerer.setMember(value);
    byFib.setNeighbours(value == null ? Map.of() : value.settings().neighbours());
    downstream.setRelay(value == null ? null : value.relay());
    onPathsChanged();
  }

  /** What was steered may have been lost with whatever failed, so it is sent again by the FIB. */
  public void onPathsChanged() {
    steerer.fallBackAll();
  }

  @Override
  public void receive(Face face, Packet packet, LinkHeaders headers) {
    if (Scopes.CONTROL.isPrefixOf(packet.name())) {
      receiveControl(face, packet, headers);
      return;
    }
    counters.count(
        packet instanceof Data
            ? Counter.IN_DATA
            : headers.isNack() ? Counter.IN_NACKS : Counter.IN_INTERESTS);
    if (!face.isLocal() && Scopes.LOCALHOST.isPrefixOf(packet.name())) {
      counters.count(Counter.OUT_OF_SCOPE);
    } else if (headers.steering != null) {
      receiveSteered(face, packet, headers, headers.steering);
    } else if (packet instanceof Data arrived) {
      receiveData(face, arrived, headers);
    } else if (headers.isNack()) {
      nacks.receive(face, (Interest) packet, headers.nackReason);
    } else {
      interests.receive(face, (Interest) packet, headers);
    }
  }

  private void receiveData(Face face, Data arrived, LinkHeaders headers) {
    long roundTrip = data.receive(face, arrived, headers);
    if (member != null && roundTrip >= 0 && face.router() == Network.NONE) {
      member.onAnswer(arrived.name(), roundTrip);
    }
  }

  private void receiveControl(Face face, Packet packet, LinkHeaders headers) {
    Steering steering = headers.steering;
    if (member == null || face.router() == Network.NONE) {
      counters.count(Counter.UNTRUSTED_FIELDS);
    } else if (headers.isNack()) {
      counters.count(Counter.UNSOLICITED_NACKS);
    } else if (steering != null && !member.relay().understands(steering)) {
      counters.count(Counter.FOREIGN_DOMAIN);
    } else if (steering == null || steering.target() == member.relay().self()) {
      member.receive(face, packet, steering != null);
    } else {
      member.relay().pass(packet, headers, steering);
    }
  }

  private void receiveSteered(Face face, Packet packet, LinkHeaders headers, Steering steering) {
    boolean isRequest = packet instanceof Interest && !headers.isNack();
    SteeringRelay relay = member == null ? null : member.relay();
    if (relay == null || face.router() == Network.NONE || !relay.understands(steering)) {
      counters.warn(
          Counter.FOREIGN_DOMAIN,
          () ->
              "a steered packet came from "
                  + face
                  + ", whose network file differs from this router's");
      if (isRequest) {
        downstream.bounce(face, (Interest) packet, steering);
      }
    } else if (!isWellFormed(steering, isRequest) || !Scopes.isContent(packet.name())) {
      face.refuse(Counter.MALFORMED, "its steering header does not fit it");
    } else if (!isRequest) {
      receiveReply(packet, headers);
    } else if (steering.target() != relay.self()) {
      steerer.passOn(relay, (Interest) packet, headers, steering);
    } else if (steering.kind() == Steering.Kind.TO_EGRESS
        && steerer.hasLeft(requireNonNull(member).origins(), packet.name())) {
      // Sent on from here, it could come to wait on the cache that waits on it.
      downstream.nackSteered((Interest) packet, steering, NackReason.NO_ROUTE);
    } else {
      interests.receive(face, (Interest) packet, headers);
    }
  }

  private static boolean isWellFormed(Steering steering, boolean isRequest) {
    return switch (steering.kind()) {
      case TO_CACHE, TO_PEER, TO_EGRESS -> isRequest && steering.replyTo() != Steering.NOBODY;
      case REPLY -> !isRequest;
      case CONTROL -> false;
    };
  }

  /** A steered Data or Nack, from a neighbour or from this router itself. */
  private void receiveReply(Packet packet, LinkHeaders headers) {
    SteeringRelay relay = requireNonNull(member).relay();
    Steering steering = requireNonNull(headers.steering);
    boolean isTarget = steering.target() == relay.self();
    if (packet instanceof Data arrived) {
      relay.spread(arrived, headers, steering);
      if (isTarget || steering.copyTo() == relay.self()) {
        data.receiveSteered(arrived, headers, isTarget);
      }
    } else if (isTarget) {
      nacks.receiveSteered((Interest) packet, steering, headers.nackReason);
    } else {
      relay.pass(packet, headers, steering);
    }
  }
}
