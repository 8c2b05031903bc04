package cairn.forwarder.core.link;

import cairn.forwarder.packet.Packet;

/**
 * A packet to send, with its link headers already encoded, as the pipelines go on to reuse theirs.
 *
 * @param standard the headers whose types come before those of reliability
 * @param extensions those that come after
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record OutgoingPacket(Frame.Kind kind, Packet packet, byte[] standard, byte[] extensions) {
  /** Roughly what the objects around a packet weigh. */
  private static final int OVERHEAD_BYTES = 256;

  int headerSize() {
    return standard.length + extensions.length;
  }

  /** The memory that it holds while it waits. */
  int cost() {
    return packet.size() + packet.name().byteSize() + OVERHEAD_BYTES;
  }
}
