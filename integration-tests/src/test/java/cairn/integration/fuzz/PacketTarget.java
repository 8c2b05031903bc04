package cairn.integration.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.core.link.LinkFrame;
import cairn.forwarder.core.link.LinkHeaders;
import cairn.forwarder.core.link.Steering;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.MalformedPacketException;
import cairn.forwarder.packet.Marks;
import cairn.forwarder.packet.NackReason;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Packet;
import cairn.forwarder.packet.Signer;
import cairn.forwarder.packet.TlvWriter;
import java.util.HexFormat;
import java.util.List;

/** TLV, names and link headers: what decodes must come out the same when it is encoded again. */
final class PacketTarget implements Target {
  static final Name NAME = Name.of("/o/a%00/v=3/seg=1");

  static byte[] frame(LinkHeaders headers, byte[] packet) {
    TlvWriter fields = new TlvWriter();
    headers.encode(fields);
    return fields.element(LinkFrame.FRAGMENT, packet).wrap(LinkFrame.LP_PACKET);
  }

  @Override
  public List<byte[]> seeds() {
    byte[] interest =
        new InterestBuilder(NAME)
            .canBePrefix(true)
            .mustBeFresh(true)
            .forwardingHint(List.of(Name.of("/o")))
            .nonce(7)
            .lifetimeMillis(900)
            .hopLimit(9)
            .encode();
    LinkHeaders headers = new LinkHeaders();
    headers.pitToken = new byte[] {1, 2};
    headers.nackReason = NackReason.NO_ROUTE;
    headers.congestionMark = 1;
    headers.marks = Marks.of(1, 300);
    headers.steering = new Steering(1, Steering.Kind.CONTROL, 5, 1, 0, Steering.NOBODY);
    return List.of(
        interest,
        frame(headers, interest),
        new InterestBuilder(NAME)
            .parameters(new byte[3])
            .signed(Signer.DIGEST, new byte[0])
            .encode(),
        new DataBuilder(NAME)
            .content(new byte[5])
            .contentType(1)
            .freshnessMillis(50)
            .finalSegment(1)
            .encode(),
        // Format 0.2, with selectors; and a first fragment.
        HexFormat.of().parseHex("0512070308016f09050e010112000a0401020304"),
        HexFormat.of().parseHex("6414510800000000000000015201005301025002050a"),
        NAME.toString().getBytes(UTF_8));
  }

  @Override
  public void take(byte[] input) {
    Name typed = nameIn(new String(input, UTF_8));
    if (typed != null) {
      assertThat(Name.of(typed.toString())).isEqualTo(typed);
    }
    LinkFrame frame;
    Packet packet;
    try {
      frame = LinkFrame.decode(input);
      packet = frame.packet();
    } catch (MalformedPacketException refused) {
      return;
    }
    assertThat(Name.of(packet.name().toString())).isEqualTo(packet.name());
    LinkFrame again = LinkFrame.decode(frame(frame.headers(), packet.toBytes()));
    assertThat(again.packet().toBytes()).isEqualTo(packet.toBytes());
    assertThat(again.headers().marks).isEqualTo(frame.headers().marks);
    assertThat(again.headers().steering).isEqualTo(frame.headers().steering);
    if (packet instanceof Interest interest) {
      Interest changed =
          Interest.decode(interest.withNonce(5).withHopLimit(6).withoutForwardingHint().toBytes());
      assertThat(List.of(changed.name(), changed.nonce(), changed.hopLimit()))
          .containsExactly(interest.name(), 5, 6);
    }
  }

  private static Name nameIn(String text) {
    try {
      return Name.of(text);
    } catch (IllegalArgumentException refused) {
      return null;
    }
  }
}
