package cairn.forwarder.packet;

import static java.nio.charset.StandardCharsets.UTF_8;

import cairn.forwarder.Internal;
import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableBiMap;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.regex.Pattern;

/** Converts between the NDN URI scheme and the TLV-VALUE of a name. */
@Internal
public final class NameUri {
  private static final ImmutableBiMap<String, Integer> NUMBERED =
      ImmutableBiMap.of(
          "seg",
          Tlv.SEGMENT,
          "off",
          Tlv.BYTE_OFFSET,
          "v",
          Tlv.VERSION,
          "t",
          Tlv.TIMESTAMP,
          "seq",
          Tlv.SEQUENCE_NUM);
  private static final ImmutableBiMap<String, Integer> DIGESTS =
      ImmutableBiMap.of(
          "sha256digest", Tlv.IMPLICIT_DIGEST, "params-sha256", Tlv.PARAMETERS_DIGEST);
  private static final Pattern TYPE_NUMBER = Pattern.compile("[1-9][0-9]{0,4}");
  private static final HexFormat HEX = HexFormat.of().withUpperCase();
  private static final Splitter SLASHES = Splitter.on('/').omitEmptyStrings();

  private NameUri() {}

  static byte[] parse(String uri) {
    String path = uri.startsWith("ndn:") ? uri.substring("ndn:".length()) : uri;
    if (!path.startsWith("/")) {
      throw new IllegalArgumentException("an NDN name starts with '/'");
    }
    TlvWriter out = new TlvWriter();
    for (String component : SLASHES.split(path)) {
      parseComponent(component, out);
    }
    if (out.size() > Tlv.MAX_PACKET_SIZE) {
      throw new IllegalArgumentException("the name is longer than a packet (8,800 bytes)");
    }
    return out.toBytes();
  }

  private static void parseComponent(String text, TlvWriter out) {
    int equals = text.indexOf('=');
    String kind = text.substring(0, Math.max(equals, 0));
    String rest = text.substring(equals + 1);
    Integer numbered = NUMBERED.get(kind);
    Integer digest = DIGESTS.get(kind);
    if (numbered != null) {
      try {
        out.number(numbered, Long.parseUnsignedLong(rest));
      } catch (NumberFormatException e) {
        throw new IllegalArgumentException("'" + kind + "=' must be followed by a number", e);
      }
    } else if (digest != null) {
      out.element(digest, HexFormat.of().parseHex(rest));
    } else if (TYPE_NUMBER.matcher(kind).matches()) {
      out.element(Integer.parseInt(kind), unescape(rest));
    } else {
      out.element(Tlv.GENERIC, unescape(text));
    }
  }

  private static byte[] unescape(String text) {
    byte[] raw = text.getBytes(UTF_8);
    if (onlyPeriods(raw, 0, raw.length)) {
      if (raw.length < 3) {
        throw new IllegalArgumentException(
            "a component cannot be '" + text + "'; add three more periods");
      }
      return Arrays.copyOf(raw, raw.length - 3);
    }
    TlvWriter out = new TlvWriter(raw.length);
    for (int i = 0; i < raw.length; i++) {
      if (raw[i] != '%') {
        out.fixed(raw[i], 1);
      } else if (i + 2 < raw.length
          && HexFormat.isHexDigit(raw[i + 1])
          && HexFormat.isHexDigit(raw[i + 2])) {
        out.fixed(HexFormat.fromHexDigit(raw[i + 1]) << 4 | HexFormat.fromHexDigit(raw[i + 2]), 1);
        i += 2;
      } else {
        throw new IllegalArgumentException(
            "'%' needs two hex digits; write %25 for the sign itself");
      }
    }
    return out.toBytes();
  }

  static String format(byte[] value) {
    AsciiBuilder out = new AsciiBuilder();
    append(value, 0, value.length, out);
    return out.toString();
  }

  /** Appends the URI of the name whose components lie in this range of the array. */
  public static void append(byte[] value, int from, int to, AsciiBuilder out) {
    if (from == to) {
      out.append('/');
    }
    for (TlvReader component = new TlvReader(value, from, to); component.next(); ) {
      out.append('/');
      if (component.type() == Tlv.GENERIC) {
        escape(value, component.valueStart(), component.end(), out);
        continue;
      }
      String numbered = NUMBERED.inverse().get(component.type());
      String digest = DIGESTS.inverse().get(component.type());
      if (numbered != null && isShortestNumber(component)) {
        out.append(numbered).append('=').append(component.number());
      } else if (digest != null) {
        out.append(digest).append('=').append(HexFormat.of().formatHex(component.value()));
      } else {
        out.append(component.type()).append('=');
        escape(value, component.valueStart(), component.end(), out);
      }
    }
  }

  /** A padded number is printed as bytes, so that the text reads back as the same name. */
  private static boolean isShortestNumber(TlvReader component) {
    int length = component.length();
    return length == 1
        || ((length == 2 || length == 4 || length == 8)
            && component.number() >>> (4 * length) != 0);
  }

  /** The request log calls this for every request, so it makes no objects. */
  private static void escape(byte[] value, int from, int to, AsciiBuilder out) {
    if (onlyPeriods(value, from, to)) {
      out.append("...");
    }
    for (int i = from; i < to; i++) {
      int b = Byte.toUnsignedInt(value[i]);
      if (b < 0x80
          && (Character.isLetterOrDigit(b) || b == '-' || b == '.' || b == '_' || b == '~')) {
        out.append((char) b);
      } else {
        out.append('%').append(HEX.toHighHexDigit(b)).append(HEX.toLowHexDigit(b));
      }
    }
  }

  private static boolean onlyPeriods(byte[] value, int from, int to) {
    for (int i = from; i < to; i++) {
      if (value[i] != '.') {
        return false;
      }
    }
    return true;
  }
}
