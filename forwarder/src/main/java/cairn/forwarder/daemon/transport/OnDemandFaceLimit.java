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
 * Bounds the faces that peers cause to be made. At the limit a newcomer takes the place of a face
 * that shows little use, so that a flood displaces mostly itself and locks nobody out.
 */
public final class OnDemandFaceLimit {
  private static final int SAMPLE = 16;
  private static final int PACKETS_OF_A_REGULAR = 2;
  private static final Comparator<Face> LEAST_USED_FIRST =
      Comparator.comparingLong(OnDemandFaceLimit::standing).thenComparingLong(Face::lastHeard);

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

  /** Whether one more may be added, once any face that must make way has been closed. */
  public boolean makeRoom() {
    if (admitted.size() < shared.limits.get(limit)) {
      return true;
    }
    Face weakest = null;
    for (Face face : admitted.stream().limit(SAMPLE).toList()) {
      admitted.remove(face);
      if (face.persistency() != Persistency.ON_DEMAND) {
        continue;
      }
      admitted.add(face);
      if ((weakest == null || LEAST_USED_FIRST.compare(face, weakest) < 0)
          && !shared.hasRoutes.test(face)) {
        weakest = face;
      }
    }
    if (admitted.size() < shared.limits.get(limit)) {
      return true;
    }
    String outcome =
        weakest == null ? "refused a new peer" : "closed " + weakest + " for a new peer";
    shared.counters.warn(counter, () -> outcome + ", at limits." + Words.of(limit));
    if (weakest != null) {
      weakest.close();
    }
    return weakest != null;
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

  /** Whether it has sent more than a stray packet. */
  public static boolean isRegular(Face face) {
    return standing(face) == PACKETS_OF_A_REGULAR;
  }

  private static long standing(Face face) {
    return Math.min(PACKETS_OF_A_REGULAR, face.counters().inInterests + face.counters().inData);
  }
}
