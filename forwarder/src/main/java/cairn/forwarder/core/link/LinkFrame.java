package cairn.forwarder.core.link;

import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.MalformedPacketException;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Packet;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.packet.TlvReader;
import com.google.common.primitives.Longs;
import java.nio.ByteBuffer;
import java.util.zip.Checksum;
import org.jspecify.annotations.Nullable;

/**
 * A received frame, which is one datagram or one element of a stream. It is an LpPacket or a bare
 * packet. This class reads the fields that belong to the frame, such as fragment numbers and Acks,
 * and {@link LinkHeaders} those that belong to the packet.
 */
public final class LinkFrame {
  public static final int LP_PACKET = 100;
  public static final int FRAGMENT = 80;
  public static final int SEQUENCE = 81;
  public static final int FRAG_INDEX = 82;
  public static final int FRAG_COUNT = 83;
  public static final int ACK = 836;
  public static final int TX_SEQUENCE = 840;

  /**
   * Cairn's own field, which carries a message on an idle frame, for instance when a router dials
   * in.
   */
  public static final int HANDSHAKE = 952;

  /** The encoded size of an Ack or a TxSequence. */
  public static final int ACK_SIZE = 12;

  /** The smallest MTU, as in NFD. */
  public static final int MIN_MTU = 64;

  /** The largest frame read: the largest packet, and room for its link headers. */
  public static final int MAX_SIZE = Tlv.MAX_PACKET_SIZE + 256;

  private static final long[] NO_ACKS = new long[0];

  private final byte[] array;
  private final LinkHeaders headers;
  private int from;
  private int to;
  private boolean hasSequence;
  private long sequence;
  private int fragmentIndex;
  private int fragmentCount = 1;
  private boolean hasTxSequence;
  private long txSequence;
  private long[] acks = NO_ACKS;
  private int ackCount;
  private byte @Nullable [] handshake;

  private LinkFrame(byte[] array, LinkHeaders headers) {
    this.array = array;
    this.headers = headers;
  }

  /** Returns a frame for a reassembled packet, with the headers of its first fragment. */
  public static LinkFrame whole(byte[] packet, LinkHeaders headers) {
    LinkFrame frame = new LinkFrame(packet, headers);
    frame.to = packet.length;
    return frame;
  }

  public static LinkFrame decode(byte[] array) {
    if (array.length > 0 && array[0] != LP_PACKET) {
      return whole(array, new LinkHeaders());
    }
    LinkFrame frame = new LinkFrame(array, new LinkHeaders());
    TlvReader fields = Packet.fieldsOf(LP_PACKET, array, 0, array.length);
    while (fields.next()) {
      frame.read(fields);
    }
    if (frame.fragmentIndex >= frame.fragmentCount || (frame.isFragment() && !frame.hasSequence)) {
      throw new MalformedPacketException("a fragment's index, count or sequence number is wrong");
    }
    return frame;
  }

  private void read(TlvReader field) {
    switch (field.type()) {
      case FRAGMENT -> {
        if (field.hasRemaining()) {
          throw new MalformedPacketException("a link header follows the fragment");
        }
        from = field.valueStart();
        to = field.end();
      }
      case SEQUENCE -> {
        hasSequence = true;
        sequence = field.number();
      }
      case FRAG_INDEX -> fragmentIndex = (int) field.numberUpTo(Integer.MAX_VALUE);
      case FRAG_COUNT -> fragmentCount = (int) field.numberUpTo(Integer.MAX_VALUE);
      case TX_SEQUENCE -> {
        hasTxSequence = true;
        txSequence = field.number();
      }
      case ACK -> {
        acks = Longs.ensureCapacity(acks, ackCount + 1, ackCount + 8);
        acks[ackCount++] = field.number();
      }
      case HANDSHAKE -> handshake = field.value();
      default -> headers.read(field);
    }
  }

  public LinkHeaders headers() {
    return headers;
  }

  /** True for a frame of headers alone, which only shows that the link is alive. */
  public boolean isIdle() {
    return from == to;
  }

  public boolean isFragment() {
    return fragmentCount > 1;
  }

  public boolean hasTxSequence() {
    return hasTxSequence;
  }

  public long txSequence() {
    return txSequence;
  }

  public int ackCount() {
    return ackCount;
  }

  public long ack(int index) {
    return acks[index];
  }

  public byte @Nullable [] handshake() {
    return handshake;
  }

  public boolean hasSequence() {
    return hasSequence;
  }

  public long sequence() {
    return sequence;
  }

  public int fragmentIndex() {
    return fragmentIndex;
  }

  public int fragmentCount() {
    return fragmentCount;
  }

  public int payloadSize() {
    return to - from;
  }

  public void addPayloadTo(Checksum checksum) {
    checksum.update(array, from, to - from);
  }

  /** The size of the frame, including its headers. */
  public int size() {
    return array.length;
  }

  public void putPayloadIn(ByteBuffer out) {
    out.put(array, from, to - from);
  }

  /** Reads the packet of a frame that is neither idle nor a fragment. */
  public Packet packet() {
    return packet(Name.ROOT);
  }

  /** As {@link #packet()}, but faster if the name shares a prefix with the similar one. */
  public Packet packet(Name similar) {
    if (!isIdle() && array[from] == Tlv.INTEREST) {
      return Interest.decode(array, from, to, similar);
    }
    if (!isIdle() && array[from] == Tlv.DATA && !headers.isNack()) {
      return Data.decode(array, from, to, similar);
    }
    throw new MalformedPacketException("the frame holds no Interest, Data or Nack");
  }
}
