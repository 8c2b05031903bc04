package cairn.forwarder.core.pipeline;

import cairn.forwarder.caching.Route;
import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.link.LinkHeaders;
import cairn.forwarder.core.plugin.hosting.Prefetches;
import cairn.forwarder.core.table.InRecord;
import cairn.forwarder.core.table.PitEntry;
import cairn.forwarder.core.table.PitEntry.Kind;
import cairn.forwarder.packet.Interest;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Sends a strategy's prefetch upstream as an Interest from an internal face. That face discards its
 * answers, but the Data is stored on the way like any other.
 */
final class PrefetchPipeline implements Prefetches.Sender {
  private static final long FACE_ID = 3;
  private static final List<Kind> KINDS = List.of(Kind.FIB, Kind.CACHE, Kind.SEARCH, Kind.EGRESS);

  private final ForwarderContext context;
  private final InterestPipeline interests;
  private @Nullable Face face;

  PrefetchPipeline(ForwarderContext context, InterestPipeline interests) {
    this.context = context;
    this.interests = interests;
  }

  @Override
  public boolean isPending(Interest interest) {
    for (Kind kind : KINDS) {
      PitEntry entry = context.pit().find(interest, kind);
      for (InRecord in = entry == null ? null : entry.firstIn(); in != null; in = in.next()) {
        if (in.isOwnPrefetch() && in.isWaiting(context.clock().now())) {
          return true;
        }
      }
    }
    return false;
  }

  @Override
  public void send(Interest bare, Route route) {
    if (face == null) {
      face = context.faces().addReserved(FACE_ID, "internal://prefetch", frame -> {});
    }
    Interest interest = bare.withNonce(context.random().nextInt());
    if (context.rules().defaultHopLimit() > 0) {
      interest = interest.withHopLimit(context.rules().defaultHopLimit());
    }
    LinkHeaders headers = new LinkHeaders();
    headers.prefetch = true;
    context.counters().countPrefetch(interest);
    interests.sendUpstream(new InRecord(face, interest, headers, context.clock().now()), route);
  }
}
