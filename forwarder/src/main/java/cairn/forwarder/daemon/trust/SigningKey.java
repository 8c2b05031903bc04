package cairn.forwarder.daemon.trust;

import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Signer;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.packet.TlvWriter;
import com.google.common.base.Suppliers;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.spec.AlgorithmParameterSpec;
import java.security.spec.ECGenParameterSpec;
import java.security.spec.RSAKeyGenParameterSpec;
import java.util.function.Supplier;

/** A private key, and the name that its signatures put in their KeyLocator. */
public final class SigningKey implements Signer {
  private static final int KEY_CONTENT = 2;
  private static final long CERTIFICATE_FRESHNESS_MILLIS = 1000;

  private final Name name;
  private final SignatureAlgorithm algorithm;
  private final Supplier<KeyPair> pair;

  /** An ECDSA key that is made when it is first used, and lives only in memory. */
  public SigningKey(Name identity, long id) {
    this(identity, id, SignatureAlgorithm.ECDSA, new ECGenParameterSpec("secp256r1"));
  }

  private SigningKey(
      Name identity, long id, SignatureAlgorithm algorithm, AlgorithmParameterSpec parameters) {
    this(
        identity.append(Certificate.KEY).appendNumber(Tlv.GENERIC, id),
        algorithm,
        Suppliers.memoize(() -> generate(algorithm, parameters)));
  }

  SigningKey(Name name, SignatureAlgorithm algorithm, Supplier<KeyPair> pair) {
    this.name = name;
    this.algorithm = algorithm;
    this.pair = pair;
  }

  /** Returns a new RSA-2048 key. Its signatures are much quicker to verify than those of ECDSA. */
  public static SigningKey rsa(Name identity, long id) {
    return new SigningKey(
        identity,
        id,
        SignatureAlgorithm.RSA,
        new RSAKeyGenParameterSpec(2048, RSAKeyGenParameterSpec.F4));
  }

  private static KeyPair generate(SignatureAlgorithm algorithm, AlgorithmParameterSpec parameters) {
    try {
      KeyPairGenerator generator = KeyPairGenerator.getInstance(algorithm.keyKind);
      generator.initialize(parameters);
      return generator.generateKeyPair();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this Java has no " + algorithm, e);
    }
  }

  public Name name() {
    return name;
  }

  @Override
  public TlvWriter info() {
    return new TlvWriter()
        .number(Tlv.SIGNATURE_TYPE, algorithm.signatureType.number)
        .element(Tlv.KEY_LOCATOR, new TlvWriter().name(name));
  }

  @Override
  public byte[] sign(byte[] covered) {
    try {
      java.security.Signature engine = algorithm.engine();
      engine.initSign(pair.get().getPrivate());
      engine.update(covered);
      return engine.sign();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this Java cannot sign with " + algorithm, e);
    }
  }

  /** Returns the private key in PKCS #8, which {@link Identity#read} takes in Base64. */
  public byte[] exportPrivateKey() {
    return pair.get().getPrivate().getEncoded();
  }

  /** A self-signed certificate. */
  public Data certificate(Validity validity) {
    return certificate(this, validity);
  }

  /** A certificate of this key, from that issuer. */
  public Data certificate(Signer issuer, Validity validity) {
    Signer withValidity =
        new Signer() {
          @Override
          public TlvWriter info() {
            return issuer.info().raw(validity.encode());
          }

          @Override
          public byte[] sign(byte[] covered) {
            return issuer.sign(covered);
          }
        };
    String issuerId = issuer.equals(this) ? "self" : "NA";
    return new DataBuilder(name.append(issuerId).appendNumber(Tlv.VERSION, 1))
        .contentType(KEY_CONTENT)
        .freshnessMillis(CERTIFICATE_FRESHNESS_MILLIS)
        .content(pair.get().getPublic().getEncoded())
        .signedBy(withValidity)
        .build();
  }
}
