package cairn.forwarder.core.link;

import cairn.forwarder.packet.TlvWriter;
import io.netty.buffer.ByteBuf;

/**
 * A frame to send. It holds the link headers and refers to the bytes of the packet, so that those
 * are copied only once, into the transport.
 */
public final class Frame {
  /** What the frame carries. Messages between routers and idle frames are {@code CONTROL}. */
  public enum Kind {
    INTEREST,
    DATA,
    NACK,
    CONTROL,
    /** A frame of Acks alone, or a retransmitted fragment. */
    REPAIR
  }

  private final Kind kind;
  private final TlvWriter head;
  private final byte[] body;
  private final int bodyOffset;
  private final int bodyLength;
  private final boolean continuation;

  Frame(Kind kind, TlvWriter head, byte[] body, int offset, int length, boolean continuation) {
    this.kind = kind;
    this.head = head;
    this.body = body;
    this.bodyOffset = offset;
    this.bodyLength = length;
    this.continuation = continuation;
  }

  public Kind kind() {
    return kind;
  }

  /** True for every fragment of a packet but the first. */
  public boolean isContinuation() {
    return continuation;
  }

  public int size() {
    return head.size() + bodyLength;
  }

  /** A Data that needs no headers is not copied, as its bytes never change. */
  public byte[] toBytes() {
    if (kind == Kind.DATA && head.size() == 0 && bodyLength == body.length) {
      return body;
    }
    byte[] bytes = new byte[size()];
    System.arraycopy(head.array(), 0, bytes, 0, head.size());
    System.arraycopy(body, bodyOffset, bytes, head.size(), bodyLength);
    return bytes;
  }

  public void writeTo(ByteBuf out) {
    if (head.size() > 0) {
      out.writeBytes(head.array(), 0, head.size());
    }
    out.writeBytes(body, bodyOffset, bodyLength);
  }
}
