package cairn.forwarder.daemon.trust;

import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PublicKey;
import java.security.spec.X509EncodedKeySpec;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The public-key signature types of NDN. */
enum SignatureAlgorithm {
  ECDSA(SignatureType.ECDSA_SHA256, "EC", "SHA256withECDSA"),
  RSA(SignatureType.RSA_SHA256, "RSA", "SHA256withRSA"),
  ED25519(SignatureType.ED25519, "Ed25519", "Ed25519");

  /** In hex: a P-256 key's SubjectPublicKeyInfo up to its point, with the curve named. */
  private static final String NAMED_P256 = "3059301306072a8648ce3d020106082a8648ce3d030107";

  /**
   * In hex: the order and cofactor that end P-256's parameters, in a key that lists them instead of
   * naming the curve.
   */
  private static final Pattern SPELLED_P256 =
      Pattern.compile(
          ".*ffffffff00000000ffffffffffffffffbce6faada7179e84f3b9cac2fc632551020101(03420004.{128})");

  final SignatureType signatureType;
  final String keyKind;
  private final String javaName;

  SignatureAlgorithm(SignatureType signatureType, String keyKind, String javaName) {
    this.signatureType = signatureType;
    this.keyKind = keyKind;
    this.javaName = javaName;
  }

  java.security.Signature engine() throws GeneralSecurityException {
    return java.security.Signature.getInstance(javaName);
  }

  /**
   * Names the curve in a key that lists its parameters, as older ndn-cxx did, because Java cannot
   * read those.
   */
  private static byte[] withNamedCurve(byte[] encoded) {
    Matcher spelled = SPELLED_P256.matcher(HexFormat.of().formatHex(encoded));
    return spelled.matches() ? HexFormat.of().parseHex(NAMED_P256 + spelled.group(1)) : encoded;
  }

  /** The key in a SubjectPublicKeyInfo, if it is of this kind. */
  Optional<PublicKey> keyIn(byte[] encoded) {
    try {
      return Optional.of(
          KeyFactory.getInstance(keyKind)
              .generatePublic(new X509EncodedKeySpec(withNamedCurve(encoded))));
    } catch (GeneralSecurityException e) {
      return Optional.empty();
    }
  }
}
