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
 * hop that has not had it. For any other whose upstream has failed or been withdrawn, its strategy
 * chooses a new one.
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
    List<NextHop> hops = fibForwarding.nextHops(entry.interest());
    boolean hasLostUpstream = false;
    for (OutRecord out = entry.firstOut(); out != null; out = out.next()) {
      boolean isNextHop = NextHop.find(hops, out.face()) != null;
      if (!out.face().isUp() || (hosted.isMulticast() ? !isNextHop : isLost(out, isNextHop))) {
        out.setLost();
      }
      hasLostUpstream |= out.isLost();
    }
    if (hosted.isMulticast()) {
      reachNewHops(entry, hops);
    } else if (hasLostUpstream && entry.latestPending(context.clock().now()) == null) {
      // With no next hop left the entry waits for one, as its producer may only be restarting.
      PendingInterestView pending = new PendingInterestView(fibForwarding, hosted, entry);
      if (!hosted.call(strategy -> strategy.onUpstreamLost(pending))) {
        fibForwarding.fallback().call(strategy -> strategy.onUpstreamLost(pending));
      }
    }
  }

  /**
   * A route through a neighbour is withdrawn when the path beyond it has failed. Any other face
   * that loses its route is still awaited, as in NFD.
   */
  private static boolean isLost(OutRecord out, boolean isNextHop) {
    return out.face().hasFailedSince(out.sentAt())
        || (out.wasNextHop() && !isNextHop && out.face().isNeighbour());
  }

  private void reachNewHops(PitEntry entry, List<NextHop> hops) {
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
