package cairn.forwarder.packet;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.Arrays;

/**
 * A cursor over consecutive TLV elements. It throws {@link MalformedPacketException} on bad bytes.
 */
public final class TlvReader {
  private final byte[] bytes;
  private final int limit;
  private int position;
  private int type;
  private int start;
  private int valueStart;

  public TlvReader(byte[] bytes) {
    this(bytes, 0, bytes.length);
  }

  public TlvReader(byte[] bytes, int from, int to) {
    this.bytes = bytes;
    this.position = from;
    this.limit = to;
  }

  public boolean hasRemaining() {
    return position < limit;
  }

  /** Moves to the next element, and returns false at the end. */
  public boolean next() {
    if (position >= limit) {
      return false;
    }
    start = position;
    int room = limit - start - 2;
    // Most elements have a type and a length of one byte each.
    if (room >= 0 && bytes[start] > 0 && bytes[start + 1] >= 0 && bytes[start + 1] <= room) {
      type = bytes[start];
      valueStart = start + 2;
      position = valueStart + bytes[start + 1];
    } else {
      readAnyHeader();
    }
    return true;
  }

  private void readAnyHeader() {
    long wideType = varNumber();
    long length = varNumber();
    if (wideType <= 0 || wideType > 0xffffffffL) {
      throw new MalformedPacketException("a TLV type is out of range");
    }
    if (length < 0 || length > limit - position) {
      throw new MalformedPacketException("a TLV element is longer than what holds it");
    }
    // No type this high is assigned, so only the bit that makes it critical matters.
    type =
        wideType > Integer.MAX_VALUE
            ? Integer.MAX_VALUE - 1 + (int) (wideType & 1)
            : (int) wideType;
    valueStart = position;
    position += (int) length;
  }

  /** Moves to the next element, which must have that type. */
  @CanIgnoreReturnValue
  public TlvReader expect(int wanted) {
    if (!next() || type != wanted) {
      throw new MalformedPacketException("an element of type " + wanted + " is missing");
    }
    return this;
  }

  /** Moves to the next element of that type, and returns false if there is none. */
  public boolean find(int wanted) {
    while (next()) {
      if (type == wanted) {
        return true;
      }
    }
    return false;
  }

  /** Reads a VAR-NUMBER, which is the encoding of types and lengths. */
  public long varNumber() {
    if (position >= limit) {
      throw new MalformedPacketException("a TLV element is cut short");
    }
    int first = bytes[position++] & 0xff;
    if (first < 253) {
      return first;
    }
    if (first == 253 && limit - position >= 2) {
      position += 2;
      return (bytes[position - 2] & 0xffL) << 8 | (bytes[position - 1] & 0xff);
    }
    int width = 1 << (first - 252);
    if (width > limit - position) {
      throw new MalformedPacketException("a TLV element is cut short");
    }
    position += width;
    return BigEndian.read(bytes, position - width, position);
  }

  public int type() {
    return type;
  }

  public int start() {
    return start;
  }

  public int valueStart() {
    return valueStart;
  }

  public int end() {
    return position;
  }

  public int length() {
    return position - valueStart;
  }

  /** A reader over this element's children. */
  public TlvReader children() {
    return new TlvReader(bytes, valueStart, position);
  }

  /** The value as a NonNegativeInteger. A number of 2^63 or more comes out negative. */
  public long number() {
    int length = length();
    if (length != 1 && length != 2 && length != 4 && length != 8) {
      throw new MalformedPacketException("a number in type " + type + " has " + length + " bytes");
    }
    return BigEndian.read(bytes, valueStart, position);
  }

  /** The value as a NonNegativeInteger, or {@code max} if it is larger. */
  public long numberUpTo(long max) {
    long number = number();
    return number < 0 ? max : Math.min(number, max);
  }

  public byte[] value() {
    return Arrays.copyOfRange(bytes, valueStart, position);
  }

  public byte[] element() {
    return Arrays.copyOfRange(bytes, start, position);
  }

  public String text() {
    return new String(bytes, valueStart, length(), UTF_8);
  }

  /** The value as a run of name components. */
  public Name name() {
    return nameLike(Name.ROOT);
  }

  /** As {@link #name}, but faster if the name shares a prefix with the similar one. */
  Name nameLike(Name similar) {
    return Name.decode(bytes, valueStart, position, similar);
  }
}
