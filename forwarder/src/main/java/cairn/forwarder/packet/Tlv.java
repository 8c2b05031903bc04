package cairn.forwarder.packet;

import com.google.common.hash.Hashing;

/** Type numbers and sizes of NDN packet format 0.3. */
public final class Tlv {
  public static final int MAX_PACKET_SIZE = 8800;

  public static final int IMPLICIT_DIGEST = 1;
  public static final int PARAMETERS_DIGEST = 2;
  public static final int INTEREST = 5;
  public static final int DATA = 6;
  public static final int NAME = 7;
  public static final int GENERIC = 8;
  public static final int NONCE = 10;
  public static final int INTEREST_LIFETIME = 12;
  public static final int MUST_BE_FRESH = 18;
  public static final int META_INFO = 20;
  public static final int CONTENT = 21;
  public static final int SIGNATURE_INFO = 22;
  public static final int SIGNATURE_VALUE = 23;
  public static final int CONTENT_TYPE = 24;
  public static final int FRESHNESS_PERIOD = 25;
  public static final int FINAL_BLOCK_ID = 26;
  public static final int SIGNATURE_TYPE = 27;
  public static final int KEY_LOCATOR = 28;
  public static final int FORWARDING_HINT = 30;
  public static final int KEYWORD = 32;
  public static final int CAN_BE_PREFIX = 33;
  public static final int HOP_LIMIT = 34;
  public static final int APPLICATION_PARAMETERS = 36;
  public static final int SIGNATURE_NONCE = 38;
  public static final int SIGNATURE_TIME = 40;
  public static final int SIGNATURE_SEQ_NUM = 42;
  public static final int INTEREST_SIGNATURE_INFO = 44;
  public static final int INTEREST_SIGNATURE_VALUE = 46;
  public static final int SEGMENT = 50;
  public static final int BYTE_OFFSET = 52;
  public static final int VERSION = 54;
  public static final int TIMESTAMP = 56;
  public static final int SEQUENCE_NUM = 58;

  public static final int DIGEST_SIZE = 32;

  private Tlv() {}

  /** Whether a reader that does not know this type must drop the packet. */
  public static boolean isCritical(int type) {
    return type <= 31 || (type & 1) == 1;
  }

  /** The encoded size of a TLV-TYPE or TLV-LENGTH. */
  public static int varNumberSize(long number) {
    if (number < 0 || number > 0xffffffffL) {
      return 9;
    }
    return number < 253 ? 1 : number <= 0xffff ? 3 : 5;
  }

  /** The encoded size of a whole element. */
  public static int elementSize(int type, int valueLength) {
    return varNumberSize(type) + varNumberSize(valueLength) + valueLength;
  }

  public static byte[] sha256(byte[] bytes, int offset, int length) {
    return Hashing.sha256().hashBytes(bytes, offset, length).asBytes();
  }
}
