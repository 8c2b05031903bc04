package cairn.integration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.util.accounting.Counter;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** NFD's own tools against Cairn, and NFD between two Cairns, all in a namespace of their own. */
@Tag("interop")
class NfdIT {
  @TempDir static Path folder;
  @AutoClose private static Namespace namespace;
  @AutoClose private static RouterProcess router;

  @BeforeAll
  static void start() {
    Host.assumeOnPath(
        "nfd",
        "nfdc",
        "ndnsec",
        "ndnping",
        "ndnpingserver",
        "ndnpeek",
        "ndnpoke",
        "ndnserve",
        "ndnget");
    namespace = Namespace.create(folder);
    router = inNamespace("router").start("");
  }

  private static RouterProcess inNamespace(String name) {
    return new RouterProcess(folder, name).launchedBy(namespace.entry());
  }

  private static Program tool(String uri, String line) {
    return Nfd.tool(namespace, folder, uri, line);
  }

  private static Program tool(String line) {
    return tool(router.unixUri(), line);
  }

  private static String nfdc(String line) {
    return tool("nfdc " + line).succeeds();
  }

  private static Path randomFile(int bytes) throws IOException {
    byte[] content = new byte[bytes];
    new Random(bytes).nextBytes(content);
    return Files.write(folder.resolve(bytes + ".bin"), content);
  }

  private static void assertIntact(Program fetch, Path original) throws IOException {
    assertThat(fetch.status()).as(fetch::err).isZero();
    assertThat(Files.mismatch(fetch.outFile(), original)).isEqualTo(-1);
  }

  @Test
  void nfdcShowsTheStatus() {
    assertThat(nfdc("status show")).contains("version=cairn-", "nInInterests=");
    assertThat(nfdc("status report"))
        .contains("Channels:", "Faces:", "FIB:", "RIB:", "CS information:", "Strategy choices:");
    assertThat(nfdc("status report xml")).contains("</nfdStatus>");
    assertThat(nfdc("channel list")).contains("udp4://" + router.address(), router.unixUri());
  }

  @Test
  void nfdcManagesFacesAndRoutes() {
    String uri = "udp4://127.0.0.1:7001";
    assertThat(nfdc("face create udp://127.0.0.1:7001 mtu 1400"))
        .contains("face-created", "mtu=1400");
    assertThat(nfdc("face create " + uri + " persistency permanent congestion-marking off"))
        .contains("face-updated", "persistency=permanent");
    assertThat(nfdc("face create " + uri + " persistency permanent reliability on"))
        .contains("face-updated", "reliability=on");
    assertThat(nfdc("face list scheme udp4")).contains(uri).doesNotContain("internal://");
    String id = nfdc("face list remote " + uri).replaceFirst("(?s)faceid=(\\d+).*", "$1");
    assertThat(nfdc("face show " + id)).contains("non-local permanent point-to-point");
    assertThat(
            nfdc("route add /r " + uri + " cost 7 origin nlsr capture no-inherit expires 600000"))
        .contains("route-add-accepted", "flags=capture");
    assertThat(nfdc("route list nexthop " + id)).contains("prefix=/r", "origin=nlsr cost=7");
    assertThat(nfdc("route show /r")).contains("nexthop=" + id).containsPattern("expires=5\\d\\ds");
    assertThat(nfdc("fib list")).contains("/r nexthops={faceid=" + id + " (cost=7)}");
    assertThat(nfdc("route remove /r " + id + " origin nlsr")).contains("route-removed");
    assertThat(nfdc("route add /made udp4://127.0.0.1:7002")).contains("route-add-accepted");
    assertThat(nfdc("face destroy " + uri)).contains("face-destroyed");
    assertThat(tool("nfdc face show " + id).status()).isEqualTo(3);
    assertThat(tool("nfdc face create tcp4://127.0.0.1:7003").status())
        .as("nobody listens there")
        .isOne();
  }

  @Test
  void nfdcManagesStrategiesAndTheStore() throws IOException {
    assertThat(nfdc("strategy set /m /localhost/nfd/strategy/multicast")).contains("strategy-set");
    assertThat(nfdc("strategy show /m/below")).contains("multicast/v=5");
    assertThat(nfdc("strategy list")).contains("prefix=/m ", "best-route/v=5");
    assertThat(nfdc("strategy unset /m")).contains("strategy-unset");
    assertThat(nfdc("strategy set /m /localhost/nfd/strategy/asf")).contains("asf/v=5");
    assertThat(nfdc("cs config capacity 1234 serve off"))
        .contains("capacity=1234 admit=on serve=off");
    assertThat(nfdc("cs info")).contains("capacity=1234", "serve=off");
    Files.writeString(folder.resolve("batch"), "cs config serve on\ncs config capacity 2000\n");
    assertThat(nfdc("--batch batch")).contains("capacity=2000 admit=on serve=on");
    try (Program poke = tool("ndnpoke /poked").input("hello".getBytes(UTF_8))) {
      router.awaitRoute("/poked");
      assertThat(tool("ndnpeek -p /poked").succeeds()).isEqualTo("hello");
      poke.succeeds();
    }
    assertThat(tool("ndnpeek -p /poked").succeeds()).as("from the store").isEqualTo("hello");
    assertThat(nfdc("cs erase /poked")).contains("count=1");
    assertThat(tool("ndnpeek /poked").status()).as("a Nack").isEqualTo(4);
  }

