package cairn.integration;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.util.accounting.Counter;
import com.google.common.base.Splitter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A file over three routers whose links lose 5% of their frames each way, with NFD's own tools. */
@Tag("interop")
class LossyLineIT {
  private final Deque<AutoCloseable> open = new ArrayDeque<>();
  private final List<Namespace> hosts = new ArrayList<>();
  @TempDir Path folder;

  @BeforeEach
  void layLinks() {
    Host.assumeOnPath("nfd", "nfdc", "ndnserve", "ndnget", "nft");
    hosts.add(keep(Namespace.create(folder)));
    for (int i = 0; i < 2; i++) {
      hosts.add(keep(hosts.get(0).sibling()));
      hosts
          .get(i)
          .join(
              hosts.get(i + 1), "l" + i, "10.0.%d.1/24".formatted(i), "10.0.%d.2/24".formatted(i));
      for (Namespace end : hosts.subList(i, i + 2)) {
        // Or a whole run of offloaded datagrams would be lost as one.
        end.ip("link set l" + i + " gso_max_segs 1");
      }
    }
    hosts.forEach(
        host ->
            host.filter(
                "prerouting priority -450", "meta l4proto udp numgen random mod 100 < 5 drop"));
  }

  @AfterEach
  void stop() throws Exception {
    for (AutoCloseable resource : open) {
      resource.close();
    }
  }

  private <T extends AutoCloseable> T keep(T resource) {
    open.push(resource);
    return resource;
  }

  private RouterProcess cairn(int host, String yaml) {
    return keep(new RouterProcess(folder, "r" + host))
        .javaOptions("-XX:TieredStopAtLevel=4")
        .launchedBy(hosts.get(host).entry())
        .configureWhole(yaml.formatted("r" + host))
        .launch();
  }

  /** Gives the router at that host reliable faces to its neighbours, and a route to the last. */
  private void configureByNfdc(int host, String uri) {
    String settings = " persistency permanent mtu 1450 reliability on";
    List<String> commands = new ArrayList<>();
    if (host > 0) {
      commands.add("face create udp4://10.0.%d.1".formatted(host - 1) + settings);
    }
    if (host < 2) {
      commands.add("face create udp4://10.0.%d.2".formatted(host) + settings);
      commands.add("route add /line udp4://10.0.%d.2".formatted(host));
    }
    commands.forEach(line -> Nfd.tool(hosts.get(host), folder, uri, "nfdc " + line).succeeds());
  }

  private String nfd(int host) throws IOException {
    String uri = keep(new Nfd(hosts.get(host), folder, "nfd" + host, 6363, "")).unixUri();
    configureByNfdc(host, uri);
    return uri;
  }

  /** Fetches 20 MB from the last host at the first, and prints how long that took. */
  private void fetch(String label, String first, String last) throws IOException {
    byte[] content = new byte[20_000_000];
    new Random(1).nextBytes(content);
    String serve = "ndnserve -S id:/localhost/identity/digest-sha256 /line/v=1";
    keep(Nfd.tool(hosts.get(2), folder, last, serve).input(content)).awaitOutput("Published");
    Await.until(
        "the file can be reached",
        () ->
            Nfd.tool(hosts.get(0), folder, first, "ndnpeek -w 500 /line/v=1/seg=0").status() == 0);
    Program get = Nfd.tool(hosts.get(0), folder, first, "ndnget /line/v=1");
    assertThat(get.status()).as(get::err).isZero();
    assertThat(Arrays.mismatch(Files.readAllBytes(get.outFile()), content)).isEqualTo(-1);
    get.err()
        .lines()
        .filter(line -> line.startsWith("Time elapsed"))
        .forEach(line -> System.out.println(label + ": " + line));
  }

  /** The datagrams that came faster than the router there read them, which are lost as well. */
  private static long overflowsAt(Namespace host) {
    List<List<String>> udp =
        host.start(Map.of(), "grep", "^Udp:", "/proc/net/snmp")
            .succeeds()
            .lines()
            .map(Splitter.on(' ')::splitToList)
            .toList();
    return Long.parseLong(udp.get(1).get(udp.get(0).indexOf("RcvbufErrors")));
  }

  @Test
  void aDomainNeedsNoTuning() throws IOException {
    Files.writeString(
        folder.resolve("network.yaml"),
        """
        routers: {r0: {}, r1: {}, r2: {}}
        links:
          - {between: [r0, r1], addresses: [10.0.0.1, 10.0.0.2]}
          - {between: [r1, r2], addresses: [10.0.1.1, 10.0.1.2]}
        """);
    String config = "network: network.yaml\nrouter: %1$s\nkey: none\nlisten: {unix: %1$s.sock}";
    List<RouterProcess> routers =
        IntStream.range(0, 3).mapToObj(host -> cairn(host, config)).toList();
    routers.forEach(RouterProcess::awaitReady);
    fetch("three Cairns", routers.get(0).unixUri(), routers.get(2).unixUri());
    assertThat(routers.get(2).count(Counter.LINK_RETRANSMISSIONS)).isPositive();
  }

  @Test
  void threeNfdsNeedReliabilityTurnedOn() throws IOException {
    nfd(1);
    fetch("three NFDs", nfd(0), nfd(2));
  }

  @Test
  void cairnAndNfdRepairEachOthersLosses() throws IOException {
    RouterProcess middle = cairn(1, "listen: {udp: 0.0.0.0, unix: %s.sock}").awaitReady();
    configureByNfdc(1, middle.unixUri());
    fetch("NFD, Cairn, NFD", nfd(0), nfd(2));
    long frames = 20_000_000 / 1400;
    assertThat(middle.count(Counter.LINK_RETRANSMISSIONS))
        .isBetween(frames / 25, frames / 3 + overflowsAt(hosts.get(0)));
    assertThat(middle.count(Counter.REASSEMBLY_EXPIRED)).isLessThan(50);
    assertThat(middle.count(Counter.MALFORMED)).isZero();
  }
}
