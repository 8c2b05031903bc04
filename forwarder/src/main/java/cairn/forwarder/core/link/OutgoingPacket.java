package cairn.forwarder.core.link;

import cairn.forwarder.packet.Packet;

/**
 * A packet to send. Its link headers are already encoded, because the pipelines reuse the object
 * that held them.
 *
 * @param standard the headers whose types are lower than those of Ack and TxSequence
 * @param extensions the headers whose types are higher
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record OutgoingPacket(Frame.Kind kind, Packet packet, byte[] standard, byte[] extensions) {
  /** Roughly the heap that the objects around a packet take. */
  private static final int OVERHEAD_BYTES = 256;

  int headerSize() {
    return standard.length + extensions.length;
  }

  /** The memory that it takes while it is queued. */
  int cost() {
    return packet.size() + packet.name().byteSize() + OVERHEAD_BYTES;
  }
}
