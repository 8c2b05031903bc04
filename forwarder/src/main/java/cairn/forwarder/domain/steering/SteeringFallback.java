package cairn.forwarder.domain.steering;

import cairn.forwarder.caching.Route;
import cairn.forwarder.core.link.Steering;
import cairn.forwarder.core.pipeline.Forwarder;
import cairn.forwarder.core.pipeline.ForwarderContext;
import cairn.forwarder.core.table.InRecord;
import cairn.forwarder.core.table.OutRecord;
import cairn.forwarder.core.table.PitEntry;
import cairn.forwarder.core.table.PitEntry.Kind;
import cairn.forwarder.core.table.PitSweep;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.NackReason;
import cairn.forwarder.util.accounting.Counter;
import org.jspecify.annotations.Nullable;

/**
 * Recovers steered Interests that have failed. A steered Interest fails when a Nack comes back for
 * it, or when the domain's paths change while it is pending, as they do when its cache dies. The
 * ingress then sends it again by the FIB, and a cache that had steered it onward Nacks it towards
 * the ingress. A packet that is simply lost is left to the consumer to retransmit.
 */
final class SteeringFallback {
  private final Forwarder forwarder;
  private final ForwarderContext context;
  private final PitSweep sweep;
  private long pathsChangedAt;

  SteeringFallback(Forwarder forwarder) {
    this.forwarder = forwarder;
    this.context = forwarder.context();
    this.sweep = new PitSweep(context.pit(), context.clock(), this::fallBackIfSentBeforeChange);
  }

  /**
   * Falls back for every steered Interest that is pending now, except searches. The work is done
   * soon after this call returns.
   */
  void fallBackAll() {
    pathsChangedAt = context.clock().now();
    sweep.startBy(pathsChangedAt);
  }

  private void fallBackIfSentBeforeChange(PitEntry entry) {
    OutRecord sent = entry.firstOut();
    // A search has its own timer.
    boolean isSteered = entry.kind() == Kind.CACHE || entry.kind() == Kind.EGRESS;
    if (isSteered && sent != null && sent.sentAt() <= pathsChangedAt) {
      fallBack(entry);
    }
  }

  /** The nonce is not compared, because all requesters wait for the one Interest that was sent. */
  void onNack(Interest interest, Steering steering, int reason) {
    // Later steps come first, so that their Nacks reach this router's own earlier entries.
    boolean wasPending = fail(context.pit().find(interest, Kind.EGRESS), steering, reason);
    for (int step = Route.MAX_STEPS - 1; step >= 0; step--) {
      wasPending |= fail(context.pit().find(interest, Kind.CACHE, step), steering, reason);
    }
    if (!wasPending) {
      context.counters().count(Counter.UNSOLICITED_NACKS);
    }
  }

  /**
   * Passes a producer's Nack downstream, and after any other Nack falls back to another way.
   * Returns false if no such PIT entry was pending.
   */
  private boolean fail(@Nullable PitEntry entry, Steering steering, int reason) {
    if (entry == null) {
      return false;
    }
    if (steering.isProducersNack()) {
      passNack(entry, reason);
    } else {
      fallBack(entry);
    }
    return true;
  }

  /** The producer has refused the Interest, so another way to it would not help. */
  private void passNack(PitEntry entry, int reason) {
    context.pit().abandon(entry);
    for (InRecord request = entry.firstIn(); request != null; request = request.next()) {
      if (request.isWaiting(context.clock().now())) {
        forwarder.responder().passNack(request, reason);
      }
    }
  }

  private void fallBack(PitEntry entry) {
    context.pit().abandon(entry);
    for (InRecord request = entry.firstIn(); request != null; ) {
      // Adding the request to another entry overwrites its link to the next one.
      InRecord next = request.next();
      if (request.isWaiting(context.clock().now())) {
        fallBack(request);
      }
      request = next;
    }
  }

  private void fallBack(InRecord request) {
    if (request.steering() == null) {
      context.counters().count(Counter.STEERING_FALLBACKS);
      // The egress may remember the old nonce, and would take the Interest for a loop.
      request.sendOnAs(request.interest().withNonce(context.random().nextInt()));
      forwarder.interests().sendUpstream(request, Route.byFib());
    } else {
      forwarder.responder().onOutgoingNack(request, NackReason.NO_ROUTE);
    }
  }
}
