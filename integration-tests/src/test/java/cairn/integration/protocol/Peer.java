package cairn.integration.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.hash.Hashing;
import com.google.common.primitives.Bytes;
import com.google.common.primitives.Ints;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ByteChannel;
import java.nio.channels.Channels;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SocketChannel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** An application or a remote host on a bare socket. Its reads block until the test times out. */
final class Peer implements AutoCloseable {
  private static final AtomicInteger NONCES = new AtomicInteger();

  private final ByteChannel channel;

  /** The id of its face, once it has registered a prefix. */
  long faceId;

  private Peer(ByteChannel channel) {
    this.channel = channel;
  }

  static Peer datagrams(InetSocketAddress router) throws IOException {
    return new Peer(DatagramChannel.open().connect(router));
  }

  static Peer stream(SocketAddress router) throws IOException {
    return new Peer(SocketChannel.open(router));
  }

  /** Makes an Interest with a new nonce. The selectors are the elements that precede the nonce. */
  static Element interest(Element name, Element... selectors) {
    return Element.of(Types.INTEREST, name)
        .plus(selectors)
        .plus(
            new Element(Types.NONCE, Ints.toByteArray(NONCES.incrementAndGet())),
            Element.of(Types.LIFETIME, 30_000));
  }

  static Element data(Element name, byte[] content, Element... metaInfo) {
    return Element.of(
        Types.DATA,
        name,
        Element.of(Types.META_INFO, metaInfo),
        new Element(Types.CONTENT, content),
        Element.of(Types.SIGNATURE_INFO, Element.of(Types.SIGNATURE_TYPE, 0)),
        new Element(Types.SIGNATURE_VALUE, new byte[32]));
  }

  static Element data(Element name) {
    return data(name, new byte[] {1});
  }

  /** Wraps a packet in an LpPacket with these link headers. */
  static Element frame(Element packet, Element... headers) {
    return Element.of(Types.LP_PACKET, headers).plus(Element.of(Types.FRAGMENT, packet));
  }

  /** Returns the packet in a frame, which is the frame itself if it has no link headers. */
  static Element packetOf(Element frame) {
    return frame.type() == Types.LP_PACKET ? frame.get(Types.FRAGMENT).children().get(0) : frame;
  }

  /** Returns an element whose value is the SHA-256 digest of these elements. */
  static Element digest(int type, Element... covered) {
    return new Element(type, Hashing.sha256().hashBytes(Element.of(0, covered).value()).asBytes());
  }

  /**
   * Makes a command Interest with a DigestSha256 signature, as an application without keys does.
   */
  static Element commandInterest(String command, Element... fields) {
    Element name =
        Element.name(command).plus(Element.of(8, Element.of(Types.CONTROL_PARAMETERS, fields)));
    Element parameters = Element.of(Types.PARAMETERS);
    Element info =
        Element.of(
            Types.INTEREST_SIGNATURE_INFO,
            Element.of(Types.SIGNATURE_TYPE, 0),
            Element.of(Types.SIGNATURE_TIME, System.currentTimeMillis()));
    Element signature =
        digest(
            Types.INTEREST_SIGNATURE_VALUE,
            name.plus(parameters, info).children().toArray(Element[]::new));
    return interest(name.plus(digest(Types.PARAMETERS_DIGEST, parameters, info, signature)))
        .plus(parameters, info, signature);
  }

  String udpUri() throws IOException {
    return "udp4://127.0.0.1:"
        + ((InetSocketAddress) ((DatagramChannel) channel).getLocalAddress()).getPort();
  }

  Peer send(byte[] bytes) throws IOException {
    channel.write(ByteBuffer.wrap(bytes));
    return this;
  }

  Peer send(Element frame) throws IOException {
    return send(frame.wire());
  }

  Element nextFrame() throws IOException {
    if (channel instanceof SocketChannel) {
      return Element.read(new DataInputStream(Channels.newInputStream(channel)));
    }
    ByteBuffer datagram = ByteBuffer.allocate(9000);
    channel.read(datagram);
    return Element.parse(Arrays.copyOf(datagram.array(), datagram.position())).get(0);
  }

  Element nextPacket() throws IOException {
    return packetOf(nextFrame());
  }

  Element nextName() throws IOException {
    return nextPacket().get(Types.NAME);
  }

  long nextNackReason() throws IOException {
    return nextFrame().get(Types.NACK).get(Types.NACK_REASON).number();
  }

  /** Sends a management command, and returns its ControlResponse. */
  Element attempt(String command, Element... fields) throws IOException {
    return send(commandInterest("/localhost/nfd/" + command, fields))
        .nextPacket()
        .get(Types.CONTENT)
        .get(Types.CONTROL_RESPONSE);
  }

  /** Sends a management command that must succeed, and returns the parameters of its response. */
  Element command(String command, Element... fields) throws IOException {
    Element response = attempt(command, fields);
    assertThat(response.get(Types.STATUS_CODE).number()).as(command).isEqualTo(200);
    return response.get(Types.CONTROL_PARAMETERS);
  }

  /** Fetches every segment of a status dataset, and returns its elements. */
  List<Element> dataset(String dataset, Element... moreComponents) throws IOException {
    Element name = Element.name("/localhost/nfd/" + dataset).plus(moreComponents);
    Element segment =
        send(interest(name, Element.of(Types.CAN_BE_PREFIX), Element.of(Types.MUST_BE_FRESH)))
            .nextPacket();
    List<Element> components = new ArrayList<>(segment.get(Types.NAME).children());
    int last = components.size() - 1;
    byte[] content = segment.get(Types.CONTENT).value();
    while (!segment
        .get(Types.META_INFO)
        .children()
        .contains(Element.of(Types.FINAL_BLOCK_ID, components.get(last)))) {
      components.set(last, Element.of(Types.SEGMENT, components.get(last).number() + 1));
      segment = send(interest(Element.of(Types.NAME, components))).nextPacket();
      content = Bytes.concat(content, segment.get(Types.CONTENT).value());
    }
    return Element.parse(content);
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
