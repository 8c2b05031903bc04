package cairn.integration;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.core.link.LinkFrame;
import cairn.forwarder.packet.Data;
import cairn.forwarder.util.accounting.Counter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Two routers on links as hosts have them: slow, narrow, dead, or with many addresses. */
@Tag("interop")
class RealLinksIT {
  private static final String OPEN = "listen: {udp: '[::]', tcp: '[::]', unix: %s.sock}\n";

  @TempDir Path folder;
  @AutoClose private Namespace west;
  @AutoClose private Namespace east;
  @AutoClose private RouterProcess near;
  @AutoClose private RouterProcess far;
  @AutoClose private Application producer;
  @AutoClose private Client consumer;

  @BeforeEach
  void layLink() {
    Host.assumeOnPath("tc", "nft");
    west = Namespace.create(folder);
    east = west.linked("10.0.0.1/24", "10.0.0.2/24");
    near = new RouterProcess(folder, "near").launchedBy(west.entry());
    far = new RouterProcess(folder, "far").launchedBy(east.entry());
  }

  /** A producer of {@code /p} at the far router, and a consumer at the near one. */
  private void start(String nearConfig, String farConfig, int payload) throws IOException {
    near.configureWhole(nearConfig).launch();
    far.configureWhole(farConfig).launch().awaitReady();
    producer = new Application(far).serve("/p", payload);
    near.awaitReady().awaitRoute("/p");
    consumer = Client.unix(near);
  }

  private void startWithRoutes(int payload, String routes) throws IOException {
    start(OPEN.formatted("near") + "routes: " + routes, OPEN.formatted("far"), payload);
  }

  /** Asks for that many names, with a window of them pending. Returns how many came marked. */
  private int fetch(String prefix, int count, int window) throws IOException {
    int marked = 0;
    for (int asked = 0, got = 0; got < count; got++) {
      for (; asked < Math.min(count, got + window); asked++) {
        consumer.ask(prefix + "/" + asked);
      }
      LinkFrame frame = consumer.next();
      assertThat(frame.packet()).isInstanceOf(Data.class);
      marked += frame.headers().congestionMark > 0 ? 1 : 0;
    }
    return marked;
  }

  @ParameterizedTest
  @ValueSource(strings = {"udp", "tcp"})
  void aQueueInTheKernelBringsMarks(String protocol) throws IOException {
    east.start(
            Map.of(),
            (Object[]) "tc qdisc add dev lan root tbf rate 2mbit burst 10kb limit 16mb".split(" "))
        .succeeds();
    startWithRoutes(4000, "{prefix: /p, via: '" + protocol + "://10.0.0.2'}");
    Await.until("the face is up", () -> near.ctl("faces").get(0).get("up").asBoolean());
    assertThat(fetch("/p/calm", 20, 1)).isZero();
    assertThat(fetch("/p/busy", 200, 60)).isGreaterThan(10);
  }

  @Test
  void theFirstBurstCrossesASmallMtuAndTheNextASmallerOne() throws IOException {
    List.of(west, east).forEach(host -> host.ip("link set lan mtu 1000"));
    startWithRoutes(1100, "{prefix: /p, via: 'udp://10.0.0.2'}");
    fetch("/p/first", 100, 100);
    assertThat(far.count(Counter.SEND_FAILED)).isZero();
    List.of(west, east).forEach(host -> host.ip("link set lan mtu 700"));
    fetch("/p/second", 100, 100);
  }

  @Test
  void nextHopsThatAnswerNoArpHoldUpNobody() throws IOException {
    String dead =
        IntStream.range(10, 30)
            .mapToObj("{prefix: /dead, via: 'udp://10.0.0.%d'}"::formatted)
            .collect(Collectors.joining(", "));
    startWithRoutes(
        100,
        "[{prefix: /p, via: 'udp://10.0.0.2'}, " + dead + "]\nforwarding: {strategy: multicast}");
    for (int i = 0; i < 300; i++) {
      consumer.ask("/dead/" + "x".repeat(1000) + i);
    }
    consumer.ask("/p/alive");
    // The kernel gives up on an address after three seconds, which would free a shared socket.
    assertThat(consumer.poll(Duration.ofSeconds(2))).isNotNull();
  }

  @Test
  void aPeerIsAnsweredFromWhicheverAddressItAsks() throws IOException {
    west.ip("address add fd00::1/64 dev lan nodad");
    Stream.of("10.0.0.3/24", "fd00::2/64", "fd00::3/64")
        .forEach(address -> east.ip("address add " + address + " dev lan nodad"));
    List<String> addresses = List.of("10.0.0.3", "10.0.0.2", "[fd00::2]", "[fd00::3]");
    startWithRoutes(
        100,
        IntStream.range(0, 4)
            .mapToObj(i -> "\n  - {prefix: /p/%d, via: 'udp://%s'}".formatted(i, addresses.get(i)))
            .collect(Collectors.joining("", "", "\n  - {prefix: /p, via: 'udp://10.0.0.9'}")));
    for (int i = 0; i < 4; i++) {
      int face = i;
      // The far router changes its source for one peer at most once a second.
      BooleanSupplier isAnswered = askingUnder("/p/" + i);
      Await.until(
          "the answer comes from " + addresses.get(i),
          () ->
              isAnswered.getAsBoolean() && near.ctl("faces").get(face).get("in_data").asInt() > 0);
    }
  }

  private BooleanSupplier askingUnder(String prefix) {
    AtomicInteger asked = new AtomicInteger();
    return () -> {
      try {
        LinkFrame frame =
            consumer.ask(prefix + "/" + asked.incrementAndGet()).poll(Duration.ofMillis(300));
        return frame != null && frame.packet() instanceof Data;
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    };
  }

  @Test
  void linkLocalPeersOnTwoInterfacesAreTwoFaces() throws IOException {
    for (String link : List.of("one", "two")) {
      west.join(east, link, "fe80::1/64", "fe80::2/64");
    }
    startWithRoutes(
        100,
        "[{prefix: /p, via: 'udp://[fe80::2%one]'}, {prefix: /p/two, via: 'udp://[fe80::2%two]'}]");
    fetch("/p/one", 3, 1);
    fetch("/p/two", 3, 1);
    assertThat(far.ctl("faces").findValuesAsText("remote"))
        .contains("udp6://[fe80::1%one]:6363", "udp6://[fe80::1%two]:6363");
  }

  @Test
  void aRouterBehindNatDialsOutAndOutlivesANewMapping() throws IOException {
    Files.writeString(
        folder.resolve("network.yaml"),
        "routers: {near: {}, far: {address: 10.0.0.2}}\nlinks: [{between: [near, far]}]");
    String config = "network: network.yaml\nrouter: %1$s\nkey: none\nlisten: {unix: %1$s.sock}";
    start(config.formatted("near"), config.formatted("far"), 8000);
    fetch("/p/before", 20, 5);
    west.ip("address flush dev lan");
    west.ip("address add 10.0.0.7/24 dev lan");
    Await.until(
        "the link has moved",
        () -> far.ctl("neighbours").get(0).get("uri").asText().startsWith("udp4://10.0.0.7:"));
    Await.until("it carries Data", askingUnder("/p/after"));
  }
}
