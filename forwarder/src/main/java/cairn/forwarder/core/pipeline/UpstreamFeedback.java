package cairn.forwarder.core.pipeline;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.link.LinkHeaders;
import cairn.forwarder.core.plugin.hosting.HostedForwarding;
import cairn.forwarder.core.table.OutRecord;
import cairn.forwarder.core.table.PitEntry;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Name;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Tells forwarding plug-ins which upstreams answer, so that they can measure them. This includes
 * Data that arrives after another upstream has satisfied the PIT entry.
 */
final class UpstreamFeedback {
  private static final int MAX_REMEMBERED = 1024;

  private final ForwarderContext context;
  private final FibForwarding fibForwarding;

  /** Satisfied entries that other upstreams have yet to answer, by Data name and oldest first. */
  private final Map<Name, PitEntry> satisfied = new LinkedHashMap<>();

  UpstreamFeedback(ForwarderContext context, FibForwarding fibForwarding) {
    this.context = context;
    this.fibForwarding = fibForwarding;
  }

  /** Takes a Data and the first of the entries that it satisfies. */
  void onData(@Nullable PitEntry first, Face from, Data data, LinkHeaders headers) {
    if (first == null) {
      PitEntry earlier = satisfied.get(data.name());
      OutRecord out = earlier == null ? null : earlier.outTo(from);
      if (earlier != null && out != null && out.isPending(context.clock().now())) {
        tell(earlier, out, data, headers, /* isLate= */ true);
      }
    }
    for (PitEntry entry = first; entry != null; entry = entry.nextMatch()) {
      OutRecord out = entry.outTo(from);
      if (out != null) {
        tell(entry, out, data, headers, /* isLate= */ false);
      }
    }
  }

  private void tell(PitEntry entry, OutRecord out, Data data, LinkHeaders headers, boolean isLate) {
    HostedForwarding hosted = context.rules().strategyFor(entry.interest().name());
    if (hosted.spec().isBuiltIn()) {
      return;
    }
    PendingInterestView interest = new PendingInterestView(fibForwarding, hosted, entry);
    interest.onData(data.name(), headers);
    hosted.call(
        strategy -> {
          if (isLate) {
            strategy.onLateData(interest, interest.upstreamOf(out.face()));
          } else {
            strategy.onData(interest, interest.upstreamOf(out.face()));
          }
        });
    // This keeps a second Data from the same upstream from being reported.
    out.setLost();
    satisfied.remove(data.name());
    if (interest.isAwaited()) {
      satisfied.put(data.name(), entry);
      if (satisfied.size() > MAX_REMEMBERED) {
        satisfied.remove(satisfied.keySet().iterator().next());
      }
    }
  }
}
