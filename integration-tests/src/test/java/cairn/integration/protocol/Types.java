package cairn.integration.protocol;

/** The TLV-TYPE numbers that the protocol tests use, as the specifications give them. */
final class Types {
  // Packet format 0.3.
  static final int IMPLICIT_DIGEST = 1;
  static final int PARAMETERS_DIGEST = 2;
  static final int INTEREST = 5;
  static final int DATA = 6;
  static final int NAME = 7;
  static final int NONCE = 10;
  static final int LIFETIME = 12;
  static final int MUST_BE_FRESH = 18;
  static final int META_INFO = 20;
  static final int CONTENT = 21;
  static final int SIGNATURE_INFO = 22;
  static final int SIGNATURE_VALUE = 23;
  static final int FRESHNESS_PERIOD = 25;
  static final int FINAL_BLOCK_ID = 26;
  static final int SIGNATURE_TYPE = 27;
  static final int FORWARDING_HINT = 30;
  static final int CAN_BE_PREFIX = 33;
  static final int HOP_LIMIT = 34;
  static final int PARAMETERS = 36;
  static final int SIGNATURE_TIME = 40;
  static final int INTEREST_SIGNATURE_INFO = 44;
  static final int INTEREST_SIGNATURE_VALUE = 46;
  static final int SEGMENT = 50;

  // NDNLPv2.
  static final int FRAGMENT = 80;
  static final int SEQUENCE = 81;
  static final int FRAG_INDEX = 82;
  static final int FRAG_COUNT = 83;
  static final int PIT_TOKEN = 98;
  static final int LP_PACKET = 100;
  static final int NACK = 800;
  static final int NACK_REASON = 801;
  static final int INCOMING_FACE_ID = 812;
  static final int NEXT_HOP_FACE_ID = 816;
  static final int CACHE_POLICY = 820;
  static final int CACHE_POLICY_TYPE = 821;
  static final int CONGESTION_MARK = 832;

  // NFD's management protocol.
  static final int CONTROL_RESPONSE = 101;
  static final int STATUS_CODE = 102;
  static final int CONTROL_PARAMETERS = 104;
  static final int FACE_ID = 105;
  static final int COST = 106;
  static final int STRATEGY = 107;
  static final int FLAGS = 108;
  static final int MASK = 112;
  static final int URI = 114;
  static final int COUNT = 132;
  static final int MTU = 137;
  static final int IN_INTERESTS = 144;
  static final int IN_DATA = 145;
  static final int OUT_INTERESTS = 146;
  static final int OUT_DATA = 147;
  static final int FACE_QUERY_FILTER = 150;
  static final int FACE_EVENT = 192;

  private Types() {}
}
