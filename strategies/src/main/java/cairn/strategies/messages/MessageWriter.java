package cairn.strategies.messages;

import static com.google.common.base.Preconditions.checkArgument;

import cairn.forwarder.caching.Domain;
import cairn.forwarder.packet.Name;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.ByteArrayOutputStream;
import java.util.Iterator;
import java.util.function.BiConsumer;

/**
 * Writes the compact messages that strategies send each other, for {@link MessageReader} to read.
 */
public final class MessageWriter {
  /**
   * A rate is a float without its sign and its lowest bits: the exponent and eight bits of
   * fraction.
   */
  static final int RATE_SHIFT = 15;

  static final float MAX_RATE = 0x1p50f;

  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private long lastKey;

  /** Starts a part of a message, which has no kind. */
  public MessageWriter() {}

  /** Starts a message with its kind. */
  @SuppressWarnings("EnumOrdinal") // Lists of kinds only ever grow at the end.
  public MessageWriter(Enum<?> kind) {
    number(kind.ordinal());
  }

  /** Writes a non-negative number, seven bits to a byte and the lowest bits first. */
  @CanIgnoreReturnValue
  public MessageWriter number(long number) {
    checkArgument(number >= 0, "a negative number: %s", number);
    long rest = number;
    for (; rest >= 0x80; rest >>>= 7) {
      out.write((int) (rest | 0x80));
    }
    out.write((int) rest);
    return this;
  }

  /** Writes a rate in two bytes, accurate to 0.2%. */
  @CanIgnoreReturnValue
  public MessageWriter rate(double rate) {
    int bits = Float.floatToIntBits((float) Math.min(rate, MAX_RATE / 2));
    int rounded = (bits + (1 << (RATE_SHIFT - 1))) >>> RATE_SHIFT;
    out.write(rounded >>> 8);
    out.write(rounded);
    return this;
  }

  @CanIgnoreReturnValue
  public MessageWriter bytes(byte[] bytes) {
    number(bytes.length);
    out.writeBytes(bytes);
    return this;
  }

  @CanIgnoreReturnValue
  public MessageWriter name(Name name) {
    return bytes(name.toBytes());
  }

  /** Writes distinct numbers in ascending order, as the gaps between them. */
  @CanIgnoreReturnValue
  public MessageWriter rising(int[] numbers) {
    number(numbers.length);
    for (int i = 0; i < numbers.length; i++) {
      number(i == 0 ? numbers[0] : numbers[i] - numbers[i - 1] - 1L);
    }
    return this;
  }

  /** Starts a list of so many {@linkplain #key keys}. */
  public void startKeys(int count) {
    number(count);
    lastKey = 0;
  }

  /**
   * Writes a key, which must be no less than the one before, as the gap between the two. The lowest
   * bit says whether details follow, so that a list's common case can go without them.
   *
   * @return {@code hasDetails}, for the caller to branch on
   */
  public boolean key(long key, boolean hasDetails) {
    number((key - lastKey) * 2 + (hasDetails ? 1 : 0));
    lastKey = key;
    return hasDetails;
  }

  /**
   * Ends the message with as many of the items as fit, so put the most important first. No item may
   * take more than 1 MiB.
   */
  public <T> byte[] endWith(Iterable<T> items, BiConsumer<T, MessageWriter> writer) {
    Iterator<T> rest = items.iterator();
    for (int count = 0; count < MessageReader.MAX_ITEMS && rest.hasNext(); count++) {
      if (out.size() > Domain.MAX_MESSAGE_SIZE - (1 << 20)) {
        break;
      }
      writer.accept(rest.next(), this);
    }
    return toBytes();
  }

  public byte[] toBytes() {
    return out.toByteArray();
  }
}
