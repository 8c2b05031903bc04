package cairn.forwarder.daemon.transport;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.face.FaceTable;
import cairn.forwarder.core.face.Persistency;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.accounting.Limit;
import cairn.forwarder.util.input.Words;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.Set;

/**
 * Limits the number of faces that peers create by connecting or sending. At the limit, a new peer
 * replaces the least used of a sample of faces that have no routes. A flood of new peers therefore
 * mostly replaces its own faces, and cannot lock others out.
 */
public final class OnDemandFaceLimit {
  private static final int SAMPLE = 16;
  private static final int PACKETS_IN_USE = 2;
  private static final Comparator<Face> LEAST_USED_FIRST =
      Comparator.comparingLong(OnDemandFaceLimit::usage).thenComparingLong(Face::lastHeard);

  private final SocketContext shared;
  private final Limit limit;
  private final Counter counter;
  private final Set<Face> admitted = new LinkedHashSet<>();

  public OnDemandFaceLimit(SocketContext shared, Limit limit, Counter counter) {
    this.shared = shared;
    this.limit = limit;
    this.counter = counter;
    shared.faces.addListener(
        (face, event) -> {
          if (event == FaceTable.Event.DESTROYED) {
            admitted.remove(face);
          }
        });
  }

  /**
   * Closes a face if that is needed to stay within the limit, and returns whether one more fits.
   */
  public boolean makeRoom() {
    if (admitted.size() < shared.limits.get(limit)) {
      return true;
    }
    Face victim = null;
    for (Face face : admitted.stream().limit(SAMPLE).toList()) {
      admitted.remove(face);
      if (face.persistency() != Persistency.ON_DEMAND) {
        continue;
      }
      admitted.add(face);
      if ((victim == null || LEAST_USED_FIRST.compare(face, victim) < 0)
          && !shared.hasRoutes.test(face)) {
        victim = face;
      }
    }
    if (admitted.size() < shared.limits.get(limit)) {
      return true;
    }
    String outcome = victim == null ? "refused a new peer" : "closed " + victim + " for a new peer";
    shared.counters.warn(counter, () -> outcome + ", at limits." + Words.of(limit));
    if (victim != null) {
      victim.close();
    }
    return victim != null;
  }

  public void add(Face face) {
    admitted.add(face);
  }

  public void closeSilentSince(long time) {
    admitted.stream()
        .filter(face -> face.persistency() == Persistency.ON_DEMAND && face.lastHeard() <= time)
        .toList()
        .forEach(Face::close);
  }

  /** Whether the peer has sent more than one stray packet. */
  public static boolean isInUse(Face face) {
    return usage(face) == PACKETS_IN_USE;
  }

  private static long usage(Face face) {
    return Math.min(PACKETS_IN_USE, face.counters().inInterests + face.counters().inData);
  }
}
