package cairn.forwarder.domain.messaging;

import static com.google.common.base.Preconditions.checkArgument;

import cairn.forwarder.core.link.LinkKey;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Scopes;
import cairn.forwarder.packet.Signer;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.packet.TlvWriter;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.TextFiles;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.HexFormat;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/** The secret that the routers of a domain sign their messages with, by HMAC-SHA256. */
public final class DomainKey {
  public static final int SIZE = 32;

  /**
   * The key of a domain that has none of its own. Anyone knows it, so it detects damage but not
   * forgery.
   */
  public static final DomainKey PUBLIC = new DomainKey(new byte[SIZE]);

  private static final String ALGORITHM = "HmacSHA256";
  private static final int SIGNATURE_TYPE = 4;

  /**
   * Starts the text that a link's key is derived from. No signed message starts with this type, so
   * no signature reveals such a key.
   */
  private static final int LINK_KEY = 255;

  private final byte[] secret;

  public DomainKey(byte[] secret) {
    checkArgument(secret.length == SIZE, "a domain key has %s bytes", SIZE);
    this.secret = secret.clone();
  }

  public static DomainKey generate() {
    byte[] secret = new byte[SIZE];
    new SecureRandom().nextBytes(secret);
    return new DomainKey(secret);
  }

  /** Reads a key file, which holds what {@link #toText} gives. */
  public static DomainKey read(Path file) {
    String text = TextFiles.read(file).strip();
    if (!text.matches("\\p{XDigit}{" + 2 * SIZE + "}")) {
      throw new InputException(
          file.toString(), 1, "a domain key is 64 hex digits; make one with 'cairn key'");
    }
    return new DomainKey(HexFormat.of().parseHex(text));
  }

  public String toText() {
    return HexFormat.of().formatHex(secret);
  }

  /**
   * Derives the key for what one router sends to a neighbour. Each link and direction has its own.
   */
  public LinkKey forLink(String from, String to) {
    return new LinkKey(
        signer()
            .sign(
                new TlvWriter()
                    .header(LINK_KEY, 0)
                    .name(Name.ROOT.append(from).append(to))
                    .toBytes()));
  }

  /** Makes a signer, which only one thread may use. */
  public Signer signer() {
    Mac mac;
    try {
      mac = Mac.getInstance(ALGORITHM);
      mac.init(new SecretKeySpec(secret, ALGORITHM));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("every Java runtime has " + ALGORITHM, e);
    }
    return new Signer() {
      @Override
      public TlvWriter info() {
        return new TlvWriter()
            .number(Tlv.SIGNATURE_TYPE, SIGNATURE_TYPE)
            .element(Tlv.KEY_LOCATOR, new TlvWriter().name(Scopes.CONTROL));
      }

      @Override
      public byte[] sign(byte[] covered) {
        return mac.doFinal(covered);
      }
    };
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof DomainKey key && MessageDigest.isEqual(secret, key.secret);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(secret);
  }
}
