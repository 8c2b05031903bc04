package cairn.tools.bench;

import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.LinkFrame;
import cairn.forwarder.packet.MalformedPacketException;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Packet;
import cairn.forwarder.packet.Tlv;
import com.google.common.primitives.Longs;
import java.nio.ByteBuffer;

/**
 * One Interest and one Data, whose last name component is rewritten for each exchange, as encoding
 * them anew would cost more than the router does. The Data's digest is therefore wrong.
 */
final class Stencil {
  private static final int NONCE_AFTER_NAME = 2;

  private final Name prefix;
  private final ByteBuffer interest;
  private final ByteBuffer data;
  private final int interestNumberAt;
  private final int dataNumberAt;

  Stencil(Name prefix, int payload) {
    this.prefix = prefix;
    Name name = prefix.append(Tlv.GENERIC, new byte[Long.BYTES]);
    Packet anInterest = new InterestBuilder(name).nonce(0).build();
    Packet aData = new DataBuilder(name).content(new byte[payload]).build();
    interest = ByteBuffer.allocateDirect(anInterest.size()).put(anInterest.toBytes());
    data = ByteBuffer.allocateDirect(aData.size()).put(aData.toBytes());
    interestNumberAt = numberOffset(anInterest);
    dataNumberAt = numberOffset(aData);
  }

  ByteBuffer interest(long number, int nonce) {
    return interest
        .clear()
        .putLong(interestNumberAt, number)
        .putInt(interestNumberAt + Long.BYTES + NONCE_AFTER_NAME, nonce);
  }

  ByteBuffer data(long number) {
    return data.clear().putLong(dataNumberAt, number);
  }

  /** The number of the packet of that type in a frame; -1 if it holds anything else. */
  long numberIn(ByteBuffer received, int type) {
    byte[] bytes = new byte[received.remaining()];
    received.get(bytes);
    try {
      LinkFrame frame = LinkFrame.decode(bytes);
      Packet packet = frame.packet();
      boolean isWanted =
          !frame.headers().isNack()
              && packet instanceof Data == (type == Tlv.DATA)
              && prefix.isPrefixOf(packet.name());
      return isWanted ? Longs.fromByteArray(packet.name().component(-1)) : -1;
    } catch (MalformedPacketException | IllegalArgumentException e) {
      return -1;
    }
  }

  private static int numberOffset(Packet packet) {
    return packet.fields().expect(Tlv.NAME).end() - packet.offset() - Long.BYTES;
  }
}
