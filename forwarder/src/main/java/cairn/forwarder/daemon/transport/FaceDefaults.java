package cairn.forwarder.daemon.transport;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.face.FaceSpec;
import cairn.forwarder.packet.Tlv;
import java.time.Duration;

/**
 * How new faces are set up.
 *
 * @param idleTimeout how long a datagram face made on demand may be silent; zero for ever
 */
public record FaceDefaults(
    Duration idleTimeout,
    int datagramMtu,
    boolean congestionMarking,
    boolean datagramReliability,
    boolean discoversNeighbours) {
  /** The defaults, which are the same as NFD's. */
  public static final FaceDefaults AS_NFD =
      new FaceDefaults(Duration.ofMinutes(10), Tlv.MAX_PACKET_SIZE, true, false, false);

  /** Whether the face has reliability unless it is given a setting of its own. */
  public boolean isReliable(Face face) {
    return datagramReliability && face.spec().maxMtu() != FaceSpec.UNLIMITED;
  }
}
