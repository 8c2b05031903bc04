package cairn.tools.operations.daemon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import cairn.forwarder.daemon.config.ConfigFile;
import cairn.forwarder.daemon.config.PeerSettings;
import cairn.forwarder.daemon.config.RouterConfig;
import cairn.forwarder.daemon.transport.FaceUri;
import cairn.forwarder.util.input.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DomainLinksTest {
  @TempDir Path folder;

  /** The config of router {@code a}, in a network whose first link is on line 3. */
  private RouterConfig read(String routers, String links, String rest) throws IOException {
    Files.writeString(folder.resolve("net.yaml"), "routers: {" + routers + "}\nlinks:\n" + links);
    return ConfigFile.read(
        Files.writeString(
            folder.resolve("a.yaml"), "network: net.yaml\nrouter: a\nkey: none\n" + rest),
        List.of());
  }

  private static List<String> listening(RouterConfig config) {
    return config.listen().stream().map(Object::toString).toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          a: {}, b: {}                                  |                                  | both dial out
          a: {address: 192.0.2.1}, b: {address: '::2'}  |                                  | an IPv4 and an IPv6
          a: {}, b: {}   | , addresses: [192.0.2.1, '[2001:db8::1]:7']                     | an IPv4 and an IPv6
          a: {address: 192.0.2.1}, b: {address: 192.0.2.1} |                               | the same address
          a: {address: 192.0.2.1}, b: {address: 0.0.0.0} |                                 | a wildcard or a group
          a: {}, b: {}   | , addresses: ['[fe80::1]', '[fe80::2]']                         | needs its interface
          a: {}, b: {}   | , addresses: [192.0.2.1]                                        | one for each end
          a: {}, b: {address: 192.0.2.2} | , transport: tcp, mtu: 1400                     | only a udp link
          a: {}, b: {address: 192.0.2.2} | , bandwidth: 10MB/s                             | bits a second
          """)
  void aLinkThatCannotWorkIsRefusedWithItsLine(String routers, String keys, String cause) {
    assertThatThrownBy(
            () -> read(routers, "- {between: [a, b]" + (keys == null ? "" : keys) + "}", ""))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("net.yaml:3: ")
        .hasMessageContaining(cause);
  }

  @Test
  void anotherRoutersBadLinkIsOnlyAWarning() throws IOException {
    RouterConfig config =
        read(
            "a: {address: 192.0.2.1}, b: {}, c: {}",
            "- {between: [a, b]}\n- {between: [b, c]}",
            "");
    assertThat(config.warnings())
        .anyMatch(warning -> warning.contains("net.yaml:4: 'b' and 'c' both dial out"));
    assertThat(config.links().get(0).remote()).isEmpty();
  }

  @Test
  void aRouterListensAtItsEndOfEachLinkUnlessAWildcardDoes() throws IOException {
    String routers = "a: {address: 192.0.2.1}, b: {}, c: {}";
    String links =
        "- {between: [b, a], addresses: [10.0.0.2, 10.0.0.1], mtu: 1420, reliability: no}\n"
            + "- {between: [a, c], transport: tcp}";
    RouterConfig config = read(routers, links, "listen: {}");
    assertThat(listening(config))
        .containsExactly("udp4://192.0.2.1:6363", "udp4://10.0.0.1:6363", "tcp4://192.0.2.1:6363");
    assertThat(config.links().get(0).remote()).hasValue(FaceUri.parse("udp://10.0.0.2"));
    assertThat(config.links().get(0).settings())
        .isEqualTo(new PeerSettings(OptionalInt.of(1420), Optional.of(false)));
    assertThat(listening(read(routers, links, "listen: {udp: 0.0.0.0, tcp: '[::]'}")))
        .containsExactly("udp4://0.0.0.0:6363", "tcp6://[::]:6363");
  }

  @Test
  void ofTwoTcpEndsTheFirstByNameDials() throws IOException {
    RouterConfig config =
        read(
            "b: {address: 192.0.2.2}, a: {address: 192.0.2.1}, A: {address: 192.0.2.3}",
            "- {between: [b, a], transport: tcp}\n- {between: [a, A], transport: tcp}",
            "");
    assertThat(config.links())
        .extracting(link -> link.remote().isPresent())
        .containsExactly(true, false);
    assertThat(config.links())
        .extracting(link -> link.own().isPresent())
        .containsExactly(false, true);
  }

  @Test
  void aLinkLocalPeerIsReachedThroughThisEndsInterface() throws IOException {
    RouterConfig config =
        read(
            "a: {}, b: {}",
            "- {between: [a, b], addresses: ['[fe80::1%1]', '[fe80::2%eth9]']}",
            "");
    assertThat(config.links().get(0).remote().orElseThrow().host()).isEqualTo("fe80::2%1");
  }

  @Test
  void aPeersSettingsAreGatheredFromEverySectionAndMustAgree() throws IOException {
    String peer = "via: 'udp://192.0.2.9'";
    String routes = "routes: [{prefix: /x, " + peer + ", reliability: on}]\n";
    assertThat(
            read("a: {}", "", routes + "faces: {peers: [{" + peer + ", mtu: 900}]}")
                .peers()
                .values())
        .containsExactly(new PeerSettings(OptionalInt.of(900), Optional.of(true)));
    assertThatThrownBy(
            () -> read("a: {}", "", routes + "neighbours: [{" + peer + ", reliability: off}]"))
        .hasMessageContaining(
            "a.yaml:5: reliability: udp://192.0.2.9:6363 already has the opposite");
  }
}
