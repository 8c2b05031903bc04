package cairn.integration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import cairn.forwarder.caching.StrategyType;
import cairn.forwarder.core.link.LinkFrame;
import cairn.forwarder.core.plugin.loading.Catalogue;
import cairn.forwarder.daemon.transport.FaceUri;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.NackReason;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.packet.TlvWriter;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.accounting.Limit;
import cairn.tools.operations.daemon.RouterLink;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * One peer overloads a router with a heap of 256 MB and the default limits; others are still
 * served.
 */
@Timeout(600)
@Tag("slow")
class OverloadIT {
  private static final int PAYLOAD = 8000;
  private static final long MIB = MemoryUse.MIB;

  private final Deque<AutoCloseable> open = new ArrayDeque<>();
  private RouterProcess router;
  private InetSocketAddress address;
  private Application bystander;
  private Application heavy;
  private int served;

  @BeforeEach
  void start(@TempDir Path folder) throws IOException {
    router = keep(new RouterProcess(folder, "r")).javaOptions("-Xmx256m").start("");
    address = new InetSocketAddress(InetAddress.getLoopbackAddress(), router.port());
    keep(new Application(router)).serve("/good", PAYLOAD);
    bystander = keep(new Application(router));
    heavy = keep(new Application(router));
    // At a limit the router keeps the peers that have shown some use.
    assertServed(bystander);
    assertServed(bystander);
  }

  private <T extends AutoCloseable> T keep(T resource) {
    open.push(resource);
    return resource;
  }

  @AfterEach
  void stop() throws Exception {
    try {
      assertServed(bystander);
      assertServed(keep(new Application(router)));
      assertThat(router.log()).doesNotContain("Exception", "Error");
      assertThat(router.log().lines().count()).as("lines of log").isLessThan(200);
    } finally {
      for (AutoCloseable resource : open) {
        resource.close();
      }
    }
  }

  private void assertServed(Application application) throws IOException {
    assertThat(application.exchange(application.interest("/good/" + served++).encode()).packet())
        .isInstanceOf(Data.class);
  }

  @Test
  void millionsOfUnansweredInterestsTakeOnlyTheirFacesShare() throws IOException {
    keep(new Application(router)).serve("/silent", -1);
    Name silent = Name.of("/silent");
    int each = 200_000;
    int congested = 0;
    for (int round = 0; round < 10; round++) {
      int first = round * each;
      congested +=
          heavy
              .flood(
                  each,
                  i ->
                      new InterestBuilder(silent.appendNumber(Tlv.SEQUENCE_NUM, first + i))
                          .nonce(i)
                          .lifetimeMillis(3_600_000)
                          .encode())
              .count(NackReason.CONGESTION);
      assertServed(bystander);
    }
    assertThat(congested).isGreaterThan(1_500_000);
    // The Interests that end each batch are refused too.
    assertThat(router.count(Counter.PIT_FULL)).isBetween((long) congested, congested + 2000L);
    assertThat(router.ctl("status").get("pending").asInt())
        .isCloseTo(10 * each - congested, within(5));
    assertThat(MemoryUse.of(router).liveHeap()).isLessThan(Limit.PIT_SIZE.byDefault());
  }

  @Test
  void peersThatNeverReadAreHeldToTheSendQueues() throws IOException {
    int peers = 40;
    int each = 2000;
    long before = router.count(Counter.HITS);
    for (int peer = 0; peer < peers; peer++) {
      TlvWriter interests = new TlvWriter();
      IntStream.range(0, each).forEach(i -> interests.raw(heavy.interest("/good/0").encode()));
      Socket socket = keep(new Socket());
      socket.setReceiveBufferSize(4096);
      socket.connect(address);
      socket.getOutputStream().write(interests.toBytes());
      assertServed(bystander);
    }
    // A few nonces may repeat by chance.
    Await.until(
        "each Interest is answered or held",
        () ->
            router.count(Counter.HITS) - before + router.count(Counter.INTERESTS_HELD)
                > peers * each - 20);
    assertThat(router.count(Counter.INTERESTS_HELD)).isGreaterThan(peers * each / 2);
    assertThat(router.count(Counter.SEND_QUEUE_FULL)).isZero();
    assertThat(MemoryUse.of(router).liveHeap()).isLessThan(Limit.SEND_QUEUES.byDefault());
    assertThat(MemoryUse.of(router).direct()).isLessThan(Limit.SEND_QUEUES.byDefault() + 48 * MIB);
  }

  @Test
  void thousandsOfUdpSourcePortsDisplaceOnlyEachOther() throws IOException {
    RouterLink regular = keep(RouterLink.open(FaceUri.Protocol.UDP, address));
    assertServedOver(regular);
    assertServedOver(regular);
    String face = udpFaces().findFirst().orElseThrow();
    for (int i = 0; i < 8000; i++) {
      try (RouterLink once = RouterLink.open(FaceUri.Protocol.UDP, address)) {
        once.send(heavy.interest("/nowhere/" + i).encode());
        assertThat(once.receive(Await.PATIENCE)).isNotNull();
      }
    }
    assertThat(router.count(Counter.UDP_FACES_FULL)).isPositive();
    assertThat(udpFaces()).hasSize((int) Limit.UDP_FACES.byDefault()).contains(face);
    assertServedOver(keep(RouterLink.open(FaceUri.Protocol.UDP, address)));
  }

  private Stream<String> udpFaces() {
    return router.ctl("faces").findParents("remote").stream()
        .filter(face -> face.get("remote").asText().startsWith("udp"))
        .map(face -> face.get("id").asText());
  }

