package cairn.tools.deploy;

import static cairn.tools.CommandResult.cairn;
import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.config.ConfigFile;
import cairn.forwarder.config.RouterConfig;
import cairn.forwarder.packet.Name;
import cairn.tools.CommandResult;
import cairn.tools.scenario.ScenarioFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DeployCommandTest {
  private static final String NETWORK =
      """
      routers:
        "no": {cache: 5, address: "127.0.0.1:7001"}
        "../{{ 1 + 1 }}": {cache: 6, address: "127.0.0.2:7002"}
        All: {cache: 0, address: "192.0.2.1"}
      links:
        - {between: ["no", "../{{ 1 + 1 }}"]}
        - {between: ["no", All]}
      origins:
        - {prefix: /o, at: All}
      """;

  @TempDir Path folder;
  private Path network;
  private Path out;

  @BeforeEach
  void writeNetwork() throws IOException {
    network = Files.writeString(folder.resolve("net.yaml"), NETWORK);
    out = folder.resolve("out");
  }

  @Test
  void eachConfigIsOneThatItsRouterTakes() throws IOException {
    deploy("--monitor", "--strategy", "{name: probcache, time-window: 5}");
    assertThat(out.resolve("hosts").toFile().list())
        .containsExactlyInAnyOrder("no.yaml", "r______1___1___.yaml", "All-2.yaml");
    Path installed = Files.copy(out.resolve("hosts/r______1___1___.yaml"), out.resolve("c.yaml"));
    RouterConfig config = ConfigFile.read(installed, List.of());
    assertThat(config.domain().orElseThrow().self()).isEqualTo(1);
    assertThat(config.warnings()).as("such as that there is no key").isEmpty();
    assertThat(config.monitor().orElseThrow().getPort()).isEqualTo(9364);
    assertThat(config.cache().strategies().get(Name.ROOT).given())
        .containsEntry("time-window", "5");
    assertThat(out.resolve("inventory.yaml")).content().contains("!unsafe \"../{{ 1 + 1 }}\"");
  }

  @Test
  void keyIsPrivateAndOutlastsASecondDeployAsDoSettings() throws IOException {
    deploy();
    Path key = out.resolve("domain.key");
    String secret = Files.readString(key);
    Path settings = Files.writeString(out.resolve("group_vars/all.yaml"), "mine: 1");
    deploy();
    assertThat(key).hasContent(secret);
    assertThat(settings).hasContent("mine: 1");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(key)))
        .isEqualTo("rw-------");
  }

  @Test
  void routerWithoutAnAddressIsNamedBeforeAnythingIsWritten() throws IOException {
    Files.writeString(network, NETWORK.replace(", address: \"192.0.2.1\"", ""));
    CommandResult result = cairn("deploy", network, "--out", out);
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains("net.yaml:4", "'All' has no 'address'");
    assertThat(out).doesNotExist();
  }

  @Test
  void folderWithOtherFilesIsLeftAlone() {
    assertThat(cairn("deploy", network, "--out", folder).status()).isEqualTo(2);
    assertThat(folder.toFile().list()).containsExactly("net.yaml");
  }

  @Test
  void stagedScenarioNeedsNothingOutsideItsFolder() throws IOException {
    Path trace = Files.writeString(folder.resolve("trace.csv"), "router,name\nno,/o/1\n");
    Path scenario = Files.createDirectory(folder.resolve("runs")).resolve("net.yaml");
    Files.writeString(scenario, "Network: ../net.yaml\nworkload: {trace: " + trace + "}\n");
    deploy("--stage", scenario.toString());
    Files.delete(trace);
    Files.delete(network);
    assertThat(ScenarioFile.read(out.resolve("net.yaml"), note -> {}).network().size())
        .isEqualTo(3);
  }

  @Test
  void scenarioOfAnotherNetworkIsRefused() throws IOException {
    Files.writeString(folder.resolve("other.yaml"), NETWORK.replace("cache: 5", "cache: 9"));
    Path scenario =
        Files.writeString(
            folder.resolve("s.yaml"),
            "network: other.yaml\nworkload: {zipf: {objects: 9, alpha: 1}, requests: 5}\n");
    assertThat(cairn("deploy", network, "--out", out, "--stage", scenario).err())
        .contains("differs from the deployed one");
  }

  private void deploy(String... options) {
    CommandResult result =
        cairn(
            Stream.concat(Stream.of("deploy", network, "--out", out), Stream.of(options))
                .toArray());
    assertThat(result.status()).as(result.err()).isZero();
  }
}
