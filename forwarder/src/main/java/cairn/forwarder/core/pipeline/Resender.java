package cairn.forwarder.core.pipeline;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.face.FaceTable;
import cairn.forwarder.core.plugin.hosting.HostedForwarding;
import cairn.forwarder.core.table.InRecord;
import cairn.forwarder.core.table.NextHop;
import cairn.forwarder.core.table.OutRecord;
import cairn.forwarder.core.table.PitEntry;
import cairn.forwarder.core.table.PitEntry.Kind;
import cairn.forwarder.core.table.PitSweep;
import java.util.List;

/**
 * Sends pending Interests again when routes or faces change. A multicast Interest goes to each next
 * hop that has not had it. For any other whose upstream is gone, its strategy chooses a new one.
 */
final class Resender {
  private final ForwarderContext context;
  private final FibForwarding fibForwarding;
  private final PitSweep sweep;

  Resender(ForwarderContext context, FibForwarding fibForwarding) {
    this.context = context;
    this.fibForwarding = fibForwarding;
    this.sweep = new PitSweep(context.pit(), context.clock(), this::review);
  }

  void onRoutesChanged() {
    sweep.startBy(context.clock().now());
  }

  void onFaceEvent(Face face, FaceTable.Event event) {
    if (event == FaceTable.Event.UP || face.counters().outInterests > 0) {
      onRoutesChanged();
    }
  }

  private void review(PitEntry entry) {
    if (entry.kind() != Kind.FIB) {
      return;
    }
    HostedForwarding hosted = context.rules().strategyFor(entry.interest().name());
    boolean isMulticast = hosted.isMulticast();
    boolean hasLostUpstream = false;
    for (OutRecord out = entry.firstOut(); out != null; out = out.next()) {
      if (!out.face().isUp() || !(isMulticast || out.face().isReachable())) {
        out.setLost();
      }
      hasLostUpstream |= out.isLost();
    }
    if (isMulticast) {
      reachNewHops(entry);
    } else if (hasLostUpstream && entry.latestPending(context.clock().now()) == null) {
      // With no next hop left the entry waits for one, as its producer may only be restarting.
      PendingInterestView pending = new PendingInterestView(fibForwarding, hosted, entry);
      if (!hosted.call(strategy -> strategy.onUpstreamLost(pending))) {
        fibForwarding.fallback().call(strategy -> strategy.onUpstreamLost(pending));
      }
    }
  }

  private void reachNewHops(PitEntry entry) {
    List<NextHop> hops = fibForwarding.nextHops(entry.interest());
    for (OutRecord out = entry.firstOut(); out != null; out = out.next()) {
      Face upstream = out.face();
      if (hops.stream().noneMatch(hop -> hop.face().equals(upstream))) {
        out.setLost();
      }
    }
    for (NextHop hop : hops) {
      OutRecord out = entry.outTo(hop.face());
      InRecord request =
          out == null || out.isLost() ? fibForwarding.requestFor(entry, hop.face()) : null;
      if (request != null) {
        fibForwarding.onOutgoingInterest(
            entry, request, hop.face(), FibForwarding.SendMode.UNCHANGED);
      }
    }
  }
}
