package cairn.tools.apps;

import static cairn.tools.CommandResult.cairn;
import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.daemon.trust.Certificate;
import cairn.forwarder.daemon.trust.Identity;
import cairn.forwarder.packet.Signature;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class IdentityCommandTest {
  @TempDir Path folder;

  @Test
  void issuerCertifiesAKeyThatOnlyItsOwnerCanRead() throws IOException {
    Path root = folder.resolve("root.cert");
    Path site = folder.resolve("site.cert");
    assertThat(cairn("identity", "/org", root, "--ecdsa").status()).isZero();
    assertThat(cairn("identity", "/org/site", site, "--issuer", root).out())
        .startsWith("/org/site/KEY/");

    Certificate made = Identity.read(site).certificate();
    assertThat(made.validity().includes(System.currentTimeMillis())).isTrue();
    assertThat(Certificate.read(root).verifies(Signature.of(made.data()))).isTrue();
    assertThat(Files.getPosixFilePermissions(folder.resolve("site.cert.key")))
        .isEqualTo(PosixFilePermissions.fromString("rw-------"));
  }

  @Test
  void existingKeyIsNotOverwritten() throws IOException {
    Path key = Files.writeString(folder.resolve("a.cert.key"), "mine");
    assertThat(cairn("identity", "/a", folder.resolve("a.cert")).status()).isEqualTo(2);
    assertThat(key).hasContent("mine");
    assertThat(folder.resolve("a.cert")).doesNotExist();
  }
}
