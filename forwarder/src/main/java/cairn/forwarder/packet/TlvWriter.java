package cairn.forwarder.packet;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;

/** Appends TLV elements to a growing array. */
public final class TlvWriter {
  private byte[] bytes;
  private int size;

  public TlvWriter() {
    this(64);
  }

  public TlvWriter(int expectedSize) {
    bytes = new byte[expectedSize];
  }

  public TlvWriter varNumber(long number) {
    return switch (Tlv.varNumberSize(number)) {
      case 1 -> put(number);
      case 3 -> putWide(number);
      case 5 -> put(254).fixed(number, 4);
      default -> put(255).fixed(number, 8);
    };
  }

  private TlvWriter put(long lowByte) {
    reserve(1);
    bytes[size++] = (byte) lowByte;
    return this;
  }

  private TlvWriter putWide(long number) {
    reserve(3);
    bytes[size] = (byte) 253;
    bytes[size + 1] = (byte) (number >> 8);
    bytes[size + 2] = (byte) number;
    size += 3;
    return this;
  }

  /** Appends the low {@code width} bytes of the number, big-endian. */
  public TlvWriter fixed(long number, int width) {
    reserve(width);
    BigEndian.write(bytes, size, number, width);
    size += width;
    return this;
  }

  public TlvWriter header(int type, int valueLength) {
    return varNumber(type).varNumber(valueLength);
  }

  public TlvWriter raw(byte[] source) {
    return raw(source, 0, source.length);
  }

  public TlvWriter raw(byte[] source, int offset, int length) {
    reserve(length);
    System.arraycopy(source, offset, bytes, size, length);
    size += length;
    return this;
  }

  public TlvWriter element(int type, byte[] value) {
    return header(type, value.length).raw(value);
  }

  public TlvWriter element(int type, TlvWriter children) {
    return header(type, children.size).raw(children.bytes, 0, children.size);
  }

  public TlvWriter number(int type, long number) {
    int width = number >>> 32 != 0 ? 8 : number > 0xffff ? 4 : number > 0xff ? 2 : 1;
    return header(type, width).fixed(number, width);
  }

  public TlvWriter text(int type, String text) {
    return element(type, text.getBytes(UTF_8));
  }

  public TlvWriter name(Name name) {
    return element(Tlv.NAME, name.value());
  }

  public int size() {
    return size;
  }

  public TlvWriter clear() {
    size = 0;
    return this;
  }

  /** The array being written. Only its first {@link #size} bytes are valid. */
  public byte[] array() {
    return bytes;
  }

  public byte[] toBytes() {
    return Arrays.copyOf(bytes, size);
  }

  /** Returns an element of this type whose value is all that was written. */
  public byte[] wrap(int type) {
    return new TlvWriter(Tlv.elementSize(type, size)).element(type, this).bytes;
  }

  private void reserve(int more) {
    if (more > bytes.length - size) {
      bytes = Arrays.copyOf(bytes, Math.max(size + more, 2 * bytes.length));
    }
  }
}
