package cairn.forwarder.core.link;

import cairn.forwarder.packet.Packet;
import cairn.forwarder.packet.SipHash;
import cairn.forwarder.packet.TlvWriter;
import java.nio.ByteBuffer;

/** Signs the packets that go one way over one link, together with the headers that Cairn adds. */
public final class LinkKey {
  private final long key0;
  private final long key1;
  private final TlvWriter fields = new TlvWriter();

  /** Takes the first 16 bytes of a secret. */
  public LinkKey(byte[] secret) {
    key0 = ByteBuffer.wrap(secret).getLong(0);
    key1 = ByteBuffer.wrap(secret).getLong(Long.BYTES);
  }

  /** Returns the signature, which is never 0 because that stands for none. */
  public long sign(Packet packet, LinkHeaders headers) {
    int from = packet.offset();
    fields
        .clear()
        .fixed(SipHash.hash(key0, key1, packet.array(), from, from + packet.size()), Long.BYTES);
    headers.encodeSigned(fields.fixed(headers.nackReason, Integer.BYTES));
    return SipHash.hash(key1, key0, fields.array(), 0, fields.size()) | 1;
  }
}
