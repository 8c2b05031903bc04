package cairn.forwarder.core.table;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.util.accounting.Limit;
import cairn.forwarder.util.accounting.Limits;
import java.util.HashSet;
import java.util.Set;

/** Shares {@link Limit#PIT_SIZE} among the faces. */
final class PitQuota {
  /** Any face may hold this much, however full the table is. */
  private static final long GUARANTEED_BYTES = 4096;

  /** Closed faces may hold this fraction of the limit, so that their Data is still stored. */
  private static final long CLOSED_DIVISOR = 8;

  private final Limits limits;
  private final Set<Face> closedHolders = new HashSet<>();
  private long heldByClosed;
  private long heldBytes;
  private int holders;

  PitQuota(Limits limits) {
    this.limits = limits;
  }

  boolean admits(InRecord request) {
    long held = request.face().pitBytes;
    return limits.admits(Limit.PIT_SIZE, heldBytes, held, request.cost())
        || held + request.cost() <= GUARANTEED_BYTES;
  }

  /**
   * Whether the face holds more than it would if all that hold anything wanted all they could get.
   */
  boolean isOverShare(Face face) {
    return face.pitBytes > Math.max(GUARANTEED_BYTES, limits.get(Limit.PIT_SIZE) / (holders + 1));
  }

  /** Whether the face is refused only because others came first and took more than their share. */
  boolean isCrowdedOut(Face face) {
    return 2 * face.pitBytes < limits.get(Limit.PIT_SIZE) / (holders + 1);
  }

  /** Notes that a face has closed; false if closed faces now hold too much. */
  boolean admitsClosed(Face face) {
    if (face.pitBytes > 0) {
      closedHolders.add(face);
      heldByClosed += face.pitBytes;
    }
    return heldByClosed <= limits.get(Limit.PIT_SIZE) / CLOSED_DIVISOR;
  }

  void charge(InRecord request) {
    holders += request.face().pitBytes == 0 ? 1 : 0;
    add(request.face(), request.cost());
  }

  void refund(InRecord request) {
    add(request.face(), -request.cost());
    holders -= request.face().pitBytes == 0 ? 1 : 0;
  }

  private void add(Face face, long bytes) {
    face.pitBytes += bytes;
    heldBytes += bytes;
    if (face.isClosed() && closedHolders.contains(face)) {
      heldByClosed += bytes;
      if (face.pitBytes == 0) {
        closedHolders.remove(face);
      }
    }
  }
}
