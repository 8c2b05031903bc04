package cairn.tools.operations.deploy;

import static cairn.tools.CommandResult.cairn;
import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.daemon.config.ConfigFile;
import cairn.forwarder.daemon.config.RouterConfig;
import cairn.forwarder.packet.Name;
import cairn.tools.CommandResult;
import cairn.tools.lab.scenario.ScenarioFile;
import com.google.common.collect.Maps;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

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
    RouterConfig config = installed("r______1___1___");
    assertThat(config.domain().orElseThrow().self()).isEqualTo(1);
    assertThat(config.warnings()).as("such as that there is no key").isEmpty();
    assertThat(config.monitor().orElseThrow().getPort()).isEqualTo(9364);
    assertThat(config.cache().strategies().get(Name.ROOT).settings().given())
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
  void settingsForAllAndForOneHostAreMergedIntoItsConfig() throws IOException {
    deploy("--monitor");
    Files.writeString(
        out.resolve("settings/all.yaml"),
        """
        Cache:
          Eviction: fifo
          strategy: {name: probcache, time-window: 5}
          prefixes: {/Video: lcd, /a_b: lcd}
        listen: {unix: other.sock}
        routes: [{prefix: /x, via: "udp://127.0.0.1:7000"}]
        announce: []
        dead_interval: 5s
        """);
    Files.writeString(
        out.resolve("settings/no.yaml"),
        """
        cache:
          strategy: lcd
          prefixes: {/a_b: lce}
        dead-interval: 7s
        monitor:
        """);
    deploy("--merge-settings");

    RouterConfig own = installed("no");
    assertThat(own.cache().eviction().name()).isEqualTo("fifo");
    assertThat(Maps.transformValues(own.cache().strategies(), Object::toString))
        .isEqualTo(Map.of(Name.ROOT, "lcd", Name.of("/Video"), "lcd", Name.of("/a_b"), "lce"));
    assertThat(own.domain().orElseThrow().deadInterval()).hasSeconds(7);
    assertThat(own.domain().orElseThrow().announced()).isEmpty();
    assertThat(own.monitor()).isEmpty();
    assertThat(own.routes()).hasSize(1);
    assertThat(own.listen().toString()).contains("run/router.sock", "other.sock", "127.0.0.1:7001");
    assertThat(out.resolve("configs/no.yaml"))
        .content()
        .contains("\n  strategy: \"lcd\" # settings/no.yaml:2\n");

    RouterConfig other = installed("r______1___1___");
    assertThat(other.domain().orElseThrow().deadInterval()).hasSeconds(5);
    assertThat(other.monitor()).isPresent();
    assertThat(other.cache().strategies().get(Name.ROOT).settings().given())
        .containsEntry("time-window", "5");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          all.yaml | Router: x                        | all.yaml:1: the deployment sets 'Router'
          all.yaml | {monitor: a, Monitor: b}         | 'Monitor' is already given
          all.yaml | routes: &a [*a]                  | all.yaml:1: not valid YAML: the alias
          no.yaml  | [a]                              | no.yaml:1: expected keys and values
          no.yml   | monitor: a                       | did you mean 'no.yaml'?
          run      | anything                         | a router's folder has this name already
          """)
  void badSettingsAreRefusedWithTheirPlace(String file, String text, String message)
      throws IOException {
    deploy();
    Files.writeString(out.resolve("settings/" + file), text);
    CommandResult result = cairn("deploy", network, "--out", out);
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains(message);
  }

  @Test
  void hostsGetTheNetworkFileAsItIsAndNeedNoAddress() throws IOException {
    String text =
        """
        routers:
          hub: {address: "[2001:db8::1]:6363"}
          natted:
          own:
          near: {address: "127.0.0.1:7001"}
          beside:
        links:
          - {between: [hub, natted], transport: tcp}
          - {between: [hub, own], addresses: [192.0.2.1, 192.0.2.2], mtu: 1420}
          - {between: [near, beside]}
          - {between: [near, hub], addresses: [198.51.100.1, 198.51.100.2]}
        """;
    Files.writeString(network, text);
    assertThat(cairn("deploy", network, "--out", out).err())
        .contains("natted, own: with no address");
    assertThat(out.resolve("network.yaml")).hasContent(text);
    assertThat(out.resolve("inventory.yaml"))
        .content()
        .containsIgnoringWhitespaces(
            "\"hub\": ansible_host: \"2001:db8::1\" cairn_router",
            "\"natted\": cairn_router",
            "\"beside\": ansible_host: \"127.0.0.1\" ansible_connection: local");
    assertThat(installed("own").listen().toString()).contains("192.0.2.2:6363");
    assertThat(installed("natted").links()).hasSize(1);
  }

  @Test
  void linkThatCannotWorkIsNamedBeforeAnythingIsWritten() throws IOException {
    Files.writeString(network, NETWORK.replace("192.0.2.1", "2001:db8::1"));
    CommandResult result = cairn("deploy", network, "--out", out);
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains("net.yaml:7", "an IPv4 and an IPv6 address");
    assertThat(out).doesNotExist();
  }

  @Test
  void routerThatLeavesTheNetworkIsPointedOut() throws IOException {
    deploy();
    Files.writeString(network, "routers: {'no': {address: 127.0.0.1}}");
    assertThat(cairn("deploy", network, "--out", out).err())
        .contains("All-2, r______1___1___: no longer in the network");
    assertThat(out.resolve("configs").toFile().list()).containsExactly("no.yaml");
  }

  @Test
  void eachHostLearnsTheFolderOfItsDisk() throws IOException {
    deploy();
    Files.writeString(out.resolve("settings/all.yaml"), "cache: {disk: {path: disk, size: 1GB}}");
    Path own = out.resolve("settings/no.yaml");
    Files.writeString(own, "Cache: {Disk: {Path: /mnt/a b, size: 2GB}}");
    deploy();
    assertThat(out.resolve("configs/All-2.disk")).hasContent("disk");
    assertThat(out.resolve("configs/no.disk")).hasContent("/mnt/a b");
    assertThat(installed("no").storing().diskPath()).contains(Path.of("/mnt/a b"));
    assertThat(out.resolve("cairn.service.j2"))
        .content()
        .contains("ReadWritePaths=\"{{ disk_folder }}\"")
        .doesNotContain("CacheDirectory");

    Files.writeString(own, "cache: {disk: {path: \"/a\\nUser=root\", size: 2GB}}");
    assertThat(cairn("deploy", network, "--out", out).err()).contains("no.yaml:1", "a plain one");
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

  private RouterConfig installed(String host) throws IOException {
    Path config = out.resolve("configs/" + host + ".yaml");
    return ConfigFile.read(Files.copy(config, out.resolve(host + ".yaml")), List.of());
  }

  private void deploy(String... options) {
    CommandResult result =
        cairn(
            Stream.concat(Stream.of("deploy", network, "--out", out), Stream.of(options))
                .toArray());
    assertThat(result.status()).as(result.err()).isZero();
  }
}
