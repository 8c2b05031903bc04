package cairn.tools.lab.scenario;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.network.LinkOptions;
import cairn.forwarder.packet.Tlv;
import java.util.OptionalLong;

/**
 * The settings of a link in the lab, for every engine. A link with no options is ideal. Any other
 * gets a real host's defaults for the options that it lacks.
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
