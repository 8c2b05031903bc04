package cairn.forwarder.core.pipeline;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.link.LinkHeaders;
import cairn.forwarder.core.link.Steering;
import cairn.forwarder.core.table.ConsumerRequests;
import cairn.forwarder.core.table.InRecord;
import cairn.forwarder.core.table.Outcome;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.NackReason;
import cairn.forwarder.packet.Packet;
import cairn.forwarder.packet.Scopes;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.accounting.Counters;
import org.jspecify.annotations.Nullable;

/**
 * The outgoing Data and Nack pipelines. An answer goes to the face that the request came from, or
 * through the {@link Redirector} if another router redirected the request here.
 */
public final class Responder {
  @Nullable Redirector redirector;
  private final Counters counters;
  private final ConsumerRequests consumerRequests;

  Responder(Counters counters, ConsumerRequests consumerRequests) {
    this.consumerRequests = consumerRequests;
    this.counters = counters;
  }

  public boolean canAnswer(InRecord request) {
    Steering steering = request.steering();
    return !request.face().isClosed()
        && (steering == null || (redirector != null && redirector.canAnswer(steering)));
  }

  void onOutgoingData(InRecord request, Data data, LinkHeaders headers) {
    if (request.face().isLocal()
        ? Scopes.isAnothersListing(data.name(), request.interest().name())
        : Scopes.LOCALHOST.isPrefixOf(data.name())) {
      counters.count(Counter.OUT_OF_SCOPE);
    } else {
      counters.count(Counter.OUT_DATA);
      send(request, data, headers, /* isUpstreamNack= */ false);
    }
  }

  /** Tells the requester that this router could not send its Interest on. */
  public void onOutgoingNack(InRecord request, int reason) {
    nack(request, reason, /* isUpstreamNack= */ false);
  }

  /** Passes on a Nack that came from upstream. */
  public void passNack(InRecord request, int reason) {
    nack(request, reason, /* isUpstreamNack= */ true);
  }

  /**
   * Refuses a packet whose steering header means nothing to this router. An Interest goes back with
   * a Nack to the adjacent router, which understands the header.
   */
  public void refuseRedirected(
      Face ingress, Packet packet, LinkHeaders headers, Steering steering) {
    counters.warn(
        Counter.FOREIGN_DOMAIN,
        () ->
            "a steered packet came from "
                + ingress
                + ", whose network file differs from this router's");
    if (packet instanceof Interest && !headers.isNack()) {
      LinkHeaders nack = newNack(NackReason.NO_ROUTE);
      nack.steering = steering.reply(Steering.MAX_HOPS);
      ingress.send(packet, nack);
    }
  }

  /** Counts a Nack that is about to be sent, and returns its headers. */
  public LinkHeaders newNack(int reason) {
    counters.count(Counter.OUT_NACKS);
    LinkHeaders headers = new LinkHeaders();
    headers.nackReason = reason;
    return headers;
  }

  /** As in NFD, no Nack is sent on a multi-access face, where another router may yet answer. */
  private void nack(InRecord request, int reason, boolean isUpstreamNack) {
    consumerRequests.end(request, Outcome.NACK, null);
    if (!request.face().spec().isMultiAccess()) {
      send(request, request.asArrived(), newNack(reason), isUpstreamNack);
    }
  }

  private void send(InRecord request, Packet packet, LinkHeaders headers, boolean isUpstreamNack) {
    Steering steering = request.steering();
    if (steering == null) {
      headers.pitToken = request.headers().pitToken;
      request.face().send(packet, headers);
    } else if (redirector != null && redirector.canAnswer(steering)) {
      redirector.answer(steering, packet, headers, isUpstreamNack);
    }
  }
}
