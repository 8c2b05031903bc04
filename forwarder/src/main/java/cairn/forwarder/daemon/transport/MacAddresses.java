package cairn.forwarder.daemon.transport;

import java.util.HexFormat;

/** Ethernet addresses, as text and as bytes. */
public final class MacAddresses {
  /** The group that NDN uses. */
  public static final String NDN_GROUP = "01:00:5e:00:17:aa";

  static final String PATTERN = "\\p{XDigit}{2}(?::\\p{XDigit}{2}){5}";

  private static final HexFormat HEX = HexFormat.ofDelimiter(":");

  private MacAddresses() {}

  public static boolean isGroup(String text) {
    return text.matches(PATTERN) && isGroup(parse(text));
  }

  public static boolean isGroup(byte[] address) {
    return (address[0] & 1) != 0;
  }

  public static byte[] parse(String text) {
    return HEX.parseHex(text);
  }

  public static String format(byte[] address) {
    return HEX.formatHex(address);
  }
}
