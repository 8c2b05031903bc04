package cairn.forwarder.pipeline;

import cairn.forwarder.accounting.Counter;
import cairn.forwarder.caching.Route;
import cairn.forwarder.face.Face;
import cairn.forwarder.face.FaceSpec;
import cairn.forwarder.hosting.Prefetches;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.LinkHeaders;
import cairn.forwarder.table.InRecord;
import cairn.forwarder.table.Leg;
import cairn.forwarder.table.PitEntry;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Sends a strategy's prefetch as the Interest of a consumer that throws its answers away. */
final class PrefetchPipeline implements Prefetches.Sender {
  private static final long FACE_ID = 3;
  private static final List<Leg> LEGS = List.of(Leg.FIB, Leg.CACHE, Leg.EGRESS);

  private final Tables tables;
  private final Steerer steerer;
  private @Nullable Face face;

  PrefetchPipeline(Tables tables, Steerer steerer) {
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
