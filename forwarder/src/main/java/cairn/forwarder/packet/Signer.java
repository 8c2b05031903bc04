package cairn.forwarder.packet;

/** Makes the signature of a Data or an Interest. */
public interface Signer {
  /** Signs with DigestSha256, which shows that the bytes are intact but not who made them. */
  Signer DIGEST =
      new Signer() {
        @Override
        public TlvWriter info() {
          return new TlvWriter().number(Tlv.SIGNATURE_TYPE, 0);
        }

        @Override
        public byte[] sign(byte[] covered) {
          return Tlv.sha256(covered, 0, covered.length);
        }
      };

  /** A new writer holding the SignatureType and, if there is one, the KeyLocator. */
  TlvWriter info();

  byte[] sign(byte[] covered);
}
