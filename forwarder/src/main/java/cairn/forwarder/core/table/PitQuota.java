package cairn.forwarder.core.table;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.util.accounting.Limit;
import cairn.forwarder.util.accounting.Limits;
import java.util.IdentityHashMap;

/** Shares {@link Limit#PIT_SIZE} among the faces, so that no one of them can fill the PIT. */
final class PitQuota {
  /** Any face may use this much, however full the table is. */
  private static final long GUARANTEED_BYTES = 4096;

  /** Closed faces may together use an eighth of the limit, so that their Data is still stored. */
  private static final long CLOSED_DIVISOR = 8;

  /** The memory that the pending requests of one face take. */
  static final class Usage {
    private long bytes;
    private boolean isClosed;
  }

  private final Limits limits;

  /** A closed face stays here until its last request has gone. */
  private final IdentityHashMap<Face, Usage> usages = new IdentityHashMap<>();

  private long usedBytes;
  private long usedByClosed;
  private int facesWithRequests;

  PitQuota(Limits limits) {
    this.limits = limits;
  }

  long bytesOf(Face face) {
    Usage usage = usages.get(face);
    return usage == null ? 0 : usage.bytes;
  }

  boolean admits(InRecord request) {
    long used = bytesOf(request.face());
    return limits.admits(Limit.PIT_SIZE, usedBytes, used, request.cost())
        || used + request.cost() <= GUARANTEED_BYTES;
  }

  boolean isOverShare(Face face) {
    return bytesOf(face) > Math.max(GUARANTEED_BYTES, fairShare());
  }

  /** Whether the face is refused only because others came first and took more than their share. */
  boolean isCrowdedOut(Face face) {
    return 2 * bytesOf(face) < fairShare();
  }

  /** What each face would get if all that have requests wanted as much as they could have. */
  private long fairShare() {
    return limits.get(Limit.PIT_SIZE) / (facesWithRequests + 1);
  }

  /** Notes that a face has closed, and returns false if closed faces now use too much. */
  boolean admitsClosed(Face face) {
    Usage usage = usages.get(face);
    if (usage != null) {
      usage.isClosed = true;
      usedByClosed += usage.bytes;
      forgetIfDone(face, usage);
    }
    return usedByClosed <= limits.get(Limit.PIT_SIZE) / CLOSED_DIVISOR;
  }

  void charge(InRecord request) {
    Usage usage = usages.computeIfAbsent(request.face(), face -> new Usage());
    request.usage = usage;
    facesWithRequests += usage.bytes == 0 ? 1 : 0;
    add(usage, request.cost());
  }

  void refund(InRecord request) {
    Usage usage = requireNonNull(request.usage);
    add(usage, -request.cost());
    facesWithRequests -= usage.bytes == 0 ? 1 : 0;
    forgetIfDone(request.face(), usage);
  }

  private void add(Usage usage, long bytes) {
    usage.bytes += bytes;
    usedBytes += bytes;
    usedByClosed += usage.isClosed ? bytes : 0;
  }

  private void forgetIfDone(Face face, Usage usage) {
    if (usage.bytes == 0 && face.isClosed()) {
      usages.remove(face);
    }
  }
}
