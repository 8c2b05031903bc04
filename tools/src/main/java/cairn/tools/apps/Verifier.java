package cairn.tools.apps;

import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.MalformedPacketException;
import cairn.forwarder.packet.Signature;
import cairn.forwarder.packet.Signer;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.packet.TlvReader;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.TextFiles;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Base64;
import java.util.Optional;
import net.named_data.jndn.security.UnrecognizedKeyFormatException;
import net.named_data.jndn.security.VerificationHelpers;
import net.named_data.jndn.security.certificate.PublicKey;
import net.named_data.jndn.util.Blob;
import org.jspecify.annotations.Nullable;

/** Checks each packet's digest or, given the producer's certificate, its RSA or ECDSA signature. */
final class Verifier {
  private static final int NO_SUCH_DATA = 3;
  private static final int DIGEST_SHA256 = 0;

  private final @Nullable PublicKey key;
  private boolean passedUnchecked;

  private Verifier(@Nullable PublicKey key) {
    this.key = key;
  }

  static Verifier ofDigests() {
    return new Verifier(null);
  }

  /** Reads a certificate in base64, as {@code ndnsec cert-dump} prints it. */
  static Verifier ofCertificate(Path file) {
    String text = TextFiles.read(file);
    try {
      byte[] key = Data.decode(Base64.getMimeDecoder().decode(text)).content();
      return new Verifier(new PublicKey(new Blob(key, false)));
    } catch (UnrecognizedKeyFormatException | RuntimeException e) {
      throw new InputException(
          file.toString(),
          0,
          "not an NDN certificate with an RSA or ECDSA key; save one with 'ndnsec cert-dump'");
    }
  }

  /** What is wrong with the packet, if anything. */
  Optional<String> faultOf(Data packet) {
    try {
      return check(packet);
    } catch (MalformedPacketException e) {
      return Optional.of("it is damaged, and cannot be read");
    }
  }

  private Optional<String> check(Data packet) {
    TlvReader fields = packet.fields();
    if (fields.find(Tlv.META_INFO) && holds(fields.children(), Tlv.CONTENT_TYPE, NO_SUCH_DATA)) {
      return Optional.of("the producer says that it has no such Data");
    }
    Signature signature = Signature.of(packet);
    if (key != null) {
      return VerificationHelpers.verifySignature(
              ByteBuffer.wrap(signature.covered()), new Blob(signature.value(), false), key)
          ? Optional.empty()
          : Optional.of("it is not signed by the certificate's key");
    }
    if (holds(signature.info(), Tlv.SIGNATURE_TYPE, DIGEST_SHA256)) {
      return signature.isMadeBy(Signer.DIGEST)
          ? Optional.empty()
          : Optional.of("it is damaged, as its digest does not match");
    }
    passedUnchecked = true;
    return Optional.empty();
  }

  private static boolean holds(TlvReader fields, int type, int number) {
    return fields.find(type) && fields.number() == number;
  }

  /** Whether a packet was let through for want of a key to check it with. */
  boolean passedUnchecked() {
    return passedUnchecked;
  }
}
