package cairn.integration;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The manual's way to add Cairns to a network of NFDs, with the files that it shows. */
@Tag("interop")
class AmongNfdsIT {
  private static final int OBJECTS = 20;

  @TempDir Path folder;

  @Test
  void whatOneSiteFetchedThroughTheNfdsIsCachedForTheOther() throws IOException {
    Host.assumeOnPath("nfd", "nfdc");
    Files.writeString(folder.resolve("network.yaml"), fromManual("network.yaml"));
    Program.cairn(folder, "key", "domain.key").succeeds();
    try (Namespace west = Namespace.create(folder);
        Namespace east = west.linked("192.0.2.1/24", "192.0.2.2/24");
        RouterProcess westCairn = launch(west, "west");
        RouterProcess eastCairn = launch(east, "east")) {
      try (Nfd westNfd = new Nfd(west, folder, "west-nfd", 6363, "");
          Nfd eastNfd = new Nfd(east, folder, "east-nfd", 6363, "");
          Client producer = Client.at(eastNfd.unixUri()).register("/ndn/video");
          Client consumer = Client.unix(westCairn.awaitReady())) {
        westNfd.tool("nfdc face create udp://192.0.2.2").succeeds();
        westNfd.tool("nfdc route add /ndn udp://192.0.2.2").succeeds();
        awaitNeighbour(westCairn);
        awaitNeighbour(eastCairn.awaitReady());
        for (int i = 0; i < OBJECTS; i++) {
          consumer.fetch("/ndn/video/" + i, producer);
        }
      }
      // The NFDs and the producer are gone, so only the Cairns can answer.
      try (Client consumer = Client.unix(eastCairn)) {
        for (int i = 0; i < OBJECTS; i++) {
          assertThat(consumer.ask("/ndn/video/" + i).data()).isEqualTo("/ndn/video/" + i);
        }
      }
    }
  }

  private RouterProcess launch(Namespace host, String name) throws IOException {
    RouterProcess router = new RouterProcess(folder, name).launchedBy(host.entry());
    String config =
        fromManual("west.yaml")
            .replace("router: west", "router: " + name)
            .replace("/run/cairn/cairn.sock", router.socket().toString());
    return router.configureWhole(config).launch();
  }

  private static void awaitNeighbour(RouterProcess router) {
    Await.until(
        "the link is up", () -> router.ctl("neighbours").findValuesAsText("state").contains("up"));
  }

  private static String fromManual(String file) throws IOException {
    Matcher block =
        Pattern.compile("(?s)```yaml\n# " + Pattern.quote(file) + "\n(.*?)```")
            .matcher(Files.readString(Host.HOME.resolve("docs/nfd.md")));
    assertThat(block.find()).as(file).isTrue();
    return block.group(1);
  }
}
