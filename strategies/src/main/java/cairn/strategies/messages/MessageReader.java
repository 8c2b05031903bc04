package cairn.strategies.messages;

import static com.google.common.base.Preconditions.checkArgument;

import cairn.forwarder.packet.Name;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Reads a message that another router wrote with {@link MessageWriter}. Anything that is cut short,
 * out of range or too long throws a runtime exception, which is how a strategy refuses a message.
 */
public final class MessageReader {
  /** The most items in a list. */
  public static final int MAX_ITEMS = 1 << 17;

  /** The size of the largest NDN packet, which no name can exceed. */
  private static final int MAX_NAME_BYTES = 8800;

  private final ByteBuffer in;
  private long lastKey;
  private boolean hasDetails;

  public MessageReader(byte[] message) {
    in = ByteBuffer.wrap(message);
  }

  /**
   * Returns the result of the reading, or nothing if it was malformed. This is for parts that are
   * read after their message was accepted, when it is too late to refuse it.
   */
  public static <T> Optional<T> unlessMalformed(Supplier<T> reading) {
    try {
      return Optional.of(reading.get());
    } catch (IllegalArgumentException | BufferUnderflowException e) {
      return Optional.empty();
    }
  }

  /** Reads the kind that the message starts with. */
  @CanIgnoreReturnValue
  public <E extends Enum<E>> E kind(Class<E> kinds) {
    E[] all = kinds.getEnumConstants();
    return all[number(0, all.length - 1)];
  }

  public long number() {
    long number = 0;
    for (int shift = 0; shift < Long.SIZE - 1; shift += 7) {
      byte next = in.get();
      number |= (next & 0x7fL) << shift;
      if (next >= 0) {
        return number;
      }
    }
    throw new IllegalArgumentException("a number is too long");
  }

  public int number(int min, int max) {
    return (int) number((long) min, (long) max);
  }

  public long number(long min, long max) {
    long number = number();
    checkArgument(number >= min && number <= max, "%s is not from %s to %s", number, min, max);
    return number;
  }

  public double rate() {
    float rate =
        Float.intBitsToFloat(Short.toUnsignedInt(in.getShort()) << MessageWriter.RATE_SHIFT);
    checkArgument(rate <= MessageWriter.MAX_RATE, "a rate is out of range");
    return rate;
  }

  public byte[] bytes() {
    byte[] bytes = new byte[count()];
    in.get(bytes);
    return bytes;
  }

  public Name name() {
    byte[] value = bytes();
    checkArgument(value.length <= MAX_NAME_BYTES, "a name is too long");
    return Name.fromBytes(value);
  }

  /** Reads the number of items that follow. Each takes at least a byte, which bounds the number. */
  public int count() {
    return number(0, in.remaining());
  }

  /** Reads distinct numbers in ascending order, all below the limit. */
  public int[] rising(int limit) {
    int[] numbers = new int[count()];
    int least = 0;
    for (int i = 0; i < numbers.length; i++) {
      numbers[i] = least + number(0, limit - 1 - least);
      least = numbers[i] + 1;
    }
    return numbers;
  }

  /** Starts reading a list of keys, and returns its length. */
  public int startKeys(int most) {
    lastKey = 0;
    return number(0, most);
  }

  public long key(long limit) {
    long gap = number(0L, 2 * (limit - lastKey) - 1);
    hasDetails = gap % 2 == 1;
    lastKey += gap / 2;
    return lastKey;
  }

  /** Whether details follow the key that was read last. */
  public boolean hasDetails() {
    return hasDetails;
  }

  /** Reads items until the message ends. */
  public <T> List<T> rest(Function<MessageReader, T> reader) {
    List<T> items = new ArrayList<>();
    while (in.hasRemaining()) {
      checkArgument(items.size() < MAX_ITEMS, "a list has over %s items", MAX_ITEMS);
      items.add(reader.apply(this));
    }
    return items;
  }

  /** The length of the whole message. */
  public int length() {
    return in.limit();
  }

  public boolean hasMore() {
    return in.hasRemaining();
  }

  /** Checks that nothing is left. */
  public void end() {
    checkArgument(!in.hasRemaining(), "a message is longer than its contents");
  }
}
