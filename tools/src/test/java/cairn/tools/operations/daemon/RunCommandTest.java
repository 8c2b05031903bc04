package cairn.tools.operations.daemon;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.daemon.config.ConfigFile;
import cairn.forwarder.daemon.config.RouterConfig;
import cairn.forwarder.util.accounting.Limit;
import cairn.tools.CommandResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RunCommandTest {
  @TempDir Path folder;

  private CommandResult check(String yaml) throws IOException {
    return CommandResult.cairn("run", "--check", Files.writeString(folder.resolve("r.yaml"), yaml));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      cache: {capcity: 5}                                  | did you mean 'capacity'?
      cache: {capacity: -1}                                | too small
      cache: {capacity: 1, Capacity: 2}                    | already given
      cache: {strategy: lcee}                              | did you mean 'lce'?
      cache: {strategy: lce, prefixes: {/: lcd}}           | already has a strategy
      cache: {prefixes: {video: lcd}}                      | starts with '/'
      listen: {udp: '127.0.0.1:99999'}                     | from 1 to 65535
      listen: {multicast: {interface: lo, group: 10.0.0.1}} | not a multicast group
      routes: [{prefix: /a}]                               | 'via' is missing
      routes: [{prefix: /a, via: '127.0.0.1:7000'}]        | not a face URI
      routes: [{prefix: /a, via: 'tcp://127.0.0.1', mtu: 900}] | a tcp:// peer has no MTU
      neighbours: ['tcp://127.0.0.1']                      | use udp://
      router: r1                                           | needs a 'network'
      network: missing.yaml                                | no such file
      limits: {pit-size: 10}                               | too small
      management: {remote-registration: everyone}          | write 'off', 'anyone', or certificate files
      monitor: 9363                                        | not a host and a port
      cache: {a: [}                                        | not valid YAML
      """)
  void aBadConfigGetsOneMessageWithItsLine(String yaml, String message) throws IOException {
    CommandResult result = check("# a comment\n" + yaml);
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains("r.yaml:2: ", message).hasLineCount(1);
  }

  @Test
  void warnsOfANeighbourThatLoopbackCannotReach() throws IOException {
    String neighbours = "neighbours: ['udp://192.0.2.7']\n";
    assertThat(check(neighbours).err()).contains("give listen.udp an address");
    assertThat(check(neighbours + "listen: {udp: 0.0.0.0}").err()).isEmpty();
  }

  @Test
  void everyLimitCanBeSet() throws IOException {
    check(
        Stream.of(Limit.values())
            .map(limit -> "  " + limit + ": 70000\n")
            .collect(Collectors.joining("", "Limits:\n", "")));
    assertThat(ConfigFile.read(folder.resolve("r.yaml"), List.of()).limits())
        .containsOnlyKeys(Limit.values())
        .containsValue(70_000L);
  }

  @Test
  void withNoFileOnlyThisHostIsServed() {
    RouterConfig config = ConfigFile.defaults(List.of());
    assertThat(config.listen())
        .map(Object::toString)
        .hasSize(3)
        .startsWith("udp4://127.0.0.1:6363", "tcp4://127.0.0.1:6363");
    assertThat(config.access().isOpenToOtherHosts()).isFalse();
    assertThat(config.monitor()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      address: "192.0.2.2"   | weight: 1                         | udp: 127.0.0.1 | 192.0.2.2
      address: far.example   | weight: 1                         | udp: 127.0.0.1 | far.example
      cache: 1               | addresses: [127.0.0.1, 192.0.2.2] | udp: 127.0.0.1 | 192.0.2.2
      cache: 1               | weight: 1                         | udp: 0.0.0.0   | 0.0.0.0
      cache: 1               | weight: 1                         | tcp: "[::]"    | ::
      """)
  void aDomainBeyondLoopbackNeedsAKeyOrTheWordNone(
      String other, String link, String listen, String named) throws IOException {
    Files.writeString(
        folder.resolve("net.yaml"),
        "{routers: {a: {address: 127.0.0.1}, b: {%s}}, links: [{between: [a, b], %s}]}"
            .formatted(other, link));
    String config = "network: net.yaml\nrouter: a\nlisten: {" + listen + "}";
    CommandResult refused = check(config);
    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.err()).contains("(" + named + ") and has no key", "key: none");
    assertThat(check(config + "\nkey: none").status()).isZero();
  }

  @Test
  void aNetworkFileGivesTheAddressAndCapacityAndAKeyEndsTheWarning() throws IOException {
    Files.writeString(
        folder.resolve("net.yaml"),
        """
        routers: {no: {cache: 7, address: "127.0.0.1:7001"}, 010: {address: "127.0.0.1:7002"}}
        links: [{between: [no, 010]}]
        """);
    assertThat(check("network: net.yaml\nrouter: no").err()).contains("not authenticated");
    Path key = folder.resolve("domain.key");
    assertThat(CommandResult.cairn("key", key).status()).isZero();
    String secret = Files.readString(key);
    assertThat(CommandResult.cairn("key", key).status()).isEqualTo(2);
    assertThat(key).hasContent(secret);
    assertThat(Files.getPosixFilePermissions(key))
        .isEqualTo(PosixFilePermissions.fromString("rw-------"));
    CommandResult result = check("network: net.yaml\nrouter: no\nkey: domain.key");
    assertThat(result.status()).isZero();
    assertThat(result.err()).isEmpty();
    RouterConfig config = ConfigFile.read(folder.resolve("r.yaml"), List.of());
    assertThat(config.cache().capacity()).isEqualTo(7);
    assertThat(config.listen().get(0)).hasToString("udp4://127.0.0.1:7001");
  }
}
