package cairn.integration;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.util.accounting.Counter;
import com.google.common.collect.Lists;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Applications written with NDNts register, produce and fetch over each kind of face. */
@Tag("interop")
class NdntsIT {
  private static final Path SOURCES = Host.HOME.resolve("integration-tests/src/test/ndnts");
  private static final int WEBSOCKET_PORT = Host.freePort();

  @TempDir static Path folder;
  @AutoClose private static RouterProcess router;

  @BeforeAll
  static void start() throws IOException {
    Host.assumeOnPath("node", "npm");
    for (String file : List.of("package.json", "package-lock.json", "exchange.js", "fetch.js")) {
      Files.copy(SOURCES.resolve(file), folder.resolve(file));
    }
    Program.start(
            folder,
            Map.of(),
            "npm",
            "ci",
            "--prefer-offline",
            "--ignore-scripts",
            "--no-audit",
            "--no-fund")
        .succeeds();
    // A UDP face is never local, so its producer registers as one on another host would.
    router =
        new RouterProcess(folder, "router")
            .start(
                "  websocket: 127.0.0.1:"
                    + WEBSOCKET_PORT
                    + "\nmanagement: {remote-registration: anyone}");
  }

  @Test
  void fetchesFromCairnPut() throws IOException {
    String text = "0123456789".repeat(5000);
    Files.writeString(Files.createDirectory(folder.resolve("site")).resolve("page"), text);
    try (Program put =
        Program.cairn(folder, "put", "/site", "site", "--router", router.unixUri())) {
      put.awaitOutput("serving ");
      assertThat(
              Program.start(folder, Map.of(), "node", "fetch.js", router.socket(), "/site/page")
                  .succeeds())
          .isEqualTo(text);
    }
  }

  @Test
  void everyTransportServesEveryOther() {
    try (Program node =
        Program.start(
            folder,
            Map.of(),
            "node",
            "exchange.js",
            router.socket(),
            router.port(),
            WEBSOCKET_PORT)) {
      List<String> kinds = List.of("unix", "tcp", "udp", "ws");
      assertThat(node.succeeds().lines())
          .containsExactlyElementsOf(
              Lists.cartesianProduct(kinds, kinds).stream()
                  .map(pair -> pair.get(0) + " to " + pair.get(1) + ": 300000 bytes intact")
                  .toList());
    }
    assertThat(router.count(Counter.MALFORMED)).isZero();
  }
}
