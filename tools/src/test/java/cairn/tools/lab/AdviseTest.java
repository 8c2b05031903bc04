package cairn.tools.lab;

import static cairn.tools.CommandResult.cairn;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import cairn.forwarder.bench.Endpoint;
import cairn.forwarder.bench.TestDomain;
import cairn.forwarder.bench.TestHosts;
import cairn.forwarder.core.plugin.loading.Catalogue;
import cairn.forwarder.daemon.requestlog.LogFiles;
import cairn.forwarder.daemon.requestlog.RequestLog;
import cairn.forwarder.domain.service.CacheService;
import cairn.forwarder.domain.service.Order;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.router.Router;
import cairn.forwarder.util.accounting.Counter;
import cairn.tools.CommandResult;
import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.Iterables;
import com.google.common.collect.Streams;
import com.google.common.io.MoreFiles;
import com.google.common.io.Resources;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Routers run as on hosts, in virtual time, and {@code cairn advise} reads their logs. */
class AdviseTest {
  private static final Catalogue CATALOGUE = Catalogue.load(List.of());
  private static final long LARGE = 1 << 30;

  /** As on hosts, it has addresses, and neither origins nor delays. */
  private String network =
      """
      routers:
        a: {cache: 20, address: "192.0.2.1"}
        b: {cache: 20, address: "192.0.2.2"}
        c: {cache: 20, address: "192.0.2.3"}
        core: {cache: 40, address: "192.0.2.4"}
        gate: {cache: 20, address: "192.0.2.5"}
      links: [{between: [a, core]}, {between: [b, core]}, {between: [c, core]}, {between: [core, gate]}]
      """;

  @TempDir private Path folder;

  /**
   * A domain that logs, with files of four segments, their metadata, and a feed that goes stale
   * after 300 ms.
   */
  private final class Live {
    final TestHosts hosts;
    final Path logs;
    private final List<RequestLog> running = new ArrayList<>();
    private final List<LogFiles> files = new ArrayList<>();

    Live(String strategy, long logSize) throws IOException {
      hosts =
          new TestHosts(
              TestDomain.parse(network), CATALOGUE.eviction("lru"), CATALOGUE.strategy(strategy));
      logs = Files.createTempDirectory(folder, strategy);
      for (String router : hosts.running()) {
        files.add(LogFiles.open(logs.resolve(router), logSize));
        running.add(new RequestLog(hosts.router(router), Iterables.getLast(files), Runnable::run));
        Iterables.getLast(running).follow(hosts.router(router).service());
      }
      hosts
          .serve("gate", "/files")
          .serve(
              Duration.ofMillis(40),
              ask -> new DataBuilder(ask.name()).finalSegment(3).content(new byte[300]).build());
      hosts
          .serve("core", "/feed")
          .serve(
              Duration.ofMillis(10),
              ask -> new DataBuilder(ask.name()).freshnessMillis(300).build());
      hosts
          .serve("gate", "/latest")
          .serve(
              Duration.ofMillis(40),
              ask ->
                  new DataBuilder(Name.of(ask.name() + "/v=1/seg=0")).freshnessMillis(1).build());
      hosts.advance(Duration.ofSeconds(2));
    }

    /** Plays the same requests each time, and returns their hit ratio. */
    double play(int objects) {
      long requests = hosts.total(Counter.REQUESTS);
      long hits = hosts.total(Counter.REQUEST_HITS);
      SplittableRandom random = new SplittableRandom(7);
      List<Endpoint> consumers = Stream.of("a", "b", "c").map(hosts::attach).toList();
      for (int i = 0; i < objects; i++) {
        Endpoint consumer = consumers.get(random.nextInt(consumers.size()));
        Name file = Name.of("/files/" + (int) Math.pow(1500, random.nextDouble()));
        consumer.ask(
            new InterestBuilder(Name.of("/latest" + file + "/32=metadata"))
                .canBePrefix(true)
                .mustBeFresh(true));
        for (int segment = 0; segment < 4; segment++) {
          consumer.ask(new InterestBuilder(file.appendNumber(Tlv.SEGMENT, segment)));
          hosts.advance(Duration.ofMillis(random.nextInt(20)));
        }
        consumer.ask(new InterestBuilder(Name.of("/feed/" + random.nextInt(3))).mustBeFresh(true));
      }
      hosts.advance(Duration.ofSeconds(1));
      return (hosts.total(Counter.REQUEST_HITS) - hits)
          / (double) (hosts.total(Counter.REQUESTS) - requests);
    }