  private void assertServedOver(RouterLink link) throws IOException {
    link.send(heavy.interest("/good/" + served++).encode());
    assertThat(link.receive(Await.PATIENCE).packet()).isInstanceOf(Data.class);
  }

  @Test
  void thousandsOfIdleConnectionsDisplaceOnlyEachOther() throws IOException {
    int count = 3000;
    RouterLink regular = keep(RouterLink.open(FaceUri.Protocol.TCP, address));
    assertServedOver(regular);
    assertServedOver(regular);
    for (int i = 0; i < count; i++) {
      keep(SocketChannel.open(address));
    }
    long limit = Limit.CONNECTIONS.byDefault();
    Await.until("all are accepted", () -> router.count(Counter.CONNECTIONS_FULL) > count - limit);
    assertThat(router.ctl("status").get("faces").asLong()).isBetween(limit, limit + 10);
    assertServedOver(regular);
    assertServedOver(keep(RouterLink.open(FaceUri.Protocol.TCP, address)));
  }

  @Test
  void endlessPartialPacketsLeaveRoomForOthersFragments() throws IOException {
    byte[] piece = new byte[PAYLOAD];
    for (int round = 0; round < 10; round++) {
      int first = round * 5000;
      heavy.flood(5000, i -> fragment(2L * (first + i), 0, piece));
      byte[] interest = bystander.interest("/good/in-pieces/" + round).encode();
      LinkFrame reply =
          bystander.exchange(
              fragment(2L * round, 0, Arrays.copyOf(interest, 9)),
              fragment(2L * round + 1, 1, Arrays.copyOfRange(interest, 9, interest.length)));
      assertThat(reply.packet()).isInstanceOf(Data.class);
    }
    assertThat(router.count(Counter.REASSEMBLY_FULL)).isPositive();
    Await.until(
        "every partial packet is refused or expires",
        () ->
            router.count(Counter.REASSEMBLY_FULL) + router.count(Counter.REASSEMBLY_EXPIRED)
                == 50_000);
  }

  private static byte[] fragment(long sequence, int indexOfTwo, byte[] piece) {
    return new TlvWriter(piece.length + 32)
        .header(LinkFrame.SEQUENCE, 8)
        .fixed(sequence, 8)
        .number(LinkFrame.FRAG_INDEX, indexOfTwo)
        .number(LinkFrame.FRAG_COUNT, 2)
        .element(LinkFrame.FRAGMENT, piece)
        .wrap(LinkFrame.LP_PACKET);
  }

  @Test
  void namesThatCollideUnderJavasHashCostNoMore() throws IOException {
    keep(new Application(router)).serve("/silent", -1);
    router.reload("limits: {pit-size: 160MB}");
    Duration ordinary = timeToHold("Ax", "By");
    // "Aa" and "BB" have one hash code, as do all strings of as many of them. Chained, they would
    // cost 500 million comparisons.
    Duration colliding = timeToHold("Aa", "BB");
    assertThat(router.ctl("status").get("pending").asInt()).isGreaterThanOrEqualTo(1 << 16);
    assertThat(colliding).isLessThan(ordinary.multipliedBy(3).plusMillis(500));
  }

  private Duration timeToHold(String zero, String one) throws IOException {
    ProcessHandle process = ProcessHandle.of(router.program().pid()).orElseThrow();
    Duration before = process.info().totalCpuDuration().orElseThrow();

    assertThat(
            heavy.flood(
                1 << 15,
                i ->
                    heavy
                        .interest(
                            "/silent/"
                                + Integer.toBinaryString(i | 1 << 15)
                                    .replace("0", zero)
                                    .replace("1", one))
                        .lifetimeMillis(600_000)
                        .encode()))
        .isEmpty();

    return process.info().totalCpuDuration().orElseThrow().minus(before);
  }

  @Test
  void distinctNamesDoNotGrowAnyPopularityCounter(@TempDir Path folder) throws IOException {
    Path network =
        Files.writeString(
            folder.resolve("net.yaml"),
            "routers: {r: {cache: 1000}}\norigins: [{prefix: /o, at: r}, {prefix: /p, at: r}]");
    List<String> counting =
        Catalogue.load(List.of()).strategies().stream()
            .filter(
                type ->
                    type.parameters().stream()
                        .anyMatch(parameter -> parameter.name().equals("names")))
            .map(StrategyType::name)
            .toList();
    assertThat(counting).contains("top-down", "asymp-opt", "greedy", "dicc");
    String prefixes =
        counting.stream().map(name -> "/o/" + name + ": " + name).collect(Collectors.joining(", "));
    // The monitor counts names too, and so does this eviction policy.
    router.reload(
        "network: %s\nrouter: r\nmonitor: 127.0.0.1:%d\ncache: {eviction: w-tinylfu, prefixes: {%s}}"
            .formatted(network, Host.freePort(), prefixes));
    keep(new Application(router)).serve("/o", 10);
    long before = MemoryUse.of(router).liveHeap();
    for (String strategy : counting) {
      // 16 MB of names, against a counter's 1 MB.
      Name prefix = Name.of("/o/" + strategy + "/" + "x".repeat(800));
      heavy.flood(
          20_000,
          i ->
              new InterestBuilder(prefix.appendNumber(Tlv.SEQUENCE_NUM, i).append("n"))
                  .nonce(i)
                  .encode());
      assertServed(bystander);
    }
    Await.until("nothing is pending", () -> router.ctl("status").get("pending").asInt() < 5);
    assertThat(MemoryUse.of(router).liveHeap() - before)
        .isLessThan((16 + 3L * counting.size()) * MIB);
    assertThat(router.ctl("strategies").findValues("names-forgotten"))
        .hasSameSizeAs(counting)
        .allMatch(count -> count.asLong() > 10_000);
  }
}
