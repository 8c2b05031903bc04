package cairn.forwarder.domain.service;

import cairn.forwarder.packet.MalformedPacketException;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.packet.TlvReader;
import cairn.forwarder.packet.TlvWriter;

/**
 * What a command asks of each router.
 *
 * @param id tells a repeated order from a new one
 * @param number the time of a purge, or the rate of a warm in bits a second
 */
public record Order(long id, Kind kind, Name name, long number) {
  /** The longest name in an order, in bytes. */
  public static final int MAX_NAME_BYTES = 2048;

  /** The kinds of order. Their positions are their numbers on the wire. */
  public enum Kind {
    SURVEY,
    LOCATE,
    WARM,
    WARM_AND_PIN,
    UNPIN,
    PURGE
  }

  TlvWriter encode() {
    return new TlvWriter().varNumber(id).varNumber(positionOf(kind)).varNumber(number).name(name);
  }

  static Order decode(TlvReader fields) {
    long id = fields.varNumber();
    Kind kind = constantOf(Kind.values(), fields.varNumber());
    long number = fields.varNumber();
    Name name = fields.expect(Tlv.NAME).name();
    if (number < 0 || name.byteSize() > MAX_NAME_BYTES) {
      throw new MalformedPacketException("an order's name or number is too large");
    }
    return new Order(id, kind, name, number);
  }

  @SuppressWarnings(
      "EnumOrdinal") // Each of these enums says that its order is part of the protocol.
  static int positionOf(Enum<?> constant) {
    return constant.ordinal();
  }

  static <E> E constantOf(E[] constants, long position) {
    if (position < 0 || position >= constants.length) {
      throw new MalformedPacketException("a command is from another release of Cairn");
    }
    return constants[(int) position];
  }
}
