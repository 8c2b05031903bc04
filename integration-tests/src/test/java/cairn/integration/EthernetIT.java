package cairn.integration;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Ethernet faces over a link that has no IP address and leads nowhere else. */
@Tag("interop")
class EthernetIT {
  private static final String WEST = "02:00:00:00:00:01";
  private static final String EAST = "02:00:00:00:00:02";

  @TempDir Path folder;
  @AutoClose private Namespace west;
  @AutoClose private Namespace east;
  @AutoClose private RouterProcess near;
  @AutoClose private RouterProcess far;

  @BeforeEach
  void join() {
    west = Namespace.create(folder);
    east = west.sibling();
    for (Namespace host : List.of(west, east)) {
      // Otherwise the link would get IPv6 addresses by itself.
      host.start(Map.of(), "sh", "-c", "echo 1 >/proc/sys/net/ipv6/conf/default/disable_ipv6")
          .succeeds();
    }
    makeLink();
    near = new RouterProcess(folder, "near").launchedBy(west.entry());
    far = new RouterProcess(folder, "far").launchedBy(east.entry());
  }

  private void makeLink() {
    west.join(east, "lan");
    west.ip("link set lan address " + WEST);
    east.ip("link set lan address " + EAST);
  }

  private void fetchSmallAndLarge() throws IOException {
    try (Client producer = Client.unix(far.awaitReady()).register("/lan");
        Client consumer = Client.unix(near.awaitReady())) {
      for (int size : List.of(0, 8000)) {
        consumer.ask("/lan/" + size);
        producer.answer(size);
        assertThat(consumer.data()).isEqualTo("/lan/" + size);
      }
    }
  }

  @Test
  void fetchesFromAPeerThatListens() throws IOException {
    far.configure("  ethernet: lan").launch();
    near.configure("routes: [{prefix: /lan, via: 'ether://[" + EAST + "%lan]'}]").launch();
    fetchSmallAndLarge();
    assertThat(far.ctl("faces").toString()).contains("ether://[" + WEST + "]", "dev://lan");
    far.stop();
  }

  @Test
  void fetchesOverTheGroupOnEveryInterfaceThatMatches() throws IOException {
    String listen = "  multicast: {interface: 'l*', group: ethernet}\n";
    far.configure(listen).launch();
    near.configure(listen + "routes: [{prefix: /lan, via: 'ether://[01:00:5e:00:17:aa%lan]'}]")
        .launch();
    fetchSmallAndLarge();
    near.reload("");
    assertThat(near.ctl("faces").toString()).doesNotContain("ether://");
    far.stop();
  }

  @ParameterizedTest
  @CsvSource({
    "ethernet, ether://[01:00:5e:00:17:aa%lan]",
    "224.0.23.170, udp://224.0.23.170:56363"
  })
  void anInterfaceThatIsMadeAgainWorksAfterAReload(String group, String via) throws IOException {
    String listen = "  multicast: {interface: lan, group: " + group + "}\n";
    String routed = listen + "routes: [{prefix: /lan, via: '" + via + "'}]";
    addAddresses();
    far.configure(listen).launch();
    near.start(routed);
    far.awaitReady();
    west.ip("link delete lan");
    makeLink();
    addAddresses();
    far.reload(listen);
    near.reload(routed);
    fetchSmallAndLarge();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "ethernet: %s | " + EAST,
        "multicast: {interface: %s, group: ethernet} | 01:00:5e:00:17:aa"
      })
  void namingAnInterfaceThatAPatternChoseKeepsItOpen(String listen, String address)
      throws IOException {
    String named = "  " + listen.formatted("lan") + "\n";
    far.start("  " + listen.formatted("l*n"));
    far.reload(named);
    near.start(named + "routes: [{prefix: /lan, via: 'ether://[" + address + "%lan]'}]");
    fetchSmallAndLarge();
  }

  private void addAddresses() {
    west.ip("address add 192.0.2.1/24 dev lan");
    east.ip("address add 192.0.2.2/24 dev lan");
  }

  @Test
  void takesAnyPaddingAndIgnoresOtherVlans() throws IOException {
    Host.assumeOnPath("python3");
    // Interests for /lan/v, tagged for VLAN 5, and for /lan/p in a frame of 64 bytes.
    String script =
        """
        import socket
        link = socket.socket(socket.AF_PACKET, socket.SOCK_RAW)
        link.bind(("lan", 0))
        for tag, last in ("81000005", "76"), ("", "70"):
            frame = "020000000002 020000000001" + tag + "8624 0510 0708 08036c616e 0801" + last
            link.send(bytes.fromhex(frame + "0a04 010203" + last).ljust(64, bytes(1)))
        """;
    try (Client producer = Client.unix(far.start("  ethernet: '*'")).register("/lan")) {
      west.start(Map.of(), "python3", "-c", script).succeeds();
      assertThat(producer.next().packet().name()).hasToString("/lan/p");
    }
  }

  @Test
  void withoutThePrivilegeAPatternIsPassedOverAndANamedInterfaceIsAnError() {
    Host.assumeOnPath("setpriv");
    List<String> unprivileged = List.of("setpriv", "--bounding-set", "-net_raw");
    near.launchedBy(unprivileged).start("  ethernet: '*'");
    assertThat(near.log()).contains("cannot listen on dev://lan", "CAP_NET_RAW");
    Program refused = far.launchedBy(unprivileged).configure("  ethernet: lan").launch().program();
    assertThat(refused.status()).isOne();
    assertThat(refused.err()).contains("CAP_NET_RAW");
  }

  @Test
  void nfdcMakesAFaceToAnNfdAndFilesCrossItBothWays() throws IOException {
    Host.assumeOnPath("nfd", "nfdc", "ndnget");
    byte[] content = new byte[300_000];
    new Random(1).nextBytes(content);
    Path file = Files.write(folder.resolve("content"), content);
    near.start("");
    try (Nfd nfd = new Nfd(east, folder, "nfd", 6363, "")) {
      String create = "nfdc face create remote ether://[%s] local dev://lan reliability on";
      nfd.tool(create.formatted(WEST)).succeeds();
      nfd.tool("nfdc route add /west ether://[" + WEST + "]").succeeds();
      assertThat(atCairn(create.formatted(EAST)).succeeds())
          .contains("local=dev://lan", "mtu=1500");
      atCairn("nfdc route add /east ether://[" + EAST + "]").succeeds();
      try (Program here = atCairn(Host.CAIRN + " put /west/file/v=1 " + file);
          Program there = nfd.tool(Host.CAIRN + " put /east/file/v=1 " + file)) {
        here.awaitOutput("serving");
        there.awaitOutput("serving");
        for (Program fetch :
            List.of(nfd.tool("ndnget /west/file/v=1"), atCairn("ndnget /east/file/v=1"))) {
          fetch.succeeds();
          assertThat(fetch.outFile()).hasBinaryContent(content);
        }
      }
    }
  }

  private Program atCairn(String line) {
    return Nfd.tool(
        west,
        folder,
        near.unixUri(),
        "env NDN_CLIENT_PIB=pib-memory NDN_CLIENT_TPM=tpm-memory " + line);
  }
}
