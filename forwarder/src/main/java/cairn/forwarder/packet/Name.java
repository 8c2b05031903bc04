package cairn.forwarder.packet;

import static java.nio.charset.StandardCharsets.UTF_8;

import cairn.forwarder.Internal;
import cairn.forwarder.Stable;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.Objects;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * An immutable NDN name, ordered canonically.
 *
 * <p>{@link #hashCode} is keyed anew in every process, so the order of a {@code HashMap} of names
 * changes from run to run. For repeatable results use a {@code LinkedHashMap} or {@link
 * #fingerprint}.
 */
@Stable
public final class Name implements Comparable<Name> {
  private static final long KEY_0 = new SecureRandom().nextLong();
  private static final long KEY_1 = new SecureRandom().nextLong();
  private static final int OLD_SEGMENT_MARKER = 0x00;
  private static final int OLD_VERSION_MARKER = 0xfd;

  public static final Name ROOT = new Name(new byte[0], new long[] {KEY_0}, 0);

  private final byte[] value;

  /** Element i is the hash of the first i components. */
  private final long[] prefixHashes;

  /** The offset of the last component, which is the one most often read. */
  private final int lastAt;

  private Name(byte[] value, long[] prefixHashes, int lastAt) {
    this.lastAt = lastAt;
    this.value = value;
    this.prefixHashes = prefixHashes;
  }

  /**
   * Reads a name in URI form, such as {@code /video/v=3/seg=0}.
   *
   * @throws IllegalArgumentException with the cause, if it is not one
   */
  public static Name of(String uri) {
    try {
      return fromBytes(NameUri.parse(uri));
    } catch (MalformedPacketException e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    }
  }

  /** Decodes what {@link #toBytes} returns, and throws a runtime exception on anything else. */
  public static Name fromBytes(byte[] components) {
    return decode(components, 0, components.length);
  }

  @Internal
  public static Name decode(byte[] bytes, int from, int to) {
    return decode(bytes, from, to, ROOT);
  }

  /** Decodes a name, and reuses the hashes of the prefix that it shares with a similar name. */
  static Name decode(byte[] bytes, int from, int to, Name similar) {
    byte[] value = Arrays.copyOfRange(bytes, from, to);
    int common = Arrays.mismatch(value, similar.value);
    if (common < 0) {
      return similar;
    }
    int count = 0;
    int known = 0;
    int knownBytes = 0;
    int lastAt = 0;
    for (TlvReader reader = new TlvReader(value); reader.next(); count++) {
      if (reader.type() > 0xffff) {
        throw new MalformedPacketException("a name component's type is over 65535");
      }
      if (reader.type() <= Tlv.PARAMETERS_DIGEST && reader.length() != Tlv.DIGEST_SIZE) {
        throw new MalformedPacketException("a digest component is not 32 bytes long");
      }
      lastAt = reader.start();
      if (reader.end() <= common) {
        known++;
        knownBytes = reader.end();
      }
    }
    long[] hashes = Arrays.copyOf(similar.prefixHashes, count + 1);
    TlvReader reader = new TlvReader(value, knownBytes, value.length);
    for (int i = known; reader.next(); i++) {
      hashes[i + 1] = ComponentHash.of(hashes[i], KEY_1, value, reader.start(), reader.end());
    }
    return new Name(value, hashes, lastAt);
  }

  /** The number of components. */
  public int size() {
    return prefixHashes.length - 1;
  }

  /** The TLV type of a component. A negative index counts from the end. */
  public int type(int index) {
    return at(index).type();
  }

  /** A copy of a component's value. A negative index counts from the end. */
  public byte[] component(int index) {
    return at(index).value();
  }

  /** The first {@code count} components. */
  public Name prefix(int count) {
    if (count == size()) {
      return this;
    }
    if (count == 0) {
      return ROOT;
    }
    TlvReader last = at(Objects.checkIndex(count, size()) - 1);
    return new Name(
        Arrays.copyOf(value, last.end()), Arrays.copyOf(prefixHashes, count + 1), last.start());
  }

  /**
   * The name of the object that this packet is part of. That is this name without a version,
   * segment or digest at its end.
   */
  public Name object() {
    int count = size() - (endsInDigest() ? 1 : 0);
    if (count > 0 && isNumbered(count - 1, Tlv.SEGMENT, OLD_SEGMENT_MARKER)) {
      count--;
    }
    if (count > 0 && isNumbered(count - 1, Tlv.VERSION, OLD_VERSION_MARKER)) {
      count--;
    }
    return prefix(count);
  }

  /** The segment number that it ends in, before any digest, or -1 if it has none. */
  public long segment() {
    int last = size() - (endsInDigest() ? 2 : 1);
    if (last < 0 || !isNumbered(last, Tlv.SEGMENT, OLD_SEGMENT_MARKER)) {
      return -1;
    }
    TlvReader component = at(last);
    int from = component.valueStart() + (component.type() == Tlv.SEGMENT ? 0 : 1);
    int digits = component.end() - from;
    if (digits > Long.BYTES || Integer.bitCount(digits) != 1) {
      return -1;
    }
    long number = 0;
    for (int i = from; i < component.end(); i++) {
      number = number << Byte.SIZE | (value[i] & 0xff);
    }
    return Math.max(-1, number);
  }

  /**
   * The name of another segment of the same object and version, in the naming convention that this
   * name follows.
   */
  public Name withSegment(long number) {
    if (number < 0) {
      throw new IllegalArgumentException("no such segment: " + number);
    }
    Name name = withoutDigest();
    if (segment() < 0) {
      return name.appendNumber(Tlv.SEGMENT, number);
    }
    Name version = name.prefix(name.size() - 1);
    Name typed = version.appendNumber(Tlv.SEGMENT, number);
    if (name.type(name.size() - 1) == Tlv.SEGMENT) {
      return typed;
    }
    byte[] digits = typed.component(version.size());
    byte[] marked = new byte[1 + digits.length];
    marked[0] = (byte) OLD_SEGMENT_MARKER;
    System.arraycopy(digits, 0, marked, 1, digits.length);
    return version.append(Tlv.GENERIC, marked);
  }

  /** This name without an implicit digest at its end. */
  public Name withoutDigest() {
    return endsInDigest() ? prefix(size() - 1) : this;
  }

  /** Adds a generic component holding the text as it is. */
  public Name append(String text) {
    return append(Tlv.GENERIC, text.getBytes(UTF_8));
  }

  public Name append(int type, byte[] component) {
    return fromBytes(new TlvWriter().raw(value).element(type, component).toBytes());
  }

  public Name appendNumber(int type, long number) {
    return fromBytes(new TlvWriter().raw(value).number(type, number).toBytes());
  }

  /** Whether the other name starts with this one, or is equal to it. */
  public boolean isPrefixOf(Name other) {
    int count = size();
    return count <= other.size()
        && prefixHashes[count] == other.prefixHashes[count]
        && value.length <= other.value.length
        && Arrays.equals(value, 0, value.length, other.value, 0, value.length);
  }

  /** The length of {@link #toBytes}. */
  public int byteSize() {
    return value.length;
  }

  /** A copy of the TLV-VALUE. */
  public byte[] toBytes() {
    return value.clone();
  }

  /** The CRC-32 of the TLV-VALUE. */
  public long crc32() {
    CRC32 crc = new CRC32();
    crc.update(value);
    return crc.getValue();
  }

  /** A well-mixed hash that is the same on every host for the same seed. */
  public long fingerprint(long seed) {
    return SipHash.hash(seed, 0, value, 0, value.length);
  }

  /** This process's hash of the first {@code count} components. */
  @Internal
  public long prefixHash(int count) {
    return prefixHashes[count];
  }

  @Internal
  public long hash() {
    return prefixHashes[prefixHashes.length - 1];
  }

  /** The TLV-VALUE itself, which the caller must not change. */
  @Internal
  public byte[] value() {
    return value;
  }

  @Internal
  public boolean endsInDigest() {
    // Nearly every name fails the test of one byte, so the component need not be parsed.
    int digestAt = value.length - Tlv.DIGEST_SIZE - 2;
    return digestAt >= 0
        && value[digestAt] == Tlv.IMPLICIT_DIGEST
        && type(-1) == Tlv.IMPLICIT_DIGEST;
  }

  /** A reader placed on a component. A negative index counts from the end. */
  @Internal
  public TlvReader at(int index) {
    int wanted = Objects.checkIndex(index < 0 ? index + size() : index, size());
    boolean isLast = wanted == size() - 1;
    TlvReader reader = new TlvReader(value, isLast ? lastAt : 0, value.length);
    for (int i = isLast ? wanted : 0; i <= wanted; i++) {
      reader.next();
    }
    return reader;
  }

  private boolean isNumbered(int index, int type, int oldMarker) {
    TlvReader component = at(index);
    int digits = component.length() - 1;
    return component.type() == type
        || (component.type() == Tlv.GENERIC
            && (digits == 1 || digits == 2 || digits == 4 || digits == 8)
            && (value[component.valueStart()] & 0xff) == oldMarker);
  }

  @Override
  public int compareTo(Name other) {
    return Arrays.compareUnsigned(value, other.value);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Name name && hash() == name.hash() && Arrays.equals(value, name.value);
  }

  @Override
  public int hashCode() {
    return (int) hash();
  }

  /** The URI form, in printable ASCII. */
  @Override
  public String toString() {
    return NameUri.format(value);
  }
}
