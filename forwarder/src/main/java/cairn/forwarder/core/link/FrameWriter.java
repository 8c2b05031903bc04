package cairn.forwarder.core.link;

import cairn.forwarder.packet.Packet;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.packet.TlvWriter;

/**
 * Encodes NDNLPv2 frames. All of a router's faces share one writer, so a frame is valid only until
 * the next is written.
 */
final class FrameWriter {
  private static final byte[] NOTHING = new byte[0];

  private final TlvWriter head = new TlvWriter(128);
  private final TlvWriter fields = new TlvWriter(128);

  OutgoingPacket prepare(Frame.Kind kind, Packet packet, LinkHeaders headers) {
    headers.encodeStandard(fields.clear());
    byte[] standard = fields.size() == 0 ? NOTHING : fields.toBytes();
    headers.encodeExtensions(fields.clear());
    return new OutgoingPacket(
        kind, packet, standard, fields.size() == 0 ? NOTHING : fields.toBytes());
  }

  /** Returns the packet with no LpPacket around it. */
  Frame bare(Frame.Kind kind, Packet packet) {
    return new Frame(kind, head.clear(), packet.array(), packet.offset(), packet.size(), false);
  }

  /** Returns the packet in one frame without a sequence number, however large it is. */
  Frame whole(OutgoingPacket whole) {
    if (whole.headerSize() == 0) {
      return bare(whole.kind(), whole.packet());
    }
    fields.clear().raw(whole.standard()).raw(whole.extensions());
    return wrap(whole.kind(), whole.packet(), 0, whole.packet().size(), false);
  }

  Frame fragment(Fragment fragment) {
    begin(fragment);
    return end(fragment, fragment.whole().kind());
  }

  /** Returns a fragment that asks for an Ack, and carries as many Acks as the MTU has room for. */
  Frame reliable(Fragment fragment, Frame.Kind kind, long txSequence, PendingAcks acks, int mtu) {
    begin(fragment);
    int rest =
        LinkFrame.ACK_SIZE
            + (fragment.index() == 0 ? fragment.whole().extensions().length : 0)
            + Tlv.elementSize(LinkFrame.FRAGMENT, fragment.length());
    acks.moveTo(fields, roomIn(mtu) - fields.size() - rest);
    fields.header(LinkFrame.TX_SEQUENCE, Long.BYTES).fixed(txSequence, Long.BYTES);
    return end(fragment, kind);
  }

  /** Returns a frame that carries only Acks, as many as fit. */
  Frame acks(PendingAcks acks, int mtu) {
    acks.moveTo(fields.clear(), roomIn(mtu));
    return withoutPacket(Frame.Kind.REPAIR);
  }

  Frame idle() {
    fields.clear();
    return withoutPacket(Frame.Kind.CONTROL);
  }

  Frame handshake(byte[] message) {
    fields.clear().element(LinkFrame.HANDSHAKE, message);
    return withoutPacket(Frame.Kind.CONTROL);
  }

  private static int roomIn(int mtu) {
    return Math.min(mtu, Tlv.MAX_PACKET_SIZE) - 4;
  }

  private void begin(Fragment fragment) {
    fields.clear().header(LinkFrame.SEQUENCE, Long.BYTES).fixed(fragment.sequence(), Long.BYTES);
    if (fragment.count() > 1) {
      fields.number(LinkFrame.FRAG_INDEX, fragment.index());
      fields.number(LinkFrame.FRAG_COUNT, fragment.count());
    }
    if (fragment.index() == 0) {
      fields.raw(fragment.whole().standard());
    }
  }

  private Frame end(Fragment fragment, Frame.Kind kind) {
    boolean isLater = fragment.index() > 0;
    if (!isLater) {
      fields.raw(fragment.whole().extensions());
    }
    return wrap(kind, fragment.whole().packet(), fragment.from(), fragment.length(), isLater);
  }

  private Frame wrap(Frame.Kind kind, Packet packet, int from, int length, boolean isLater) {
    head.clear()
        .header(LinkFrame.LP_PACKET, fields.size() + Tlv.elementSize(LinkFrame.FRAGMENT, length))
        .raw(fields.array(), 0, fields.size())
        .header(LinkFrame.FRAGMENT, length);
    return new Frame(kind, head, packet.array(), packet.offset() + from, length, isLater);
  }

  private Frame withoutPacket(Frame.Kind kind) {
    return new Frame(kind, head.clear().element(LinkFrame.LP_PACKET, fields), NOTHING, 0, 0, false);
  }
}
