package cairn.forwarder.daemon.management;

import cairn.forwarder.daemon.management.protocol.ControlField;
import cairn.forwarder.daemon.trust.Validity;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.MalformedPacketException;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.packet.TlvReader;
import cairn.forwarder.packet.TlvWriter;

/**
 * A prefix announcement, as NFD defines it: a signed Data that offers a prefix for a limited time.
 */
record Announcement(Name prefix, long lifetimeMillis) {
  private static final int CONTENT_TYPE = 5;
  private static final int SUFFIX_COMPONENTS = 3;

  /** Encodes it as a Data that has only a digest for a signature. */
  byte[] encode(long version) {
    Name name =
        prefix
            .append(Tlv.KEYWORD, new byte[] {'P', 'A'})
            .appendNumber(Tlv.VERSION, version)
            .appendNumber(Tlv.SEGMENT, 0);
    return new DataBuilder(name)
        .contentType(CONTENT_TYPE)
        .content(
            new TlvWriter().number(ControlField.EXPIRATION_PERIOD.type(), lifetimeMillis).toBytes())
        .encode();
  }

  /** Returns the Data that a {@code rib/announce} command carries in its parameters. */
  static Data dataIn(Interest command) {
    byte[] parameters = command.field(Tlv.APPLICATION_PARAMETERS);
    return Data.decode(
        new TlvReader(parameters == null ? new byte[0] : parameters).expect(Tlv.DATA).element());
  }

  /**
   * Decodes an announcement. Its lifetime is cut to its validity period, and is zero outside that.
   */
  static Announcement of(Data data, long wallMillis) {
    Name name = data.name();
    TlvReader fields = data.fields();
    if (name.size() < SUFFIX_COMPONENTS
        || name.type(-3) != Tlv.KEYWORD
        || !name.at(-3).text().equals("PA")
        || name.type(-2) != Tlv.VERSION
        || name.type(-1) != Tlv.SEGMENT
        || !fields.find(Tlv.META_INFO)
        || fields.children().expect(Tlv.CONTENT_TYPE).number() != CONTENT_TYPE) {
      throw new MalformedPacketException("the Data is not a prefix announcement");
    }
    long lifetime = -1;
    long validFor = Long.MAX_VALUE;
    for (TlvReader content = new TlvReader(data.content()); content.next(); ) {
      if (content.type() == ControlField.EXPIRATION_PERIOD.type()) {
        lifetime = content.numberUpTo(Long.MAX_VALUE);
      } else if (content.type() == Validity.TYPE) {
        Validity validity = Validity.decode(content);
        validFor = validity.includes(wallMillis) ? validity.notAfter() - wallMillis : 0;
      } else if (Tlv.isCritical(content.type())) {
        throw new MalformedPacketException("a prefix announcement has an unknown critical field");
      }
    }
    if (lifetime < 0) {
      throw new MalformedPacketException("a prefix announcement has no expiration period");
    }
    return new Announcement(
        name.prefix(name.size() - SUFFIX_COMPONENTS), Math.min(lifetime, validFor));
  }
}
