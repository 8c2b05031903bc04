package cairn.forwarder.core.pipeline;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.link.LinkHeaders;
import cairn.forwarder.core.plugin.hosting.HostedDelivery;
import cairn.forwarder.core.plugin.hosting.HostedStrategy;
import cairn.forwarder.core.table.ConsumerRequests;
import cairn.forwarder.core.table.InRecord;
import cairn.forwarder.core.table.OutRecord;
import cairn.forwarder.core.table.Outcome;
import cairn.forwarder.core.table.PitEntry;
import cairn.forwarder.core.table.PitEntry.Kind;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.util.accounting.Counter;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A Data's way from its arrival to the requests that wait for it. The caching strategy is asked
 * once for each of those requests, and the Data is stored if it says yes for any.
 */
public final class DataPipeline {
  private static final Set<Kind> SENT_BY_FIB = EnumSet.of(Kind.FIB);

  @Nullable Redirector redirector;
  private final ForwarderContext context;
  private final ConsumerRequests consumerRequests;
  private final Responder responder;
  private final UpstreamFeedback feedback;

  DataPipeline(ForwarderContext context, Responder responder, UpstreamFeedback feedback) {
    this.context = context;
    this.consumerRequests = context.pit().consumerRequests();
    this.responder = responder;
    this.feedback = feedback;
  }

  void onIncomingData(Face ingress, Data data, LinkHeaders headers) {
    PitEntry matches = context.pit().takeMatches(data, headers.ageMillis, SENT_BY_FIB);
    if (context.rules().hasPlugins()) {
      feedback.onData(matches, ingress, data, headers);
    }
    if (matches == null) {
      onDataUnsolicited(ingress, data, headers);
      return;
    }
    satisfy(matches, ingress, data, headers);
    OutRecord sent = matches.outTo(ingress);
    if (redirector != null && sent != null) {
      redirector.onRoundTrip(ingress, data.name(), context.clock().now() - sent.sentAt());
    }
  }

  /** Takes a Data that the redirector has received for PIT entries of these kinds. */
  public void onRedirectedData(Data data, LinkHeaders headers, Set<Kind> kinds) {
    PitEntry matches = context.pit().takeMatches(data, headers.ageMillis, kinds);
    if (matches == null) {
      context.counters().count(Counter.UNSOLICITED_DATA);
    } else {
      satisfy(matches, null, data, headers);
    }
  }

  private void onDataUnsolicited(Face ingress, Data data, LinkHeaders headers) {
    context.counters().count(Counter.UNSOLICITED_DATA);
    HostedStrategy strategy = context.strategies().strategyFor(data.name());
    if (strategy != null && context.strategies().gate().admitsUnsolicitedFrom(ingress)) {
      strategy.storeUnsolicited(data, headers);
    }
  }

  /**
   * Answers each request in the chain of matching entries. Redirected Data has no ingress. The Data
   * counts as fetched for the first request of an entry, and the others as having joined that one.
   */
  private void satisfy(PitEntry matches, @Nullable Face ingress, Data data, LinkHeaders headers) {
    HostedStrategy strategy = context.strategies().strategyFor(data.name());
    HostedDelivery delivery = strategy == null ? null : strategy.begin(data, headers, matches);
    Set<Face> answered = matches.nextMatch() == null ? null : new HashSet<>();
    long now = context.clock().now();
    for (PitEntry entry = matches; entry != null; entry = entry.nextMatch()) {
      Outcome next = outcomeOf(headers);
      for (InRecord request = entry.firstIn(); request != null; request = request.next()) {
        if (request.expiresAt() <= now || isFrom(ingress, request)) {
          consumerRequests.timeOut(request);
          continue;
        }
        Outcome outcome = next;
        next = Outcome.JOINED;
        consumerRequests.end(request, outcome, data);
        if (!needsAnswer(request, answered)) {
          continue;
        }
        boolean isToNeighbour = request.face().isNeighbour();
        LinkHeaders onward = headers.forOnwardData(isToNeighbour);
        onward.fromStore = isToNeighbour && outcome == Outcome.DOMAIN_HIT;
        onward.joined = isToNeighbour && outcome == Outcome.JOINED;
        onward.incomingFaceId = ingress == null ? 0 : ingress.id();
        onward.announcement = announcementFor(request, entry, data);
        // The strategy is asked even about a requester that has left.
        if (strategy != null && delivery != null && !request.bypassesStore()) {
          onward.marks = strategy.ask(delivery, request);
          onward.marksTag = strategy.marksTag();
        }
        if (entry.kind() != Kind.COPY && !request.face().isClosed()) {
          responder.onOutgoingData(request, data, onward);
        }
      }
    }
    if (strategy != null && delivery != null) {
      strategy.finish(delivery);
    }
  }

  /** Only neighbours may set these headers, so all other Data counts as a producer's. */
  private static Outcome outcomeOf(LinkHeaders headers) {
    if (headers.joined) {
      return Outcome.JOINED;
    }
    return headers.fromStore ? Outcome.DOMAIN_HIT : Outcome.ORIGIN;
  }

  /** Data does not go back to the face that it came from, unless it is redirected there. */
  private static boolean isFrom(@Nullable Face ingress, InRecord request) {
    return request.steering() == null && request.face().equals(ingress);
  }

  /** Data does not go to one face twice, unless PIT tokens or steering tell the requests apart. */
  private static boolean needsAnswer(InRecord request, @Nullable Set<Face> answered) {
    return request.steering() != null
        || answered == null
        || request.headers().pitToken != null
        || answered.add(request.face());
  }

  /** A header cannot be split over fragments, so an announcement that is too large is left out. */
  private static byte @Nullable [] announcementFor(InRecord request, PitEntry entry, Data data) {
    byte[] offered = entry.announcement();
    return offered != null
            && request.seeksRoute()
            && offered.length
                <= Math.min(request.face().link().mtu() / 2, Tlv.MAX_PACKET_SIZE - data.size())
        ? offered
        : null;
  }
}
