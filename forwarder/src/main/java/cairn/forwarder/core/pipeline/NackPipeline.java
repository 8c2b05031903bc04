package cairn.forwarder.core.pipeline;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.plugin.hosting.HostedForwarding;
import cairn.forwarder.core.table.OutRecord;
import cairn.forwarder.core.table.PitEntry;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.util.accounting.Counter;

/** A Nack's way from its arrival to the forwarding strategy, which may try another next hop. */
final class NackPipeline {
  private final ForwarderContext context;
  private final FibForwarding fibForwarding;

  NackPipeline(ForwarderContext context, FibForwarding fibForwarding) {
    this.context = context;
    this.fibForwarding = fibForwarding;
  }

  void onIncomingNack(Face ingress, Interest interest, int reason) {
    PitEntry entry =
        ingress.spec().isMultiAccess() ? null : context.pit().findSender(interest, ingress);
    OutRecord nacked = entry == null ? null : entry.outTo(ingress);
    if (entry == null || nacked == null) {
      context.counters().count(Counter.UNSOLICITED_NACKS);
      return;
    }
    nacked.setNacked(reason);
    HostedForwarding hosted = context.rules().strategyFor(interest.name());
    PendingInterestView pending = new PendingInterestView(fibForwarding, hosted, entry);
    if (entry.isSentToAll()
        || !hosted.call(strategy -> strategy.onNack(pending, pending.upstreamOf(ingress)))) {
      pending.passNacks();
    }
  }
}
