package cairn.forwarder.daemon.management.protocol;

import cairn.forwarder.packet.Tlv;

/** The fields of {@link ControlParameters}, in the order that they are written. */
public enum ControlField {
  NAME(Tlv.NAME),
  FACE_ID(105),
  URI(114),
  LOCAL_URI(129),
  ORIGIN(111),
  COST(106),
  CAPACITY(131),
  COUNT(132),
  FLAGS(108),
  MASK(112),
  STRATEGY(107),
  EXPIRATION_PERIOD(109),
  PERSISTENCY(133),
  MARKING_INTERVAL(135),
  CONGESTION_THRESHOLD(136),
  MTU(137);

  private final int type;

  ControlField(int type) {
    this.type = type;
  }

  /** The TLV type, which datasets also use. */
  public int type() {
    return type;
  }
}
