package cairn.forwarder.packet;

import static java.nio.charset.StandardCharsets.US_ASCII;

import cairn.forwarder.Internal;
import com.google.common.math.LongMath;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.math.RoundingMode;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * Builds ASCII text as bytes. It is quicker than a {@link StringBuilder}, and its bytes can be
 * written without a copy, which matters to the request log.
 */
@Internal
public final class AsciiBuilder {
  private byte[] bytes = new byte[64];
  private int length;

  @CanIgnoreReturnValue
  public AsciiBuilder append(char ascii) {
    reserve(1);
    bytes[length++] = (byte) ascii;
    return this;
  }

  @CanIgnoreReturnValue
  @SuppressWarnings("deprecation") // The method takes each character's low byte, as is wanted here.
  public AsciiBuilder append(String ascii) {
    reserve(ascii.length());
    ascii.getBytes(0, ascii.length(), bytes, length);
    length += ascii.length();
    return this;
  }

  /** Appends the number in decimal, taking it as unsigned. */
  @CanIgnoreReturnValue
  public AsciiBuilder append(long number) {
    return number <= 0
        ? append(number == 0 ? "0" : Long.toUnsignedString(number))
        : appendDigits(number, LongMath.log10(number, RoundingMode.FLOOR) + 1);
  }

  /** Appends the last {@code count} digits of a number that is not negative, with leading zeros. */
  @CanIgnoreReturnValue
  public AsciiBuilder appendDigits(long number, int count) {
    reserve(count);
    long rest = number;
    for (int at = length + count - 1; at >= length; at--, rest /= 10) {
      bytes[at] = (byte) ('0' + rest % 10);
    }
    length += count;
    return this;
  }

  public int length() {
    return length;
  }

  /** Keeps only the first {@code kept} characters. */
  public void truncate(int kept) {
    length = kept;
  }

  /** Returns a view of the text, which is valid until the text is changed. */
  public ByteBuffer toBuffer() {
    return ByteBuffer.wrap(bytes, 0, length);
  }

  @Override
  public String toString() {
    return new String(bytes, 0, length, US_ASCII);
  }

  private void reserve(int more) {
    if (more > bytes.length - length) {
      bytes = Arrays.copyOf(bytes, 2 * (length + more));
    }
  }
}