  @Test
  void ndnpingIsAnswered() {
    try (Program server = tool("ndnpingserver /pong")) {
      router.awaitRoute("/pong/ping");
      assertThat(tool("ndnping -c 5 -i 10 /pong").succeeds())
          .contains("5 packets transmitted, 5 received");
      assertThat(server.isAlive()).isTrue();
    }
  }

  @Test
  void ndngetAndCairnGetFetchFromNdnserve() throws IOException {
    Path file = randomFile(100_000_000);
    try (Program server =
        tool("ndnserve -S id:/localhost/identity/digest-sha256 /served")
            .input(Files.readAllBytes(file))) {
      router.awaitRoute("/served");
      server.awaitOutput("Published");
      assertIntact(tool("ndnget /served"), file);
      assertIntact(Program.cairn(folder, "get", "/served", "--router", router.unixUri()), file);
    }
  }

  @Test
  void ndngetFetchesFromCairnPut() throws IOException {
    Path file = randomFile(5_000_000);
    try (Program server =
        Program.cairn(folder, "put", "/put", file, "--router", router.unixUri())) {
      server.awaitOutput("serving");
      assertIntact(tool("ndnget /put"), file);
    }
  }

  /** NFD passes a local prefix on to its hub, signing the command with a key of the prefix. */
  @Test
  void nfdRegistersWithACairnHubByItsCertificate() throws IOException {
    Files.writeString(folder.resolve("alice.cert"), tool("ndnsec key-gen /alice").succeeds());
    try (RouterProcess hub =
            inNamespace("hub").start("management: {remote-registration: [alice.cert]}");
        Nfd nfd = new Nfd(namespace, folder, "edge", 7200, "auto_prefix_propagate { cost 15 }")) {
      String edge = nfd.unixUri();
      tool(edge, "nfdc route add /localhop/nfd " + hub.udpUri()).succeeds();
      try (Program server = tool(edge, "ndnpingserver /alice")) {
        hub.awaitRoute("/alice");
        assertThat(tool(hub.unixUri(), "ndnping -c 1 /alice").succeeds()).contains("1 received");
        assertThat(List.of(nfd.program, server)).allMatch(Program::isAlive);
      }
    }
  }

  @Test
  void aLineThroughNfdLosesNothing() throws IOException {
    Path file = randomFile(8_000_000);
    String common =
        "cache: {strategy: probcache}\nfaces: {mtu: 1420}\nneighbours: ['udp://127.0.0.1:7100']\n";
    try (RouterProcess near =
            inNamespace("near")
                .configure(common + "routes: [{prefix: /line, via: 'udp://127.0.0.1:7100'}]")
                .launch();
        RouterProcess far = inNamespace("far").configure(common).launch();
        Nfd nfd = new Nfd(namespace, folder, "middle", 7100, "");
        Program server =
            tool(far.awaitReady().unixUri(), "ndnserve -s 8000 /line/v=1")
                .input(Files.readAllBytes(file))) {
      String middle = nfd.unixUri();
      tool(middle, "nfdc route add /line " + far.udpUri()).succeeds();
      far.awaitRoute("/line");
      server.awaitOutput("Published");

      assertIntact(
          tool(
              near.awaitReady().unixUri(),
              "ndnget --retries 0 --pipeline-type fixed --pipeline-size 8 /line/v=1"),
          file);

      JsonNode link = near.ctl("faces").get(0);
      assertThat(link.get("in_data").asInt()).isEqualTo(1000);
      assertThat(near.ctl("neighbours").get(0).get("content_interests").asInt())
          .isGreaterThanOrEqualTo(1000);
      assertThat(tool(middle, "nfdc face list remote udp4://" + near.address()).succeeds())
          .contains("mtu=1420");
      for (RouterProcess end : List.of(near, far)) {
        assertThat(
                end.count(Counter.MALFORMED)
                    + end.count(Counter.REASSEMBLY_EXPIRED)
                    + end.count(Counter.STRATEGY_ERRORS))
            .isZero();
        assertThat(end.ctl("strategies").get(0).get("stores").asInt()).isPositive();
      }
      assertThat(nfd.program.err()).doesNotContain("DROP");
    }
  }
}
