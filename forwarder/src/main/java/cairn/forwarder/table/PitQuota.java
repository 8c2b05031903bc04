package cairn.forwarder.table;

import cairn.forwarder.accounting.Limit;
import cairn.forwarder.accounting.Limits;
import cairn.forwarder.face.Face;

/** Shares {@link Limit#PIT_SIZE} among the faces. */
final class PitQuota {
  /** Any face may hold this much, however full the table is. */
  private static final long GUARANTEED_BYTES = 4096;

  private final Limits limits;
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

  void charge(InRecord request) {
    holders += request.face().pitBytes == 0 ? 1 : 0;
    request.face().pitBytes += request.cost();
    heldBytes += request.cost();
  }

  void refund(InRecord request) {
    request.face().pitBytes -= request.cost();
    heldBytes -= request.cost();
    holders -= request.face().pitBytes == 0 ? 1 : 0;
  }
}
