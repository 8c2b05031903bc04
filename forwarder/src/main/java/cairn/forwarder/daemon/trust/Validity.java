package cairn.forwarder.daemon.trust;

import cairn.forwarder.packet.MalformedPacketException;
import cairn.forwarder.packet.TlvReader;
import cairn.forwarder.packet.TlvWriter;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Locale;

/** A ValidityPeriod, in milliseconds since 1970. */
public record Validity(long notBefore, long notAfter) {
  public static final int TYPE = 253;
  private static final int NOT_BEFORE = 254;
  private static final int NOT_AFTER = 255;
  private static final DateTimeFormatter FORMAT =
      DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss", Locale.ROOT).withZone(ZoneOffset.UTC);

  /** Reads the element that the reader is on. */
  public static Validity decode(TlvReader element) {
    TlvReader ends = element.children();
    return new Validity(millisOf(ends.expect(NOT_BEFORE)), millisOf(ends.expect(NOT_AFTER)));
  }

  private static long millisOf(TlvReader time) {
    try {
      return LocalDateTime.parse(time.text(), FORMAT).toInstant(ZoneOffset.UTC).toEpochMilli();
    } catch (DateTimeParseException | ArithmeticException e) {
      throw new MalformedPacketException("a validity period holds something that is not a time");
    }
  }

  public byte[] encode() {
    return new TlvWriter()
        .text(NOT_BEFORE, FORMAT.format(Instant.ofEpochMilli(notBefore)))
        .text(NOT_AFTER, FORMAT.format(Instant.ofEpochMilli(notAfter)))
        .wrap(TYPE);
  }

  Validity within(Validity other) {
    return new Validity(Math.max(notBefore, other.notBefore), Math.min(notAfter, other.notAfter));
  }

  public boolean includes(long wallMillis) {
    return notBefore <= wallMillis && wallMillis <= notAfter;
  }
}
