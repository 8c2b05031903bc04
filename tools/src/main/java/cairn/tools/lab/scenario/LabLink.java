package cairn.tools.lab.scenario;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.network.LinkOptions;
import cairn.forwarder.packet.Tlv;
import java.util.OptionalLong;

/**
 * A link as every engine of the lab makes it: ideal, or with a host's defaults for what is not
 * given.
 *
 * @param bandwidth in bits a second, each way
 * @param queue the frames that may wait, each way
 */
public record LabLink(OptionalLong bandwidth, int queue, int mtu, boolean isReliable) {
  private static final int DEFAULT_QUEUE = 100;

  public static LabLink of(LinkOptions options) {
    boolean isIdeal = options.isIdeal();
    return new LabLink(
        options.bandwidth(),
        options.queue().orElse(DEFAULT_QUEUE),
        options.mtu().orElse(isIdeal ? Tlv.MAX_PACKET_SIZE : Face.SAFE_MTU),
        options.reliability().orElse(!isIdeal));
  }
}
