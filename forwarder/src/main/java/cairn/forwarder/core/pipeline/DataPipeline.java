package cairn.forwarder.core.pipeline;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.plugin.hosting.HostedDelivery;
import cairn.forwarder.core.plugin.hosting.HostedStrategy;
import cairn.forwarder.core.table.InRecord;
import cairn.forwarder.core.table.Leg;
import cairn.forwarder.core.table.OutRecord;
import cairn.forwarder.core.table.PitEntry;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.LinkHeaders;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.util.accounting.Counter;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A Data from its arrival to the requests that wait for it, and to the store if its strategy says
 * so.
 */
final class DataPipeline {
  private static final Set<Leg> SENT_BY_FIB = EnumSet.of(Leg.FIB);
  private static final Set<Leg> STEERED = EnumSet.of(Leg.CACHE, Leg.PEER, Leg.EGRESS);
  private static final Set<Leg> COPIES = EnumSet.of(Leg.COPY);

  private final ForwarderContext tables;
  private final Downstream downstream;
  private final UpstreamFeedback feedback;

  DataPipeline(ForwarderContext tables, Downstream downstream, UpstreamFeedback feedback) {
    this.tables = tables;
    this.downstream = downstream;
    this.feedback = feedback;
  }

  /** Returns how long ago its Interest was sent to that face, in nanoseconds, or else -1. */
  @CanIgnoreReturnValue
  long receive(Face face, Data data, LinkHeaders headers) {
    PitEntry first = tables.pit().takeMatches(data, headers.ageMillis, SENT_BY_FIB);
    if (tables.rules().hasPlugins()) {
      feedback.onData(first, face, data, headers);
    }
    satisfy(first, face, data, headers);
    OutRecord sent = first == null ? null : first.outTo(face);
    return sent == null ? -1 : tables.clock().now() - sent.sentAt();
  }

  /** Takes the answer to a steered Interest, or else a copy for the store. */
  void receiveSteered(Data data, LinkHeaders headers, boolean isAnswer) {
    satisfy(
        tables.pit().takeMatches(data, headers.ageMillis, isAnswer ? STEERED : COPIES),
        null,
        data,
        headers);
  }

  private void satisfy(
      @Nullable PitEntry first, @Nullable Face from, Data data, LinkHeaders headers) {
    HostedStrategy strategy = tables.strategies().strategyFor(data.name());
    if (first == null) {
      tables.counters().count(Counter.UNSOLICITED_DATA);
      if (strategy != null
          && from != null
          && tables.strategies().gate().admitsUnsolicitedFrom(from)) {
        strategy.storeUnsolicited(data, headers);
      }
      return;
    }
    HostedDelivery delivery = strategy == null ? null : strategy.begin(data, headers, first);
    Set<Face> answered = first.nextMatch() == null ? null : new HashSet<>();
    long now = tables.clock().now();
    for (PitEntry entry = first; entry != null; entry = entry.nextMatch()) {
      for (InRecord request = entry.firstIn(); request != null; request = request.next()) {
        if (request.expiresAt() <= now || !isOwed(request, from, answered)) {
          continue;
        }
        LinkHeaders onward = onwardHeaders(request, from, headers);
        onward.announcement = announcementFor(request, entry, data);
        if (strategy != null && delivery != null && !request.isLeavingDomain()) {
          onward.marks = strategy.ask(delivery, request);
          onward.marksTag = strategy.marksTag();
        }
        // A requester that has left still counts for the store.
        if (entry.leg() != Leg.COPY && !request.face().isClosed()) {
          downstream.answer(request, data, onward);
        }
      }
    }
    if (strategy != null && delivery != null) {
      strategy.finish(delivery);
    }
  }

  /**
   * Data does not go back where it came from, nor twice to a face unless tokens tell the requests
   * apart.
   */
  private static boolean isOwed(
      InRecord request, @Nullable Face from, @Nullable Set<Face> answered) {
    return request.steering() != null
        || (!request.face().equals(from)
            && (answered == null
                || request.headers().pitToken != null
                || answered.add(request.face())));
  }

  /** A header cannot be split over fragments, so one that does not fit is left out. */
  private static byte @Nullable [] announcementFor(InRecord request, PitEntry entry, Data data) {
    byte[] offered = entry.announcement();
    return offered != null
            && request.seeksRoute()
            && offered.length
                <= Math.min(request.face().mtu() / 2, Tlv.MAX_PACKET_SIZE - data.size())
        ? offered
        : null;
  }

  private static LinkHeaders onwardHeaders(
      InRecord request, @Nullable Face from, LinkHeaders arrived) {
    LinkHeaders onward = new LinkHeaders();
    onward.congestionMark = arrived.congestionMark;
    onward.ageMillis = arrived.ageMillis;
    onward.incomingFaceId = from == null ? 0 : from.id();
    onward.noCache = arrived.noCache && request.face().isNeighbour();
    return onward;
  }
}