    void command(Order.Kind kind, String name, String... routers) {
      hosts
          .router("core")
          .service()
          .start(kind, Name.of(name), List.of(routers), CacheService.DEFAULT_RATE, () -> true);
      hosts.advance(Duration.ofSeconds(1));
    }

    /** Fetches each of these files at that router. */
    void fetch(String router, int from, int to) {
      Endpoint consumer = hosts.attach(router);
      for (int packet = 4 * from; packet < 4 * to; packet++) {
        consumer.ask("/files/" + packet / 4 + "/v=1/seg=" + packet % 4);
        hosts.advance(Duration.ofMillis(60));
      }
    }

    void stop() throws IOException {
      running.forEach(RequestLog::close);
      for (LogFiles each : files) {
        each.close();
      }
    }
  }

  private CommandResult advise(Path logs, Object... options) throws IOException {
    Path file = Files.writeString(folder.resolve("network.yaml"), network);
    return cairn(
        Streams.concat(
                Stream.of("advise", file), MoreFiles.listFiles(logs).stream(), Stream.of(options))
            .toArray());
  }

  private List<JsonNode> runsOf(Live live) throws IOException {
    live.stop();
    return Streams.stream(LabFolder.json(advise(live.logs, "--json")).get("runs")).toList();
  }

  private static JsonNode currentOf(List<JsonNode> runs) {
    return Iterables.getOnlyElement(Iterables.filter(runs, run -> run.path("current").asBoolean()));
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(strings = {"lce", "hash-routing", "adaptive"})
  void theReplayPredictsTheStrategyThatRanAndTheBestOne(String strategy) throws IOException {
    // In stores of 20 packets, the room that adaptive gives to one packet moves its hits by points.
    network = network.replace("cache: 20", "cache: 100").replace("cache: 40", "cache: 200");
    Live live = new Live(strategy, LARGE);
    double hitRatio = live.play(1200);
    List<JsonNode> runs = runsOf(live);
    JsonNode current = currentOf(runs);
    assertThat(current.get("label").asText()).isEqualTo(strategy);
    assertThat(current.get("requests").asLong()).isEqualTo(live.hosts.total(Counter.REQUESTS));
    assertThat(current.get("hit_ratio").asDouble()).isCloseTo(hitRatio, within(0.03));

    JsonNode best =
        runs.stream()
            .filter(run -> run.get("sweep").equals(current.get("sweep")))
            .min(Comparator.comparingDouble(run -> run.get("mean_latency_ms").asDouble()))
            .orElseThrow();
    Live swapped = new Live(best.get("strategy").asText(), LARGE);
    assertThat(best.get("hit_ratio").asDouble()).isCloseTo(swapped.play(1200), within(0.03));
    swapped.stop();
  }

  @Tag("slow")
  @Test
  void theLatestSettingsOfEachRouterAreTheCurrentOnes() throws IOException {
    Live live = new Live("hash-routing", LARGE);
    live.play(200);
    for (String name : live.hosts.running()) {
      Router router = live.hosts.router(name);
      router.configure(
          router
              .cache()
              .withStrategy(Name.ROOT, CATALOGUE.strategy("lce"))
              .withCapacity(name.equals("core") ? 200 : 20));
    }
    double hitRatio = live.play(600);
    JsonNode current = currentOf(runsOf(live));
    assertThat(current.get("strategy").asText()).isEqualTo("lce");
    assertThat(current.get("hit_ratio").asDouble()).isCloseTo(hitRatio, within(0.03));
  }

  @Tag("slow")
  @Test
  void rotatedCompressedAndCutLogsAreRead() throws IOException {
    Live live = new Live("lce", 120_000);
    live.play(600);
    live.stop();
    Files.write(live.logs.resolve("a.2.gz"), gzip(Files.readAllBytes(live.logs.resolve("a.2"))));
    byte[] whole = Files.readAllBytes(live.logs.resolve("b"));
    Files.write(live.logs.resolve("b"), Arrays.copyOf(whole, whole.length - 9));
    byte[] packed = gzip(Files.readAllBytes(live.logs.resolve("c.1")));
    Files.write(live.logs.resolve("c.1"), Arrays.copyOf(packed, packed.length - 40));

    CommandResult result = advise(live.logs, "--out", folder.resolve("out"));
    assertThat(result.err())
        .contains("is a copy of", "1 broken line skipped", "may be cut short")
        .doesNotContain("warning");
    assertThat(result.out()).contains("0.5x", "now", "cache:\n  strategy: ");
    assertThat(folder.resolve("out/report.html")).isNotEmptyFile();
  }

  private static byte[] gzip(byte[] bytes) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    }
    return packed.toByteArray();
  }

  @Test
  void aShortLogGivesTheLiveHitRatioAndLatency() throws IOException {
    Live live = new Live("lce", LARGE);
    double hitRatio = live.play(40);
    JsonNode current = currentOf(runsOf(live));
    assertThat(current.get("hit_ratio").asDouble()).isCloseTo(hitRatio, within(0.03));
    // The slowest request crosses two links of 2 ms each way, and waits 40 ms for the producer.
    assertThat(current.get("p99_latency_ms").asDouble()).isCloseTo(48, within(2.0));
  }

  /** Routers of 0.3.0 wrote these lines, and every later release must read them. */
  @Test
  void aLogOfFormat1IsRead() throws IOException {
    Path logs = Files.createDirectory(folder.resolve("logs"));
    Files.write(
        logs.resolve("a"),
        Resources.toByteArray(Resources.getResource(getClass(), "format-1-requests.log")));
    CommandResult result = advise(logs, "--json");
    assertThat(result.err()).doesNotContain("broken", "warning");
    LabFolder.assertFields(
        currentOf(Streams.stream(LabFolder.json(result).get("runs")).toList()),
        "label=\"lce\" requests=47 hits=8");
  }

  @Test
  void warmsPinsAndPurgesAreRepeated() throws IOException {
    Live live = new Live("lce", LARGE);
    live.fetch("a", 0, 3);
    live.command(Order.Kind.PURGE, "/files", "a", "b", "c", "core", "gate");
    live.fetch("a", 0, 2);
    live.command(Order.Kind.WARM, "/files/2/v=1", "b");
    live.command(Order.Kind.WARM_AND_PIN, "/files/3/v=1", "a");
    live.fetch("b", 2, 3);
    live.fetch("a", 10, 22);
    live.fetch("a", 3, 4);
    live.command(Order.Kind.UNPIN, "/files", "a");
    live.fetch("a", 30, 42);
    live.fetch("a", 3, 4);
    assertThat(live.hosts.total(Counter.REQUEST_HITS)).isEqualTo(8);
    JsonNode current = currentOf(runsOf(live));
    assertThat(current.get("hits_by_router").toString()).contains("\"a\":4", "\"b\":4");
    assertThat(current.get("hits").asLong()).isEqualTo(8);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "|hold no answered request",
        "GET /\nGET /|log:1: this is not a request log",
        "null\n[]|log:1: this is not a request log",
        "{\"format\":2}|log:1: a later release wrote this log",
        "{\"format\":1,\"router\":\"cor\"}|log:1: unknown router 'cor'",
        "{\"format\":1,\"router\":\"a\",\"name\":\"/a\",\"outcome\":\"hit\"}|how the routers were set up"
      })
  void badInputIsRefusedWithItsCause(String textAndCause) throws IOException {
    int bar = textAndCause.indexOf('|');
    Path logs = Files.createDirectory(folder.resolve("logs"));
    Files.writeString(logs.resolve("log"), textAndCause.substring(0, bar));
    CommandResult result = advise(logs);
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains(textAndCause.substring(bar + 1));
  }
}
