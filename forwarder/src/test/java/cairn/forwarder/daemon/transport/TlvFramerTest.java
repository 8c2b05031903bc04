package cairn.forwarder.daemon.transport;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.core.link.LinkFrame;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.packet.TlvWriter;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class TlvFramerTest {
  private final List<byte[]> frames = new ArrayList<>();
  private int oversized;
  private final TlvFramer framer = new TlvFramer(frames::add, () -> oversized++);

  @Test
  void findsTheSameFramesHoweverTheStreamIsCut() {
    Random random = new Random(1);
    List<byte[]> sent = new ArrayList<>();
    TlvWriter stream = new TlvWriter();
    for (int i = 0; i < 500; i++) {
      byte[] value = new byte[i % 50 == 0 ? 20_000 : random.nextInt(i % 2 == 0 ? 3 : 8000)];
      random.nextBytes(value);
      byte[] element =
          new TlvWriter().element(i % 3 == 0 ? LinkFrame.LP_PACKET : Tlv.DATA, value).toBytes();
      stream.raw(element);
      if (i % 50 != 0) {
        sent.add(element);
      }
    }
    for (int at = 0; at < stream.size(); ) {
      int length =
          Math.min(stream.size() - at, 1 + random.nextInt(random.nextBoolean() ? 3 : 9000));
      assertThat(framer.feed(ByteBuffer.wrap(stream.array(), at, length))).isTrue();
      at += length;
    }
    assertThat(Arrays.deepEquals(frames.toArray(), sent.toArray())).isTrue();
    assertThat(oversized).isEqualTo(10);
  }

  @Test
  void givesUpAtTheFirstElementThatIsNoPacket() {
    byte[] packet = new TlvWriter().element(Tlv.DATA, new byte[3]).toBytes();
    for (int type : new int[] {0, 'G', 'P', 0x16, 800}) {
      frames.clear();
      byte[] stream = new TlvWriter().raw(packet).element(type, new byte[3]).raw(packet).toBytes();
      assertThat(new TlvFramer(frames::add, () -> {}).feed(ByteBuffer.wrap(stream))).isFalse();
      assertThat(frames).hasSize(1);
    }
  }

  @Test
  void givesUpOnAnAbsurdLength() {
    assertThat(framer.feed(ByteBuffer.wrap(new TlvWriter().header(Tlv.DATA, 1 << 30).toBytes())))
        .isFalse();
  }
}
