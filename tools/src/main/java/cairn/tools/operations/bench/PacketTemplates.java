package cairn.tools.operations.bench;

import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Packet;
import cairn.forwarder.packet.Tlv;
import java.nio.ByteBuffer;

/**
 * One Interest and one Data, whose last name component is rewritten for each exchange, as encoding
 * them anew would cost more than the router does. The Data's digest is therefore wrong.
 */
final class PacketTemplates {
  private static final int NONCE_AFTER_NAME = 2;

  final Name prefix;
  private final Packet interest;
  private final Packet data;
  private final int interestNumberAt;
  private final int dataNumberAt;

  PacketTemplates(Name prefix, int numberType, int payload) {
    this.prefix = prefix;
    Name name = prefix.append(numberType, new byte[Long.BYTES]);
    interest = new InterestBuilder(name).nonce(0).build();
    data = new DataBuilder(name).content(new byte[payload]).build();
    interestNumberAt = numberOffset(interest);
    dataNumberAt = numberOffset(data);
  }

  /** A copy, as a reliable link keeps what it has sent. */
  Interest interest(long number, int nonce) {
    return Interest.decode(
        ByteBuffer.wrap(interest.toBytes())
            .putLong(interestNumberAt, number)
            .putInt(interestNumberAt + Long.BYTES + NONCE_AFTER_NAME, nonce)
            .array());
  }

  Data dataFor(Interest asked) {
    return Data.restored(
        ByteBuffer.wrap(data.toBytes()).putLong(dataNumberAt, numberOf(asked)).array(),
        asked.name());
  }

  boolean matches(Packet packet) {
    return prefix.isPrefixOf(packet.name())
        && packet.name().byteSize() == interest.name().byteSize();
  }

  /** For a packet that {@link #matches}. */
  static long numberOf(Packet packet) {
    return ByteBuffer.wrap(packet.name().value()).getLong(packet.name().byteSize() - Long.BYTES);
  }

  private static int numberOffset(Packet packet) {
    return packet.fields().expect(Tlv.NAME).end() - packet.offset() - Long.BYTES;
  }
}
