package cairn.forwarder.core.pipeline;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.face.FaceTable;
import cairn.forwarder.core.plugin.hosting.HostedForwarding;
import cairn.forwarder.core.table.InRecord;
import cairn.forwarder.core.table.Leg;
import cairn.forwarder.core.table.NextHop;
import cairn.forwarder.core.table.OutRecord;
import cairn.forwarder.core.table.PitEntry;
import cairn.forwarder.core.table.PitSweep;
import java.util.List;

/**
 * Sends pending Interests again when routes or faces change: a multicast one to each next hop that
 * has not had it, and any other as its strategy chooses if its upstream is gone.
 */
final class Resender {
  private final ForwarderContext tables;
  private final FibForwarding byFib;
  private final PitSweep sweep;

  Resender(ForwarderContext tables, FibForwarding byFib) {
    this.tables = tables;
    this.byFib = byFib;
    this.sweep = new PitSweep(tables.pit(), tables.clock(), this::review);
  }

  void onRoutesChanged() {
    sweep.startBy(tables.clock().now());
  }

  void onFaceEvent(Face face, FaceTable.Event event) {
    if (event == FaceTable.Event.UP || face.counters().outInterests > 0) {
      onRoutesChanged();
    }
  }

  private void review(PitEntry entry) {
    if (entry.leg() != Leg.FIB) {
      return;
    }
    HostedForwarding hosted = tables.rules().strategyFor(entry.interest().name());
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
    } else if (hasLostUpstream && entry.latestPending(tables.clock().now()) == null) {
      // With no next hop left the entry waits for one, as its producer may only be restarting.
      PendingInterestView pending = new PendingInterestView(byFib, hosted, entry);
      if (!hosted.call(strategy -> strategy.onUpstreamLost(pending))) {
        byFib.fallback().call(strategy -> strategy.onUpstreamLost(pending));
      }
    }
  }

  private void reachNewHops(PitEntry entry) {
    List<NextHop> hops = byFib.nextHops(entry.interest());
    for (OutRecord out = entry.firstOut(); out != null; out = out.next()) {
      Face upstream = out.face();
      if (hops.stream().noneMatch(hop -> hop.face().equals(upstream))) {
        out.setLost();
      }
    }
    for (NextHop hop : hops) {
      OutRecord out = entry.outTo(hop.face());
      InRecord request = out == null || out.isLost() ? byFib.requestFor(entry, hop.face()) : null;
      if (request != null) {
        byFib.send(entry, request, hop.face(), FibForwarding.Manner.AS_IT_CAME);
      }
    }
  }
}
