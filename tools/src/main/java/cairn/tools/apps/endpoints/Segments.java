package cairn.tools.apps.endpoints;

import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Tlv;
import com.google.common.primitives.Bytes;
import java.util.Optional;

/**
 * The names of one object's segments.
 *
 * @param base the name without the segment number, which usually ends in a version
 * @param hasMarkerByte whether the number is a generic component that starts with a marker byte, as
 *     jndn's producers write it, instead of a component of type 50
 */
public record Segments(Name base, boolean hasMarkerByte) {
  private static final byte SEGMENT_MARKER = 0;
  private static final byte VERSION_MARKER = (byte) 0xfd;

  /** Returns the object that the name is a segment of, if it is one. */
  public static Optional<Segments> of(Name name) {
    return name.segment() < 0
        ? Optional.empty()
        : Optional.of(new Segments(name.prefix(name.size() - 1), name.type(-1) == Tlv.GENERIC));
  }

  /** Returns the version that the name ends in, or a negative number if it has none. */
  public static long versionOf(Name name) {
    if (name.size() == 0) {
      return -1;
    }
    byte[] value = name.component(-1);
    boolean hasMarker =
        name.type(-1) == Tlv.GENERIC && value.length > 1 && value[0] == VERSION_MARKER;
    int from = hasMarker ? 1 : 0;
    if (!(hasMarker || name.type(-1) == Tlv.VERSION) || value.length - from > Long.BYTES) {
      return -1;
    }
    long number = 0;
    for (int i = from; i < value.length; i++) {
      number = number << Byte.SIZE | Byte.toUnsignedLong(value[i]);
    }
    return number;
  }

  public Name name(long number) {
    Name typed = base.appendNumber(Tlv.SEGMENT, number);
    return hasMarkerByte
        ? base.append(Tlv.GENERIC, Bytes.concat(new byte[] {SEGMENT_MARKER}, typed.component(-1)))
        : typed;
  }
}
