package cairn.forwarder.packet;

import java.security.MessageDigest;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A packet's signature and the bytes that it covers. */
public final class Signature {
  private final byte[] covered;
  private final byte[] info;
  private final byte[] value;

  public Signature(byte[] covered, byte[] info, byte[] value) {
    this.covered = covered;
    this.info = info;
    this.value = value;
  }

  public static Signature of(Data data) {
    TlvReader fields = data.fields().expect(Tlv.NAME);
    int from = fields.start();
    byte[] info = fields.find(Tlv.SIGNATURE_INFO) ? fields.value() : new byte[0];
    byte[] value = fields.find(Tlv.SIGNATURE_VALUE) ? fields.value() : new byte[0];
    return new Signature(Arrays.copyOfRange(data.array(), from, fields.start()), info, value);
  }

  /** The signature of a signed Interest in format 0.3, or null if it has none. */
  public static @Nullable Signature of(Interest interest) {
    TlvReader fields = interest.fields();
    if (!fields.find(Tlv.APPLICATION_PARAMETERS)) {
      return null;
    }
    int from = fields.start();
    byte[] info = fields.find(Tlv.INTEREST_SIGNATURE_INFO) ? fields.value() : null;
    if (info == null || !fields.find(Tlv.INTEREST_SIGNATURE_VALUE)) {
      return null;
    }
    TlvWriter covered = new TlvWriter();
    for (TlvReader components = new TlvReader(interest.name().value()); components.next(); ) {
      if (components.type() != Tlv.PARAMETERS_DIGEST) {
        covered.raw(components.element());
      }
    }
    covered.raw(interest.array(), from, fields.start() - from);
    return new Signature(covered.toBytes(), info, fields.value());
  }

  public byte[] covered() {
    return covered;
  }

  /** A reader over the elements of the SignatureInfo. */
  public TlvReader info() {
    return new TlvReader(info);
  }

  public byte[] value() {
    return value;
  }

  /** Checks a digest or an HMAC by computing it again. */
  public boolean isMadeBy(Signer signer) {
    return MessageDigest.isEqual(value, signer.sign(covered));
  }
}
