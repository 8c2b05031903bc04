package cairn.tools.apps;

import cairn.forwarder.input.InputException;
import cairn.forwarder.input.TextFiles;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Base64;
import java.util.Optional;
import net.named_data.jndn.ContentType;
import net.named_data.jndn.Data;
import net.named_data.jndn.DigestSha256Signature;
import net.named_data.jndn.encoding.EncodingException;
import net.named_data.jndn.security.DigestAlgorithm;
import net.named_data.jndn.security.UnrecognizedKeyFormatException;
import net.named_data.jndn.security.VerificationHelpers;
import net.named_data.jndn.security.certificate.PublicKey;
import net.named_data.jndn.util.Blob;
import org.jspecify.annotations.Nullable;

/** Checks each packet's digest or, given the producer's certificate, its RSA or ECDSA signature. */
final class Verifier {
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
      Data certificate = new Data();
      certificate.wireDecode(new Blob(Base64.getMimeDecoder().decode(text)), Packets.FORMAT);
      return new Verifier(new PublicKey(certificate.getContent()));
    } catch (EncodingException | UnrecognizedKeyFormatException | RuntimeException e) {
      throw new InputException(
          file.toString(),
          0,
          "not an NDN certificate with an RSA or ECDSA key; save one with 'ndnsec cert-dump'");
    }
  }

  /** What is wrong with the packet, if anything. */
  Optional<String> faultOf(Answer.Received packet) {
    if (packet.data().getMetaInfo().getType() == ContentType.NACK) {
      return Optional.of("the producer says that it has no such Data");
    }
    ByteBuffer signed = packet.wire().signedBuf();
    Blob signature = packet.data().getSignature().getSignature();
    if (key != null) {
      return VerificationHelpers.verifySignature(signed, signature, key)
          ? Optional.empty()
          : Optional.of("it is not signed by the certificate's key");
    }
    if (packet.data().getSignature() instanceof DigestSha256Signature) {
      return VerificationHelpers.verifyDigest(signed, signature, DigestAlgorithm.SHA256)
          ? Optional.empty()
          : Optional.of("it is damaged, as its digest does not match");
    }
    passedUnchecked = true;
    return Optional.empty();
  }

  /** Whether a packet was let through for want of a key to check it with. */
  boolean passedUnchecked() {
    return passedUnchecked;
  }
}
