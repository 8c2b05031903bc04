package cairn.forwarder.daemon.trust;

import static java.nio.charset.StandardCharsets.UTF_8;

import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.MalformedPacketException;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Signature;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.packet.TlvReader;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.TextFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.PublicKey;
import java.util.Arrays;
import java.util.Base64;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An NDN certificate: a Data that binds a public key to a name for a time. */
public final class Certificate {
  static final String KEY = "KEY";

  /**
   * The components that follow the identity in a certificate's name: KEY, key id, issuer id and
   * version.
   */
  static final int SUFFIX_COMPONENTS = 4;

  private static final int MAX_FILE_SIZE = 1 << 16;

  private final Data data;
  private final Validity validity;
  private final SignatureAlgorithm algorithm;
  private final PublicKey key;

  private Certificate(Data data, Validity validity, SignatureAlgorithm algorithm, PublicKey key) {
    this.data = data;
    this.validity = validity;
    this.algorithm = algorithm;
    this.key = key;
  }

  /** Reads a file that holds the Data packet, bare or in Base64. */
  public static Certificate read(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(MAX_FILE_SIZE);
      boolean isBare = bytes.length > 0 && bytes[0] == Tlv.DATA;
      return of(Data.decode(isBare ? bytes : Base64.getMimeDecoder().decode(TextFiles.read(file))));
    } catch (IOException e) {
      throw TextFiles.failure(file, e);
    } catch (MalformedPacketException | IllegalArgumentException e) {
      throw new InputException(
          file,
          "not an NDN certificate (" + e.getMessage() + "); save one with 'ndnsec cert-dump'");
    }
  }

  /** Throws {@link MalformedPacketException} if the Data is not a certificate. */
  public static Certificate of(Data data) {
    Name name = data.name();
    TlvReader info = Signature.of(data).info();
    if (name.size() < SUFFIX_COMPONENTS
        || !Arrays.equals(name.component(-SUFFIX_COMPONENTS), KEY.getBytes(UTF_8))
        || !info.find(Validity.TYPE)) {
      throw new MalformedPacketException("it has no key name or no validity period");
    }
    for (SignatureAlgorithm algorithm : SignatureAlgorithm.values()) {
      Optional<PublicKey> key = algorithm.keyIn(data.content());
      if (key.isPresent()) {
        return new Certificate(data, Validity.decode(info), algorithm, key.get());
      }
    }
    throw new MalformedPacketException("its key is not ECDSA, RSA or Ed25519");
  }

  public Data data() {
    return data;
  }

  public Name name() {
    return data.name();
  }

  public Name keyName() {
    return name().prefix(name().size() - 2);
  }

  public Name identity() {
    return name().prefix(name().size() - SUFFIX_COMPONENTS);
  }

  public Validity validity() {
    return validity;
  }

  PublicKey key() {
    return key;
  }

  SignatureAlgorithm algorithm() {
    return algorithm;
  }

  /** Whether a KeyLocator names this certificate or its key, and not merely some prefix. */
  boolean isNamedBy(Name locator) {
    return keyName().isPrefixOf(locator) && locator.isPrefixOf(data.fullName());
  }

  /** Whether the signature names this key and was made with it. This is slow. */
  public boolean verifies(Signature signature) {
    try {
      TlvReader info = signature.info();
      if (info.expect(Tlv.SIGNATURE_TYPE).number() != algorithm.signatureType.number
          || !keyName()
              .isPrefixOf(info.expect(Tlv.KEY_LOCATOR).children().expect(Tlv.NAME).name())) {
        return false;
      }
      java.security.Signature engine = algorithm.engine();
      engine.initVerify(key);
      engine.update(signature.covered());
      return engine.verify(signature.value());
    } catch (GeneralSecurityException | MalformedPacketException e) {
      return false;
    }
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Certificate that && data.fullName().equals(that.data.fullName());
  }

  @Override
  public int hashCode() {
    return name().hashCode();
  }
}
