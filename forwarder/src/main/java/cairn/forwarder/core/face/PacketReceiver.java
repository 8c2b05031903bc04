package cairn.forwarder.core.face;

import cairn.forwarder.core.link.LinkHeaders;
import cairn.forwarder.packet.Packet;

/** Takes the packets that faces have decoded. An Interest whose headers say so is a Nack. */
@FunctionalInterface
public interface PacketReceiver {
  void receive(Face face, Packet packet, LinkHeaders headers);
}
