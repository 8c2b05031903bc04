package cairn.forwarder.core.link;

import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Packet;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.util.accounting.Counter;
import org.jspecify.annotations.Nullable;

/** A frame's way in: it is decoded, acknowledged and reassembled into a packet. */
final class LinkReceiver {
  /** A longer name is not remembered, which bounds the memory that an idle face holds. */
  private static final int MAX_RECENT_NAME_BYTES = 256;

  private final LinkService link;
  private final LinkContext context;
  private final LinkSender sender;
  private final DuplicateFilter duplicates = new DuplicateFilter();

  /** One of the peer's recent names. The next ones probably share its prefix and those hashes. */
  private Name recent = Name.ROOT;

  LinkReceiver(LinkService link, LinkContext context, LinkSender sender) {
    this.link = link;
    this.context = context;
    this.sender = sender;
  }

  /** Returns a frame that holds a whole packet, or null if these bytes do not complete one. */
  @Nullable LinkFrame unwrap(byte[] bytes, long source) {
    if (bytes.length > LinkFrame.MAX_SIZE) {
      return refuseOversized();
    }
    LinkFrame frame = LinkFrame.decode(bytes);
    link.face.onHeard();
    sender.takeAcks(frame);
    if (frame.isIdle()) {
      byte[] handshake = frame.handshake();
      if (handshake != null) {
        link.face.onHandshake(handshake);
      }
      return null;
    }
    // A peer that asks for Acks gets them, so reliability need only be enabled at one end.
    if (frame.hasTxSequence() && !link.isMultiAccess) {
      sender.acknowledge(frame.txSequence());
      if (frame.hasSequence() && duplicates.isDuplicate(frame, context.scheduler.now())) {
        context.counters.count(Counter.LINK_DUPLICATES);
        return null;
      }
    }
    LinkFrame whole = frame.isFragment() ? context.reassembler.add(link, source, frame) : frame;
    return whole != null && whole.payloadSize() > Tlv.MAX_PACKET_SIZE ? refuseOversized() : whole;
  }

  Packet packetIn(LinkFrame whole) {
    Packet packet = whole.packet(recent);
    Name name = packet.name();
    int parent = Math.max(0, name.size() - 1);
    // Pointing a long-lived object at a new one costs the collector more than this test does.
    if (name.byteSize() <= MAX_RECENT_NAME_BYTES
        && (recent.size() < parent || recent.prefixHash(parent) != name.prefixHash(parent))) {
      recent = name;
    }
    return packet;
  }

  private @Nullable LinkFrame refuseOversized() {
    link.refuse(Counter.OVERSIZED, "it is over 8,800 bytes");
    return null;
  }
}
