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
 * Makes a load's packets by copying one Interest and one Data and overwriting the number in their
 * last name component. Encoding each anew would take longer than the router takes to forward it.
 * The Data's digest is therefore wrong.
 */
final class PacketTemplates {
  private static final int NONCE_AFTER_NAME = 2;

  final Name prefix;
  private final boolean isScattered;
  private final Packet interest;
  private final Packet data;
  private final int interestNumberAt;
  private final int dataNumberAt;

  PacketTemplates(Name prefix, BenchLoad load) {
    this.prefix = prefix;
    this.isScattered = load.isScattered();
    int numberType = load.topology.routers() > 1 ? Tlv.SEGMENT : Tlv.GENERIC;
    Name name = prefix.append(numberType, new byte[Long.BYTES]);
    interest = new InterestBuilder(name).nonce(0).build();
    data = new DataBuilder(name).content(new byte[load.payload]).build();
    interestNumberAt = numberOffset(interest);
    dataNumberAt = numberOffset(data);
  }

  /** Returns a new copy each time, because a reliable link keeps the packets that it has sent. */
  Interest interest(long number, int nonce) {
    return Interest.decode(
        ByteBuffer.wrap(interest.toBytes())
            .putLong(interestNumberAt, scatter(number))
            .putInt(interestNumberAt + Long.BYTES + NONCE_AFTER_NAME, nonce)
            .array());
  }

  Data dataFor(Interest asked) {
    return Data.restored(
        ByteBuffer.wrap(data.toBytes()).putLong(dataNumberAt, lastComponentOf(asked)).array(),
        asked.name());
  }

  boolean matches(Packet packet) {
    return prefix.isPrefixOf(packet.name())
        && packet.name().byteSize() == interest.name().byteSize();
  }

  /** Returns the number in the name of a packet that {@link #matches}. */
  long numberOf(Packet packet) {
    return scatter(lastComponentOf(packet));
  }

  /** Scatters a number by reversing its bits, if the load asks for that. It is its own inverse. */
  private long scatter(long number) {
    return isScattered ? Long.reverse(number) : number;
  }

  private static long lastComponentOf(Packet packet) {
    return ByteBuffer.wrap(packet.name().value()).getLong(packet.name().byteSize() - Long.BYTES);
  }

  private static int numberOffset(Packet packet) {
    return packet.fields().expect(Tlv.NAME).end() - packet.offset() - Long.BYTES;
  }
}
