package cairn.tools.apps.endpoints;

import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.MalformedPacketException;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.packet.TlvReader;
import com.google.common.primitives.Bytes;
import java.util.Optional;

/**
 * The names of one object's segments.
 *
 * @param hasMarkerByte whether they use the old marker byte, as jndn's own producers do, and not
 *     type 50
 */
public record Segments(Name base, boolean hasMarkerByte) {
  private static final byte SEGMENT_MARKER = 0;
  private static final byte VERSION_MARKER = (byte) 0xfd;

  /** The object that a segment of this name belongs to, if it is a segment's. */
  public static Optional<Segments> of(Name name) {
    return numberOf(name) < 0
        ? Optional.empty()
        : Optional.of(new Segments(name.prefix(name.size() - 1), name.type(-1) == Tlv.GENERIC));
  }

  /** Negative if the name does not end in a segment number. */
  public static long numberOf(Name name) {
    return name.size() == 0 ? -1 : numberIn(name.at(-1), Tlv.SEGMENT, SEGMENT_MARKER);
  }

  /** Negative if the name does not end in a version. */
  public static long versionOf(Name name) {
    return name.size() == 0 ? -1 : numberIn(name.at(-1), Tlv.VERSION, VERSION_MARKER);
  }

  /** The number of the object's last segment; negative if the packet does not tell it. */
  static long lastNamedBy(Data data) {
    try {
      TlvReader fields = data.fields();
      TlvReader metaInfo = fields.find(Tlv.META_INFO) ? fields.children() : null;
      return metaInfo != null && metaInfo.find(Tlv.FINAL_BLOCK_ID)
          ? numberOf(Name.fromBytes(metaInfo.value()))
          : -1;
    } catch (MalformedPacketException | IllegalArgumentException e) {
      return -1;
    }
  }

  private static long numberIn(TlvReader component, int type, byte marker) {
    byte[] value = component.value();
    boolean startsWithMarker =
        component.type() == Tlv.GENERIC && value.length > 1 && value[0] == marker;
    int from = startsWithMarker ? 1 : 0;
    if (!(startsWithMarker || component.type() == type) || value.length - from > Long.BYTES) {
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
