package cairn.integration.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Splitter;
import com.google.common.primitives.Bytes;
import com.google.common.primitives.Longs;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;

/**
 * One TLV element. The protocol tests encode packets with this class alone, so that a mistake in
 * Cairn's own codec cannot be made on both sides of a test and cancel out.
 */
record Element(int type, byte[] value) {
  static Element of(int type, Element... children) {
    return of(type, List.of(children));
  }

  static Element of(int type, List<Element> children) {
    return new Element(
        type, Bytes.concat(children.stream().map(Element::wire).toArray(byte[][]::new)));
  }

  static Element of(int type, String text) {
    return new Element(type, text.getBytes(UTF_8));
  }

  /** Encodes a NonNegativeInteger in its shortest form. */
  static Element of(int type, long number) {
    int size = number < 1 << 8 ? 1 : number < 1 << 16 ? 2 : number < 1L << 32 ? 4 : 8;
    return new Element(type, Arrays.copyOfRange(Longs.toByteArray(number), 8 - size, 8));
  }

  /** Encodes a name of generic components. */
  static Element name(String uri) {
    return of(
        Types.NAME,
        Splitter.on('/').omitEmptyStrings().splitToStream(uri).map(part -> of(8, part)).toList());
  }

  static Element read(DataInputStream in) throws IOException {
    int type = readNumber(in);
    byte[] value = new byte[readNumber(in)];
    in.readFully(value);
    return new Element(type, value);
  }

  static List<Element> parse(byte[] bytes) {
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes));
    List<Element> elements = new ArrayList<>();
    try {
      while (in.available() > 0) {
        elements.add(read(in));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return elements;
  }

  byte[] wire() {
    return Bytes.concat(encodeNumber(type), encodeNumber(value.length), value);
  }

  List<Element> children() {
    return parse(value);
  }

  /** Returns the first child of that type, which must exist. */
  Element get(int childType) {
    return children().stream()
        .filter(child -> child.type == childType)
        .findFirst()
        .orElseThrow(() -> new AssertionError(this + " has no element of type " + childType));
  }

  /** Returns a copy with more children at the end. */
  Element plus(Element... more) {
    return new Element(type, Bytes.concat(value, of(type, more).value));
  }

  long number() {
    return new BigInteger(1, value).longValue();
  }

  private static int readNumber(DataInputStream in) throws IOException {
    int first = in.readUnsignedByte();
    return first < 253 ? first : first == 253 ? in.readUnsignedShort() : in.readInt();
  }

  private static byte[] encodeNumber(int number) {
    return number < 253
        ? new byte[] {(byte) number}
        : new byte[] {(byte) 253, (byte) (number >> 8), (byte) number};
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Element that && type == that.type && Arrays.equals(value, that.value);
  }

  @Override
  public int hashCode() {
    return 31 * type + Arrays.hashCode(value);
  }

  @Override
  public String toString() {
    return HexFormat.of().formatHex(wire());
  }
}
