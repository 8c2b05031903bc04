package cairn.forwarder.daemon.trust;

import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.MalformedPacketException;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Signature;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.packet.TlvReader;

/**
 * A packet as trust rules see it.
 *
 * @param name for an Interest, without the components that its signature added
 */
public record SignedPacket(Kind kind, Name name, Signature signature) {
  /** The name that ndn-cxx's rules use as the KeyLocator of a plain digest. */
  private static final Name DIGEST_LOCATOR = Name.of("/localhost/identity/digest-sha256");

  /** What a rule is for. A certificate is a Data. */
  public enum Kind {
    INTEREST,
    DATA
  }

  public static SignedPacket of(Data data) {
    return new SignedPacket(Kind.DATA, data.name(), Signature.of(data));
  }

  /**
   * Returns the signature type, or throws {@link MalformedPacketException} if it is not supported.
   */
  SignatureType type() {
    return SignatureType.of(signature.info().expect(Tlv.SIGNATURE_TYPE).number())
        .orElseThrow(() -> new MalformedPacketException("its kind of signature is unknown"));
  }

  /** The name of the signer's key or certificate; {@link MalformedPacketException} if none. */
  Name keyLocator() {
    if (type() == SignatureType.SHA256) {
      return DIGEST_LOCATOR;
    }
    TlvReader info = signature.info();
    TlvReader locator = info.find(Tlv.KEY_LOCATOR) ? info.children() : null;
    if (locator == null || !locator.find(Tlv.NAME)) {
      throw new MalformedPacketException("its signature names no key");
    }
    return locator.name();
  }

  /** The signer's identity: its KeyLocator up to KEY. */
  Name identity() {
    Name locator = keyLocator().withoutDigest();
    for (int back = 1; back <= Math.min(Certificate.SUFFIX_COMPONENTS, locator.size()); back++) {
      if (locator.type(-back) == Tlv.GENERIC && locator.at(-back).text().equals(Certificate.KEY)) {
        return locator.prefix(locator.size() - back);
      }
    }
    return locator;
  }
}
