package cairn.forwarder.core.link;

import cairn.forwarder.packet.TlvWriter;
import com.google.common.primitives.Longs;
import com.google.errorprone.annotations.CanIgnoreReturnValue;

/**
 * The TxSequence numbers that a peer has sent and that are still to be acknowledged, oldest first.
 */
final class PendingAcks {
  /** Beyond this many, the oldest are not acknowledged, and the peer sends those frames again. */
  static final int MAX_PENDING = 4096;

  /** A ring buffer, which grows with use. */
  private long[] numbers = new long[0];

  private int first;
  private int count;

  boolean isEmpty() {
    return count == 0;
  }

  void add(long txSequence) {
    if (count == MAX_PENDING) {
      remove();
    } else if (count == numbers.length) {
      numbers = count == 0 ? new long[16] : Longs.concat(numbers, numbers);
    }
    numbers[(first + count++) & (numbers.length - 1)] = txSequence;
  }

  /** Writes and removes as many Acks as fit in {@code room} bytes. */
  void moveTo(TlvWriter out, int room) {
    for (int left = room; left >= LinkFrame.ACK_SIZE && !isEmpty(); left -= LinkFrame.ACK_SIZE) {
      out.header(LinkFrame.ACK, Long.BYTES).fixed(remove(), Long.BYTES);
    }
  }

  @CanIgnoreReturnValue
  private long remove() {
    long oldest = numbers[first];
    first = (first + 1) & (numbers.length - 1);
    count--;
    return oldest;
  }
}
