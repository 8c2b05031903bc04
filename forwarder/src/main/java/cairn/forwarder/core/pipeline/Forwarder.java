package cairn.forwarder.core.pipeline;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.face.PacketReceiver;
import cairn.forwarder.core.link.LinkHeaders;
import cairn.forwarder.core.link.Steering;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.Packet;
import cairn.forwarder.packet.Scopes;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.accounting.Counters;
import org.jspecify.annotations.Nullable;

/**
 * Takes each packet from the faces and hands it to its pipeline. Start reading here. The stages are
 * named as in NFD:
 *
 * <ul>
 *   <li>An Interest goes through {@link InterestPipeline} to the Content Store, and on a miss
 *       through {@link FibForwarding} to the PIT and a next hop.
 *   <li>A Data goes through {@link DataPipeline} to the requests that wait for it and to the store.
 *   <li>A Nack goes through {@link NackPipeline} to the forwarding strategy.
 *   <li>Every Data and Nack for a requester leaves through {@link Responder}.
 * </ul>
 *
 * <p>If the router has a {@link Redirector}, that may send a miss elsewhere.
 */
public final class Forwarder implements PacketReceiver {
  private final ForwarderContext context;
  private final Counters counters;
  private final Responder responder;
  private final FibForwarding fibForwarding;
  private final InterestPipeline interests;
  private final DataPipeline data;
  private final NackPipeline nacks;
  private @Nullable Redirector redirector;

  public Forwarder(ForwarderContext context) {
    this.context = context;
    counters = context.counters();
    responder = new Responder(counters, context.pit().consumerRequests());
    fibForwarding = new FibForwarding(context, responder);
    interests = new InterestPipeline(context, responder, fibForwarding);
    data = new DataPipeline(context, responder, new UpstreamFeedback(context, fibForwarding));
    nacks = new NackPipeline(context, fibForwarding);
    context.strategies().prefetches().setSender(new PrefetchPipeline(context, interests));
    Resender resender = new Resender(context, fibForwarding);
    context.fib().onChange(resender::onRoutesChanged);
    context.faces().addListener(resender::onFaceEvent);
  }

  public void setRedirector(@Nullable Redirector value) {
    redirector = value;
    responder.redirector = value;
    fibForwarding.redirector = value;
    interests.redirector = value;
    data.redirector = value;
  }

  @Override
  public void receive(Face ingress, Packet packet, LinkHeaders headers) {
    if (Scopes.CONTROL.isPrefixOf(packet.name())) {
      onControlPacket(ingress, packet, headers);
      return;
    }
    counters.count(
        packet instanceof Data
            ? Counter.IN_DATA
            : headers.isNack() ? Counter.IN_NACKS : Counter.IN_INTERESTS);
    if (isOutOfScope(ingress, packet)) {
      counters.count(Counter.OUT_OF_SCOPE);
    } else if (headers.steering != null) {
      onRedirectedPacket(ingress, packet, headers, headers.steering);
    } else if (packet instanceof Data arrived) {
      data.onIncomingData(ingress, arrived, headers);
    } else if (headers.isNack()) {
      nacks.onIncomingNack(ingress, (Interest) packet, headers.nackReason);
    } else {
      interests.onIncomingInterest(ingress, (Interest) packet, headers);
    }
  }

  private void onControlPacket(Face ingress, Packet packet, LinkHeaders headers) {
    if (redirector == null) {
      counters.count(Counter.UNTRUSTED_FIELDS);
    } else {
      redirector.onControlPacket(ingress, packet, headers);
    }
  }

  private void onRedirectedPacket(
      Face ingress, Packet packet, LinkHeaders headers, Steering steering) {
    if (redirector == null) {
      responder.refuseRedirected(ingress, packet, headers, steering);
    } else {
      redirector.onRedirectedPacket(ingress, packet, headers, steering);
    }
  }

  public ForwarderContext context() {
    return context;
  }

  public InterestPipeline interests() {
    return interests;
  }

  public FibForwarding fibForwarding() {
    return fibForwarding;
  }

  public DataPipeline data() {
    return data;
  }

  public Responder responder() {
    return responder;
  }

  /** Other hosts may not use /localhost, and applications may not forge management's replies. */
  private static boolean isOutOfScope(Face ingress, Packet packet) {
    if (!ingress.isLocal()) {
      return Scopes.LOCALHOST.isPrefixOf(packet.name());
    }
    return packet instanceof Data
        && !ingress.spec().isOperator()
        && Scopes.isManagement(packet.name());
  }
}
