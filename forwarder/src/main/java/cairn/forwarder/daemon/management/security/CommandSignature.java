package cairn.forwarder.daemon.management.security;

import cairn.forwarder.daemon.trust.SignedPacket;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Signature;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.packet.TlvReader;
import org.jspecify.annotations.Nullable;

/**
 * The signature of a command. It is either a signed Interest of packet format 0.3, or the older
 * form that jndn sends, in which the signature is part of the name.
 *
 * @param wallMillis the command's timestamp, or zero if it has none
 */
public record CommandSignature(SignedPacket packet, long wallMillis) {
  /** The old form ends its name with a time, a nonce, a SignatureInfo and a SignatureValue. */
  private static final int OLD_FORM_COMPONENTS = 4;

  private static final int VERB_COMPONENTS = 4;

  /**
   * Returns null if the Interest is not signed, and throws {@link MalformedPacketException} if its
   * signature is malformed.
   */
  public static @Nullable CommandSignature of(Interest interest) {
    Name name = interest.name();
    Signature current = Signature.of(interest);
    if (current != null) {
      TlvReader info = current.info();
      boolean endsInDigest =
          name.type(-1) == Tlv.PARAMETERS_DIGEST && name.size() > VERB_COMPONENTS;
      return new CommandSignature(
          signed(endsInDigest ? name.prefix(name.size() - 1) : name, current),
          info.find(Tlv.SIGNATURE_TIME) ? info.numberUpTo(Long.MAX_VALUE) : 0);
    }
    if (name.size() < VERB_COMPONENTS + OLD_FORM_COMPONENTS) {
      return null;
    }
    TlvReader info = name.at(-2).children();
    TlvReader value = name.at(-1).children();
    if (!info.find(Tlv.SIGNATURE_INFO) || !value.find(Tlv.SIGNATURE_VALUE)) {
      return null;
    }
    return new CommandSignature(
        signed(
            name.prefix(name.size() - 2),
            new Signature(name.prefix(name.size() - 1).value(), info.value(), value.value())),
        name.at(-OLD_FORM_COMPONENTS).numberUpTo(Long.MAX_VALUE));
  }

  private static SignedPacket signed(Name name, Signature signature) {
    return new SignedPacket(SignedPacket.Kind.INTEREST, name, signature);
  }
}
