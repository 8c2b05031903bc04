package cairn.forwarder.core.pipeline;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.plugin.hosting.HostedForwarding;
import cairn.forwarder.core.table.Leg;
import cairn.forwarder.core.table.OutRecord;
import cairn.forwarder.core.table.Pit;
import cairn.forwarder.core.table.PitEntry;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.Steering;
import cairn.forwarder.util.accounting.Counter;
import java.util.List;

/** A Nack from its arrival to the forwarding strategy, or to the steered leg that it ends. */
final class NackPipeline {
  private static final List<Leg> STEERED = List.of(Leg.EGRESS, Leg.PEER, Leg.CACHE);

  private final ForwarderContext tables;
  private final Pit pit;
  private final FibForwarding byFib;
  private final Steerer steerer;

  NackPipeline(ForwarderContext tables, FibForwarding byFib, Steerer steerer) {
    this.tables = tables;
    this.pit = tables.pit();
    this.byFib = byFib;
    this.steerer = steerer;
  }

  void receive(Face face, Interest interest, int reason) {
    PitEntry entry = face.spec().isMultiAccess() ? null : pit.findSender(interest, face);
    OutRecord nacked = entry == null ? null : entry.outTo(face);
    if (entry == null || nacked == null) {
      tables.counters().count(Counter.UNSOLICITED_NACKS);
      return;
    }
    nacked.setNacked(reason);
    HostedForwarding hosted = tables.rules().strategyFor(interest.name());
    PendingInterestView pending = new PendingInterestView(byFib, hosted, entry);
    if (!hosted.call(strategy -> strategy.onNack(pending, pending.upstreamOf(face)))) {
      pending.passNacks();
    }
  }

  /**
   * A steered Interest failed, or its producer refused it. The nonce is not compared: whichever
   * requester's was sent, all wait on it.
   */
  void receiveSteered(Interest interest, Steering steering, int reason) {
    boolean awaited = false;
    for (Leg leg : STEERED) {
      PitEntry entry = pit.find(interest, leg);
      if (entry != null) {
        awaited = true;
        if (steering.isProducersNack()) {
          steerer.refuse(entry, reason);
        } else {
          steerer.fallBack(entry);
        }
      }
    }
    if (!awaited) {
      tables.counters().count(Counter.UNSOLICITED_NACKS);
    }
  }
}
