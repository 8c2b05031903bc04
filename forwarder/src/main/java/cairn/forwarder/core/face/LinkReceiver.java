package cairn.forwarder.core.face;

import cairn.forwarder.packet.LinkFrame;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Packet;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.util.accounting.Counter;
import org.jspecify.annotations.Nullable;

/** A frame's way into a face: decoding, reliability and reassembly. */
final class LinkReceiver {
  /** In bytes, which bounds what an idle face holds. */
  private static final int LONGEST_RECENT = 256;

  private final Face face;
  private final FaceTable table;
  private final LinkSender sender;
  private final DuplicateFilter duplicates = new DuplicateFilter();

  /** One of the peer's recent names, whose prefix the next ones are likely to have. */
  private Name recent = Name.ROOT;

  LinkReceiver(Face face, FaceTable table, LinkSender sender) {
    this.face = face;
    this.table = table;
    this.sender = sender;
  }

  /** The frame with a whole packet in it, or null if there is none yet. */
  @Nullable LinkFrame unwrap(byte[] bytes, long source) {
    if (bytes.length > LinkFrame.MAX_SIZE) {
      return refuseOversized();
    }
    LinkFrame frame = LinkFrame.decode(bytes);
    face.onHeard();
    sender.takeAcks(frame);
    if (frame.isIdle()) {
      byte[] handshake = frame.handshake();
      if (handshake != null) {
        table.handshakes.accept(face, handshake);
      }
      return null;
    }
    if (isRepeat(frame)) {
      table.counters.count(Counter.LINK_DUPLICATES);
      return null;
    }
    LinkFrame whole = frame.isFragment() ? table.reassembler.add(face, source, frame) : frame;
    return whole != null && whole.payloadSize() > Tlv.MAX_PACKET_SIZE ? refuseOversized() : whole;
  }

  Packet packetIn(LinkFrame whole) {
    Packet packet = whole.packet(recent);
    Name name = packet.name();
    int parent = Math.max(0, name.size() - 1);
    // Pointing a long-lived object at a new one costs the collector more than this test does.
    if (name.byteSize() <= LONGEST_RECENT
        && (recent.size() < parent || recent.prefixHash(parent) != name.prefixHash(parent))) {
      recent = name;
    }
    return packet;
  }

  /**
   * A peer that asks for Acks gets them whatever this end is set to, so one end's say is enough.
   */
  private boolean isRepeat(LinkFrame frame) {
    if (!frame.hasTxSequence() || face.spec().isMultiAccess()) {
      return false;
    }
    sender.acknowledge(frame.txSequence());
    return frame.hasSequence() && duplicates.isDuplicate(frame, table.scheduler.now());
  }

  private @Nullable LinkFrame refuseOversized() {
    face.refuse(Counter.OVERSIZED, "it is over 8,800 bytes");
    return null;
  }
}
