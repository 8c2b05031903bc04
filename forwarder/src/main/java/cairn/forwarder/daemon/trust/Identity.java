package cairn.forwarder.daemon.trust;

import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Signature;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.packet.TlvWriter;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.TextFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import java.util.HexFormat;

/** A certificate together with its private key, for signing commands and Data. */
public record Identity(Certificate certificate, SigningKey key) {
  private static final int DER_INTEGER = 0x02;
  private static final int DER_OCTETS = 0x04;
  private static final int DER_SEQUENCE = 0x30;
  private static final int DER_LONG_FORM = 0x80;

  /**
   * Reads a certificate, and finds its private key: beside it with {@code .key} added to the name,
   * or else where {@code ndnsec} keeps this user's keys.
   */
  public static Identity read(Path certificateFile) {
    Certificate certificate = Certificate.read(certificateFile);
    Path keyFile = keyFileOf(certificateFile);
    KeyPair pair = new KeyPair(certificate.key(), privateKeyIn(keyFile, certificate));
    SigningKey key = new SigningKey(certificate.keyName(), certificate.algorithm(), () -> pair);
    if (!certificate.verifies(Signature.of(new DataBuilder(Name.ROOT).signedBy(key).build()))) {
      throw new InputException(keyFile, "this is not the key of " + certificateFile);
    }
    return new Identity(certificate, key);
  }

  /** Returns the file that holds the private key of a certificate. */
  public static Path keyFileOf(Path certificateFile) {
    Path beside = Path.of(certificateFile + ".key");
    Path kept = fileInKeyChain(Certificate.read(certificateFile).keyName());
    Path keyFile = Files.exists(beside) ? beside : kept;
    if (!Files.exists(keyFile)) {
      throw new InputException(
          certificateFile,
          "its private key is neither at "
              + kept
              + " nor at "
              + beside
              + "; copy it to the latter");
    }
    return keyFile;
  }

  private static Path fileInKeyChain(Name keyName) {
    byte[] wire = new TlvWriter().name(keyName).toBytes();
    return Path.of(
        System.getenv().getOrDefault("HOME", System.getProperty("user.home")),
        ".ndn",
        "ndnsec-key-file",
        HexFormat.of().formatHex(Tlv.sha256(wire, 0, wire.length)) + ".privkey");
  }

  /**
   * Reads a private key in Base64 or PEM. It is either PKCS #8 or its algorithm's own format, which
   * is what ndnsec writes.
   */
  private static PrivateKey privateKeyIn(Path file, Certificate certificate) {
    try {
      byte[] der =
          Base64.getMimeDecoder().decode(TextFiles.read(file).replaceAll("-----[^-]+-----", ""));
      KeyFactory factory = KeyFactory.getInstance(certificate.algorithm().keyKind);
      try {
        return factory.generatePrivate(new PKCS8EncodedKeySpec(asPkcs8(der, certificate.key())));
      } catch (GeneralSecurityException notBare) {
        return factory.generatePrivate(new PKCS8EncodedKeySpec(der));
      }
    } catch (GeneralSecurityException | IllegalArgumentException e) {
      throw new InputException(
          file, "not an unencrypted " + certificate.algorithm() + " private key in Base64 or PEM");
    }
  }

  /** Makes PKCS #8 of a bare private key, with the AlgorithmIdentifier of its public key. */
  private static byte[] asPkcs8(byte[] bare, PublicKey publicKey) {
    byte[] info = publicKey.getEncoded();
    int from = (info[1] & DER_LONG_FORM) == 0 ? 2 : 2 + (info[1] & ~DER_LONG_FORM & 0xff);
    return der(
        DER_SEQUENCE,
        new TlvWriter()
            .raw(der(DER_INTEGER, new byte[1]))
            .raw(info, from, 2 + info[from + 1])
            .raw(der(DER_OCTETS, bare))
            .toBytes());
  }

  private static byte[] der(int tag, byte[] value) {
    TlvWriter out = new TlvWriter().fixed(tag, 1);
    int width = value.length > 0xff ? 2 : 1;
    if (value.length >= DER_LONG_FORM) {
      out.fixed(DER_LONG_FORM | width, 1);
    }
    return out.fixed(value.length, width).raw(value).toBytes();
  }
}
