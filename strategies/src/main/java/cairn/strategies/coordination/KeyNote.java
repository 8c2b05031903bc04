package cairn.strategies.coordination;

import cairn.strategies.demand.SegmentRanges;
import cairn.strategies.messages.MessageReader;
import cairn.strategies.messages.MessageWriter;
import com.google.errorprone.annotations.CanIgnoreReturnValue;

/** A report's note that lists objects which the router holds, by distinct keys in rising order. */
public final class KeyNote {
  private KeyNote() {}

  public static byte[] of(int[] keys) {
    return new MessageWriter().rising(keys).toBytes();
  }

  /** Throws if it is malformed. */
  @CanIgnoreReturnValue
  public static int[] keysIn(byte[] note) {
    return new MessageReader(note).rising(1 << SegmentRanges.KEY_BITS);
  }
}
