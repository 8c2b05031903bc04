package cairn.forwarder.daemon;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.face.FaceTable;
import cairn.forwarder.core.face.Persistency;
import cairn.forwarder.network.Network;
import cairn.forwarder.packet.TlvReader;
import cairn.forwarder.packet.TlvWriter;
import cairn.forwarder.util.time.Alarm;
import cairn.forwarder.util.time.Scheduler;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;

/**
 * Finds other Cairn routers behind the faces that the operator or NLSR has made, and makes them
 * neighbours, with which packet marks are exchanged. Both ends must turn this on. Each sends an
 * offer every two seconds, which NFD ignores. Faces made on demand are left out, so that no peer
 * can make itself a neighbour.
 */
final class NeighbourDiscovery {
  static final long OFFER_NANOS = TimeUnit.SECONDS.toNanos(2);
  static final long OFFER_LIFETIME_NANOS = 5 * OFFER_NANOS;

  private static final int OFFER = 134;

  private final FaceTable faces;
  private final Scheduler scheduler;
  private final Predicate<Face> isConfigured;
  private final Alarm alarm;
  private final Map<Face, Long> lastOffers = new HashMap<>();
  private boolean isOn;

  /** {@code isConfigured} tells which faces the config makes neighbours. */
  NeighbourDiscovery(FaceTable faces, Scheduler scheduler, Predicate<Face> isConfigured) {
    this.faces = faces;
    this.scheduler = scheduler;
    this.isConfigured = isConfigured;
    this.alarm = new Alarm(scheduler, this::renewOffers);
    faces.onHandshake(this::receive);
  }

  void setOn(boolean value) {
    isOn = value;
    renewOffers();
  }

  private void renewOffers() {
    for (Face face : List.copyOf(lastOffers.keySet())) {
      boolean hasValidOffer =
          isOn
              && !face.isClosed()
              && scheduler.now() - requireNonNull(lastOffers.get(face)) <= OFFER_LIFETIME_NANOS;
      face.setNeighbour(hasValidOffer || isConfigured.test(face));
      if (!hasValidOffer) {
        lastOffers.remove(face);
      }
    }
    if (isOn) {
      faces.all().stream()
          .filter(NeighbourDiscovery::isEligible)
          .forEach(NeighbourDiscovery::offer);
      alarm.ringBy(scheduler.now() + OFFER_NANOS);
    }
  }

  private void receive(Face face, byte[] message) {
    if (isOn && isEligible(face) && new TlvReader(message).find(OFFER)) {
      face.setNeighbour(true);
      if (lastOffers.put(face, scheduler.now()) == null) {
        offer(face);
      }
    }
  }

  private static void offer(Face face) {
    face.link().sendHandshake(new TlvWriter().header(OFFER, 0).toBytes());
  }

  private static boolean isEligible(Face face) {
    return face.persistency() != Persistency.ON_DEMAND
        && !face.isLocal()
        && !face.spec().isMultiAccess()
        && face.router() == Network.NONE;
  }
}
