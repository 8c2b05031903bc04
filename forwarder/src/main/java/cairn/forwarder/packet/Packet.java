package cairn.forwarder.packet;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** An Interest or a Data, as a view of a range of the array that it arrived in. */
public abstract sealed class Packet permits Interest, Data {
  private final byte[] array;
  private final int offset;
  private final int size;
  private final Name name;

  Packet(byte[] array, int offset, int size, Name name) {
    this.array = array;
    this.offset = offset;
    this.size = size;
    this.name = name;
  }

  /** Returns a reader over the children of the element that fills the range and has this type. */
  public static TlvReader fieldsOf(int type, byte[] array, int from, int to) {
    TlvReader outer = new TlvReader(array, from, to).expect(type);
    if (outer.hasRemaining()) {
      throw new MalformedPacketException("bytes follow the packet");
    }
    return outer.children();
  }

  public final Name name() {
    return name;
  }

  /** The array that holds the packet, which the caller must not change. */
  public final byte[] array() {
    return array;
  }

  public final int offset() {
    return offset;
  }

  /** The encoded length. */
  public final int size() {
    return size;
  }

  public final byte[] toBytes() {
    return Arrays.copyOfRange(array, offset, offset + size);
  }

  /** A reader over the packet's elements, from its Name on. */
  public final TlvReader fields() {
    TlvReader outer = new TlvReader(array, offset, offset + size);
    outer.next();
    return outer.children();
  }

  /** The value of the first element of that type, if there is one. */
  public final byte @Nullable [] field(int type) {
    TlvReader fields = fields();
    return fields.find(type) ? fields.value() : null;
  }
}
