package cairn.forwarder.core.face;

import cairn.forwarder.packet.LinkHeaders;
import cairn.forwarder.util.time.Scheduler;
import java.util.concurrent.TimeUnit;

/**
 * Decides whether a face's peer is told the age of Data. Routers are, and applications are not.
 *
 * <p>A peer that this router dialled is a router, because applications do not listen. A peer that
 * dialled in could be either, so a Cairn router makes itself known with an age request on its
 * Interests.
 */
final class AgeExchange {
  /** The request is repeated this often, because it may be lost and the peer may restart. */
  static final long REQUEST_INTERVAL_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  private final Face face;
  private final Scheduler clock;
  private boolean peerHasAsked;
  private long nextRequestAt = Long.MIN_VALUE;

  AgeExchange(Face face, Scheduler clock) {
    this.face = face;
    this.clock = clock;
  }

  void onReceived(LinkHeaders headers) {
    if (headers.ageRequest) {
      peerHasAsked = true;
      headers.ageRequest = false;
    }
  }

  /** Adds the request to an Interest when one is due, and withholds the age from applications. */
  void beforeSending(Frame.Kind kind, LinkHeaders headers) {
    if (headers.ageMillis != 0 && !isPeerRouter()) {
      headers.ageMillis = 0;
    }
    // The routers of a domain tell each other without being asked.
    if (kind == Frame.Kind.INTEREST && face.router() < 0 && clock.now() >= nextRequestAt) {
      nextRequestAt = clock.now() + REQUEST_INTERVAL_NANOS;
      headers.ageRequest = isPeerRouter();
    }
  }

  private boolean isPeerRouter() {
    return peerHasAsked
        || face.isNeighbour()
        || (face.isLocal()
            ? face.transport().isOutgoingConnection()
            : face.persistency() != Persistency.ON_DEMAND);
  }
}
