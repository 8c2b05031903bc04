package cairn.forwarder.core.link;

import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Packet;
import cairn.forwarder.util.accounting.Counter;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Decides which link headers one peer is sent, and which of its own are believed.
 *
 * <ul>
 *   <li>The router fields (see {@link LinkHeaders}) are exchanged only with neighbours.
 *   <li>The incoming face id goes only to an application that has enabled local fields.
 *   <li>The age of Data goes only to routers. A peer that this router dialled is one, because
 *       applications do not listen. A Cairn router that dials in makes itself known with an age
 *       request on its Interests. An age can only make a copy staler, so it is always believed.
 * </ul>
 */
final class HeaderPolicy {
  /** The age request is repeated this often, because it may be lost and the peer may restart. */
  private static final long AGE_REQUEST_INTERVAL_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  boolean hasLocalFields;
  @Nullable LinkSignatures signatures;
  private final LinkService.Owner face;
  private final LinkContext context;
  private boolean peerWantsAges;
  private long nextAgeRequestAt = Long.MIN_VALUE;

  HeaderPolicy(LinkService.Owner face, LinkContext context) {
    this.face = face;
    this.context = context;
  }

  /** Removes the headers that are not believed, and returns false if the packet is forged. */
  boolean accept(Packet packet, LinkHeaders headers) {
    if (!face.isNeighbour() && headers.hasRouterFields()) {
      context.counters.warn(
          Counter.UNTRUSTED_FIELDS,
          () -> "ignored headers that only a neighbour may send, such as marks, from " + face);
      headers.dropRouterFields();
    } else if (signatures != null && !signatures.accept(packet, headers)) {
      return false;
    }
    if (!(packet instanceof Data)) {
      // It means nothing here, and would be kept in memory for as long as the Interest waits.
      headers.announcement = null;
    }
    if (headers.ageRequest) {
      peerWantsAges = true;
      headers.ageRequest = false;
    }
    return true;
  }

  /** Removes the headers that the peer must not see, and adds the age request and the signature. */
  void prepare(Frame.Kind kind, Packet packet, LinkHeaders headers) {
    if (!face.isNeighbour()) {
      headers.dropRouterFields();
    }
    if (!hasLocalFields) {
      headers.incomingFaceId = 0;
    }
    if (headers.ageMillis != 0 && !isPeerRouter()) {
      headers.ageMillis = 0;
    }
    if (kind == Frame.Kind.INTEREST && context.scheduler.now() >= nextAgeRequestAt) {
      nextAgeRequestAt = context.scheduler.now() + AGE_REQUEST_INTERVAL_NANOS;
      headers.ageRequest = isPeerRouter() && !face.isKnownToPeer();
    }
    headers.signature = signatures == null ? 0 : signatures.sign(packet, headers);
  }

  boolean isPeerRouter() {
    return peerWantsAges || face.isNeighbour() || face.wasDialled();
  }
}
