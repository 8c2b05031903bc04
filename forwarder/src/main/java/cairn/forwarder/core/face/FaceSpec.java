package cairn.forwarder.core.face;

import cairn.forwarder.core.link.LinkService;
import cairn.forwarder.packet.Tlv;

/**
 * What is fixed about a face.
 *
 * @param isLocal whether the other end is an application on this host
 * @param isOperator whether the other end is known to run as a user who may manage the router
 * @param maxMtu the largest frame that the transport takes, or {@link #UNLIMITED} for a stream
 */
public record FaceSpec(
    String remoteUri,
    String localUri,
    boolean isLocal,
    boolean isOperator,
    boolean isMultiAccess,
    int maxMtu) {
  public static final int UNLIMITED = LinkService.NO_MTU;

  /** A face whose other end is not known to be an operator. */
  public FaceSpec(
      String remoteUri, String localUri, boolean isLocal, boolean isMultiAccess, int maxMtu) {
    this(remoteUri, localUri, isLocal, false, isMultiAccess, maxMtu);
  }

  /** An application in the router's own process. */
  public static FaceSpec local(String uri) {
    return new FaceSpec(uri, uri, true, true, false, UNLIMITED);
  }

  /** Describes a face to one peer over a datagram link. */
  public static FaceSpec datagram(String remoteUri, String localUri) {
    return new FaceSpec(remoteUri, localUri, false, false, Tlv.MAX_PACKET_SIZE);
  }
}
