package cairn.forwarder.daemon.trust;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.core.store.disk.DiskLimits;
import cairn.forwarder.core.store.disk.SimulatedDevice;
import cairn.forwarder.packet.Name;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Two anchors in a folder have each vouched for a packet, and then one of them goes. */
class LostAnchorTest extends TrustingRouter {
  private final StoreVerifier verifier =
      new StoreVerifier(router, new CertificateFetcher(management.client(), router.store()));
  private final SimulatedDevice device = new SimulatedDevice(network.clock(), Duration.ofMillis(1));
  private final SigningKey other = new SigningKey(Name.of("/ndn"), 2);
  @TempDir Path folder;

  @BeforeEach
  void writeAnchors() throws IOException {
    Files.write(folder.resolve("root.cert"), rootCertificate.toBytes());
    writeOther(other, 60_000);
  }

  private void writeOther(SigningKey key, long validMillis) throws IOException {
    Files.write(folder.resolve("other.cert"), key.certificate(validFor(validMillis)).toBytes());
  }

  private TrustPolicy policy() {
    return new TrustPolicy.Chains(
        Rule.USUAL, List.of(), List.of(new AnchorFiles(folder, Duration.ofSeconds(5))));
  }

  private void start(boolean withDisk) {
    verifier.configure(Map.of(Name.of("/ndn/video"), policy()));
    if (withDisk) {
      router.store().openDisk(device, DiskLimits.of(DiskLimits.MIN_SIZE));
    }
    passMillis(100);
  }

  private void stop() {
    router.store().closeDisk(() -> router.store().erase(Name.ROOT, 99));
    passMillis(100);
    verifier.configure(Map.of());
  }

  private void fetch(String name, SigningKey signer) {
    published.add(data(name).signedBy(signer).build());
    consumer.ask(name);
    passMillis(100);
  }

  private List<String> stored() {
    return router.store().names(Name.of("/ndn/video")).map(Name::toString).toList();
  }

  @ParameterizedTest
  @CsvSource({
    "removed, memory", "replaced, memory", "expired, memory",
    "removed, both", "replaced, disk", "expired, disk",
    "removed, stopped", "replaced, stopped", "expired, stopped"
  })
  void anAnchorTakesItsPacketsWithItAndNoOthers(String fate, String where) throws IOException {
    start(!where.equals("memory"));
    fetch("/ndn/video/1", certified("/ndn/video", root));
    fetch("/ndn/video/2", other);
    if (where.equals("disk")) {
      stop();
      start(true);
    }
    passMillis(7000);
    assertThat(stored()).containsExactly("/ndn/video/1", "/ndn/video/2");
    if (where.equals("stopped")) {
      stop();
    }
    switch (fate) {
      case "removed" -> Files.delete(folder.resolve("other.cert"));
      case "replaced" -> writeOther(new SigningKey(Name.of("/ndn"), 2), DAY);
      default -> passMillis(50_000);
    }
    passMillis(6100);
    if (where.equals("stopped")) {
      start(true);
    }
    assertThat(stored()).containsExactly("/ndn/video/1");
  }

  @Test
  void aNewAnchorVouchesAtOnceAndErasesNothing() throws IOException {
    Files.delete(folder.resolve("other.cert"));
    start(false);
    writeOther(other, DAY);
    fetch("/ndn/video/1", root);
    fetch("/ndn/video/2", other);
    assertThat(stored()).hasSize(2);
  }

  @Test
  void anAnchorStaysWhileItsUnchangedFileCannotBeRead() throws IOException {
    start(false);
    fetch("/ndn/video/2", other);
    Path file = folder.resolve("other.cert");
    FileTime modified = Files.getLastModifiedTime(file);
    Files.setLastModifiedTime(Files.write(file, new byte[0]), modified);
    passMillis(7000);
    assertThat(stored()).hasSize(1);
  }

  @Test
  void aStampThatNamesNoAnchorHoldsUntilTheFolderChanges() throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.toList()) {
        Files.setLastModifiedTime(file, FileTime.fromMillis(wallMillis() - 1000));
      }
    }
    start(true);
    router
        .store()
        .insert(data("/ndn/video/1").build(), 0, PolicyFingerprint.of(policy()), 0, false);
    stop();
    start(true);
    assertThat(stored()).hasSize(1);
    stop();
    Files.delete(folder.resolve("other.cert"));
    Files.setLastModifiedTime(folder, FileTime.fromMillis(wallMillis()));
    start(true);
    assertThat(stored()).isEmpty();
  }
}
