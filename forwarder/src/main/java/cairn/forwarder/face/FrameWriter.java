package cairn.forwarder.face;

import cairn.forwarder.packet.LinkFrame;
import cairn.forwarder.packet.LinkHeaders;
import cairn.forwarder.packet.Packet;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.packet.TlvWriter;

/** Wraps outgoing packets in NDNLPv2, in fragments where the MTU calls for it. */
final class FrameWriter {
  /**
   * The LpPacket and Fragment headers, sequence number, index and count of one fragment, at most.
   */
  private static final int FRAGMENT_OVERHEAD = 4 + 4 + 10 + 4 + 4;

  final Frame frame = new Frame();

  private final TlvWriter fields = new TlvWriter(128);
  private long nextSequence;

  void write(Face face, Frame.Kind kind, Packet packet, LinkHeaders headers) {
    if (headers.isEmpty() && packet.size() <= face.mtu()) {
      frame.start(kind, packet.array(), packet.offset(), packet.size(), false);
      face.transmit(frame);
      return;
    }
    headers.encode(fields.clear());
    int length = fields.size() + Tlv.elementSize(LinkFrame.FRAGMENT, packet.size());
    if (Tlv.elementSize(LinkFrame.LP_PACKET, length) <= face.mtu()) {
      send(face, kind, packet, 0, packet.size(), false);
    } else {
      fragment(face, kind, packet, headers);
    }
  }

  private void fragment(Face face, Frame.Kind kind, Packet packet, LinkHeaders headers) {
    int room = face.mtu() - FRAGMENT_OVERHEAD;
    // The headers travel with the first fragment, even if they alone overfill a tiny MTU.
    int firstRoom = Math.min(packet.size(), Math.max(1, room - fields.size()));
    int count = 1 + (packet.size() - firstRoom + room - 1) / room;
    for (int index = 0, from = 0; index < count; index++) {
      int length = index == 0 ? firstRoom : Math.min(room, packet.size() - from);
      fields.clear().header(LinkFrame.SEQUENCE, 8).fixed(nextSequence++, 8);
      fields.number(LinkFrame.FRAG_INDEX, index).number(LinkFrame.FRAG_COUNT, count);
      if (index == 0) {
        headers.encode(fields);
      }
      send(face, kind, packet, from, length, index > 0);
      from += length;
    }
  }

  private void send(
      Face face, Frame.Kind kind, Packet packet, int from, int length, boolean laterFragment) {
    frame
        .start(kind, packet.array(), packet.offset() + from, length, laterFragment)
        .header(LinkFrame.LP_PACKET, fields.size() + Tlv.elementSize(LinkFrame.FRAGMENT, length))
        .raw(fields.array(), 0, fields.size())
        .header(LinkFrame.FRAGMENT, length);
    face.transmit(frame);
  }
}
