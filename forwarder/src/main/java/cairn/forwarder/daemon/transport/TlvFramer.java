package cairn.forwarder.daemon.transport;

import cairn.forwarder.core.link.LinkFrame;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.packet.TlvReader;
import java.nio.ByteBuffer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Splits a stream of bytes into frames, each one TLV element, however the bytes are divided between
 * reads. A frame that is too large for NDN is skipped.
 */
public final class TlvFramer {
  /** A longer element is taken as a sign that the stream is not NDN at all. */
  private static final int MAX_SKIPPED = 1 << 20;

  private static final int MAX_HEADER_SIZE = 10;

  private final Consumer<byte[]> onFrame;
  private final Runnable onOversized;
  private final byte[] header = new byte[MAX_HEADER_SIZE];
  private int filled;
  private byte @Nullable [] frame;
  private int toSkip;

  public TlvFramer(Consumer<byte[]> onFrame, Runnable onOversized) {
    this.onFrame = onFrame;
    this.onOversized = onOversized;
  }

  /** Whether a frame that starts with this byte is an Interest, a Data or an LpPacket. */
  public static boolean isPacketType(int first) {
    return first == Tlv.INTEREST || first == Tlv.DATA || first == LinkFrame.LP_PACKET;
  }

  /** Takes all the bytes. It returns false once they are not NDN, and the stream must be closed. */
  public boolean feed(ByteBuffer in) {
    while (in.hasRemaining()) {
      if (toSkip > 0) {
        int count = Math.min(toSkip, in.remaining());
        in.position(in.position() + count);
        toSkip -= count;
      } else if (frame == null && !(filled == 0 && takeWhole(in)) && !readHeaderByte(in.get())) {
        return false;
      }
      if (frame != null) {
        fill(frame, in);
      }
    }
    return true;
  }

  /**
   * The fast path, for a frame that lies whole in this read and has a length of one or three bytes.
   */
  private boolean takeWhole(ByteBuffer in) {
    if (in.remaining() < Integer.BYTES) {
      return false;
    }
    int word = in.getInt(in.position());
    int second = word >>> 16 & 0xff;
    int size = second < 253 ? 2 + second : 4 + (word & 0xffff);
    if (!isPacketType(word >>> 24)
        || second > 253
        || size > Math.min(in.remaining(), LinkFrame.MAX_SIZE)) {
      return false;
    }
    byte[] whole = new byte[size];
    in.get(whole);
    onFrame.accept(whole);
    return true;
  }

  private boolean readHeaderByte(byte next) {
    if (filled == 0 && !isPacketType(next)) {
      return false;
    }
    header[filled++] = next;
    if (filled == 1 || filled < 1 + numberSize(header[1])) {
      return true;
    }
    long length = new TlvReader(header, 1, filled).varNumber();
    if (length < 0 || length > MAX_SKIPPED) {
      filled = 0;
      return false;
    }
    if (filled + length > LinkFrame.MAX_SIZE) {
      toSkip = (int) length;
      filled = 0;
      onOversized.run();
    } else {
      frame = new byte[filled + (int) length];
      System.arraycopy(header, 0, frame, 0, filled);
    }
    return true;
  }

  private void fill(byte[] partial, ByteBuffer in) {
    int count = Math.min(partial.length - filled, in.remaining());
    in.get(partial, filled, count);
    filled += count;
    if (filled == partial.length) {
      frame = null;
      filled = 0;
      onFrame.accept(partial);
    }
  }

  private static int numberSize(byte first) {
    return (first & 0xff) < 253 ? 1 : 1 + (1 << ((first & 0xff) - 252));
  }
}
