package cairn.forwarder.core.pipeline;

import cairn.forwarder.caching.Route;
import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.face.FaceSpec;
import cairn.forwarder.core.plugin.hosting.Prefetches;
import cairn.forwarder.core.table.InRecord;
import cairn.forwarder.core.table.Leg;
import cairn.forwarder.core.table.PitEntry;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.LinkHeaders;
import cairn.forwarder.util.accounting.Counter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Sends a strategy's prefetch as the Interest of a consumer that throws its answers away. */
final class PrefetchPipeline implements Prefetches.Sender {
  private static final long FACE_ID = 3;
  private static final List<Leg> LEGS = List.of(Leg.FIB, Leg.CACHE, Leg.EGRESS);

  private final ForwarderContext tables;
  private final Steerer steerer;
  private @Nullable Face face;

  PrefetchPipeline(ForwarderContext tables, Steerer steerer) {
    this.tables = tables;
    this.steerer = steerer;
  }

  @Override
  public boolean isPending(Interest interest) {
    for (Leg leg : LEGS) {
      PitEntry entry = tables.pit().find(interest, leg);
      for (InRecord in = entry == null ? null : entry.firstIn(); in != null; in = in.next()) {
        if (in.isOwnPrefetch() && in.isWaiting(tables.clock().now())) {
          return true;
        }
      }
    }
    return false;
  }

  @Override
  public void send(Interest bare, Route route) {
    if (face == null) {
      face = tables.faces().addReserved(FACE_ID, FaceSpec.local("internal://prefetch"), f -> {});
      face.congestion().setEnabled(false);
    }
    Interest interest = bare.withNonce(tables.random().nextInt());
    if (tables.rules().defaultHopLimit() > 0) {
      interest = interest.withHopLimit(tables.rules().defaultHopLimit());
    }
    LinkHeaders headers = new LinkHeaders();
    headers.prefetch = true;
    tables.counters().count(Counter.PREFETCHES);
    steerer.follow(route, new InRecord(face, interest, headers, tables.clock().now()));
  }
}
