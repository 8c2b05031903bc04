package cairn.forwarder.embed;

import com.google.common.base.Suppliers;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.NoSuchAlgorithmException;
import java.util.function.Supplier;
import net.named_data.jndn.Face;
import net.named_data.jndn.Name;
import net.named_data.jndn.security.KeyChain;
import net.named_data.jndn.security.SafeBag;
import net.named_data.jndn.security.pib.Pib;
import net.named_data.jndn.security.pib.PibImpl;
import net.named_data.jndn.security.pib.PibMemory;
import net.named_data.jndn.security.tpm.TpmBackEnd;
import net.named_data.jndn.security.tpm.TpmBackEndMemory;
import net.named_data.jndn.security.v2.CertificateV2;
import net.named_data.jndn.util.Blob;

/**
 * The throwaway key with which faces sign their prefix registrations, as jndn sends no command
 * without one. It is an RSA key because jndn cannot use any other here. Making one is slow, so the
 * process has only one.
 */
final class CommandKey {
  private static final Supplier<KeyPair> PAIR = Suppliers.memoize(CommandKey::generate);

  private CommandKey() {}

  private static KeyPair generate() {
    try {
      KeyPairGenerator generator = KeyPairGenerator.getInstance("RSA");
      generator.initialize(2048);
      return generator.generateKeyPair();
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("this Java has no RSA", e);
    }
  }

  /** Each face gets its own key chain in memory, because a key chain serves only one thread. */
  static void giveTo(Face face) {
    try {
      SafeBag bag =
          new SafeBag(
              new Name("/localhost/embedded/KEY/1"),
              new Blob(PAIR.get().getPrivate().getEncoded(), false),
              new Blob(PAIR.get().getPublic().getEncoded(), false));
      KeyChain keys = new KeyChain(new PibMemory(), new TpmBackEndMemory());
      keys.importSafeBag(bag);
      face.setCommandSigningInfo(keys, bag.getCertificate().getName());
    } catch (PibImpl.Error
        | Pib.Error
        | TpmBackEnd.Error
        | KeyChain.Error
        | CertificateV2.Error e) {
      throw new IllegalStateException("jndn refused the key for commands", e);
    }
  }
}
