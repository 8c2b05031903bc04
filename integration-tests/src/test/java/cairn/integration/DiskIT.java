package cairn.integration;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.util.accounting.Counter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A real folder under a real router. */
class DiskIT {
  private static final String CONFIG = "cache: {capacity: 2, disk: {path: %s, size: 10MB}}";

  @TempDir Path folder;

  @Test
  void onlyTheRoutersUserReadsTheStoredPackets(@TempDir Path home) throws IOException {
    Path made = Files.createDirectory(home.resolve("made"));
    try (RouterProcess router =
        new RouterProcess(home, "r").start("cache: {disk: {path: made, size: 10MB}}")) {
      fetch(router, "/a/private");
      router.stop();
    }
    assertThat(Files.getPosixFilePermissions(made.resolve("000000000001.packets")))
        .isEqualTo(PosixFilePermissions.fromString("rw-------"));
  }

  @Test
  void whatWasWrittenOutlivesAKillAndWhatWasErasedDoesNot() throws IOException {
    try (RouterProcess router = new RouterProcess(folder, "r");
        RouterProcess second = new RouterProcess(folder, "second")) {
      router.start(CONFIG.formatted("store"));
      second.configure(CONFIG.formatted("store")).launch();
      fetch(router, "/a/kept", "/a/secret/1", "/a/secret/2", "/a/3", "/a/4");
      assertThat(second.program().status()).isOne();
      assertThat(second.log()).contains("in use by another router");
      assertThat(router.ctl("erase", "/a/secret").required("erased").asInt()).isEqualTo(2);
      router.program().signal("KILL");
      router.program().status();

      router.launch().awaitReady().program().awaitOutput("ready with 3 packets");
      assertThat(router.log()).contains("a scan found");
      assertThat(router.ctl("store").findValuesAsText("name"))
          .containsExactly("/a/3", "/a/4", "/a/kept");
      try (Client consumer = Client.unix(router)) {
        assertThat(consumer.ask("/a/kept").data()).isEqualTo("/a/kept");
        assertThat(consumer.ask("/a/secret/1").next().headers().isNack()).isTrue();
      }
      assertThat(router.count(Counter.DISK_HITS)).isOne();

      // Another folder gets what memory holds, and the first is left whole.
      router.reload(CONFIG.formatted("other"));
      Await.until(
          "memory is written", () -> router.ctl("status").at("/store/disk/packets").asInt() == 1);
      router.reload(CONFIG.formatted("store"));
      Await.until(
          "the first is back", () -> router.ctl("status").at("/store/packets").asInt() == 3);
      router.stop();
    }
  }

  private static void fetch(RouterProcess router, String... names) throws IOException {
    try (Client producer = Client.unix(router).register("/a");
        Client consumer = Client.unix(router)) {
      for (String name : names) {
        consumer.fetch(name, producer);
      }
    }
  }
}
