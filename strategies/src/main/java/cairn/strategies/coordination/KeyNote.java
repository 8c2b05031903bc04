package cairn.strategies.coordination;

import cairn.strategies.demand.SegmentRanges;
import cairn.strategies.messages.MessageReader;
import cairn.strategies.messages.MessageWriter;
import com.google.errorprone.annotations.CanIgnoreReturnValue;

/**
 * Encodes the note in a report that lists the objects a router holds, as distinct keys in ascending
 * order.
 */
public final class KeyNote {
  private KeyNote() {}

  public static byte[] of(int[] keys) {
    return new MessageWriter().rising(keys).toBytes();
  }

  /** Reads the keys, or throws if the note is malformed. */
  @CanIgnoreReturnValue
  public static int[] keysIn(byte[] note) {
    return new MessageReader(note).rising(1 << SegmentRanges.KEY_BITS);
  }
}
