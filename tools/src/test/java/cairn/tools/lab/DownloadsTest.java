package cairn.tools.lab;

import static cairn.tools.CommandResult.cairn;
import static cairn.tools.lab.LabFolder.assertFields;
import static cairn.tools.lab.LabFolder.json;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import cairn.forwarder.packet.Name;
import cairn.tools.CommandResult;
import cairn.tools.lab.scenario.ScenarioFile;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Objects in segments, over links that fill. */
@Timeout(120)
class DownloadsTest {
  private LabFolder folder;

  @BeforeEach
  void makeFolder(@TempDir Path path) {
    folder = new LabFolder(path);
  }

  @Test
  void anObjectIsFetchedInSegmentsOfItsRealSize() throws IOException {
    JsonNode run = run("", "0,1,6500 1,1,6500 2,2,0 3,3,1000", "");

    assertFields(
        run,
        "objects=4 objects_completed=4 requests=16 satisfied=16 hits=7 origin_fetches=9 retransmissions=0 queue_drops=0");
    // Windows of 1, 2 and 4 segments, each a round trip of 20 ms.
    assertFields(run, "p99_completion_ms=60.0 mean_completion_ms=25.0");
    assertThat(run.get("data_bytes").asInt()).isBetween(7500, 7500 + 9 * 100);
    assertThat(run.get("interest_bytes").asInt()).isBetween(9 * 20, 9 * 40);
    assertThat(run.get("byte_hit_ratio").asDouble()).isCloseTo(6500 / 14_000.0, within(0.01));
    assertThat(run.at("/link_load/0/utilisation").isMissingNode()).isTrue();
  }

  @Test
  void anObjectThatChangesItsSizeIsAnotherVersion() throws IOException {
    assertFields(
        run("", "0,1,3000 1,1,1500 2,1,3000", ""), "satisfied=8 hits=3 objects_completed=3");
  }

  @Test
  void downloadsOfOneObjectAtOneRouterShareItsSegments() throws IOException {
    assertFields(
        run("", "0,1,20000 0,1,20000", ""),
        "objects_completed=2 origin_fetches=20 aggregated=20 retransmissions=0");
  }

  @Test
  void aDownloadTakesAsLongAsTheBandwidthAllows() throws IOException {
    JsonNode run = run("bandwidth: 8Mbit/s, queue: 1000", "0,1,5000000", "");

    // Five seconds for the content, and a sixth more for names, signatures and headers.
    assertThat(run.get("mean_completion_ms").asDouble()).isBetween(5500.0, 6200.0);
    assertThat(run.at("/link_load/0/utilisation").asDouble()).isBetween(0.95, 1.0);
    assertFields(run, "queue_drops=0 retransmissions=0");
    // A window of 256 would keep 300 ms in the queue.
    assertThat(run.get("mean_latency_ms").asDouble()).as("marks keep it short").isLessThan(120);
  }

  @Test
  void aShortQueueDropsAndTheConsumerAsksAgain() throws IOException {
    JsonNode run = run("bandwidth: 8Mbit/s, queue: 5, reliability: false", "0,1,1000000", "");

    assertFields(run, "objects_completed=1 requests=1000 satisfied=1000");
    assertThat(run.get("queue_drops").asInt())
        .isPositive()
        .isEqualTo(run.at("/link_load/0/queue_drops").asInt());
    assertThat(run.get("retransmissions").asInt())
        .isGreaterThanOrEqualTo(run.get("queue_drops").asInt() / 2);
  }

  @Test
  void aReliableLinkRepairsWhatTheConsumerOtherwiseMust() throws IOException {
    String loss = "events: [{link: [a, b], loss: 0.02}]";
    JsonNode repaired = run("mtu: 400", "0,1,500000", loss);
    JsonNode bare = run("mtu: 400, reliability: false", "0,1,500000", loss);

    assertThat(repaired.at("/link_load/0/repairs").asInt()).isGreaterThan(20);
    assertThat(repaired.get("retransmissions").asInt()).isLessThan(5);
    assertThat(bare.at("/link_load/0/repairs").asInt()).isZero();
    assertThat(bare.get("retransmissions").asInt())
        .as("three fragments and an Interest")
        .isBetween(25, 65);
    assertThat(bare.get("mean_completion_ms").asDouble())
        .isGreaterThan(2 * repaired.get("mean_completion_ms").asDouble());
  }

  @Test
  void aDownloadOutlivesAShortFailureAndGivesUpOnALongOne() throws IOException {
    JsonNode run =
        run(
            "",
            "0,1,100000 20,2,100000",
            "events: [{at: 50ms, fail: [a, b]}, {at: 1s, restore: [a, b]}, {at: 20.05s, fail: b}]");

    assertFields(run, "objects=2 objects_completed=1");
    assertThat(run.get("mean_completion_ms").asDouble()).isBetween(1000.0, 4000.0);
  }

  @Test
  void singlePacketsQueueToo() throws IOException {
    folder.write(
        "t.csv",
        "router,time,name\n"
            + IntStream.range(0, 30)
                .mapToObj(i -> "a,0,/o/" + i + "\n")
                .collect(Collectors.joining()));
    Path scenario =
        folder.write(
            "s.yaml",
            network("bandwidth: 1Mbit/s, queue: 20, reliability: false")
                + "workload: {trace: t.csv}");
    JsonNode run = json(cairn("lab", scenario, "--json")).at("/runs/0");

    assertFields(run, "requests=30 objects=null mean_completion_ms=null");
    assertThat(run.get("satisfied").asInt()).isBetween(20, 22);
    assertThat(run.get("queue_drops").asInt()).isEqualTo(30 - run.get("satisfied").asInt());
  }

  @Test
  void theTableAndTheReportShowCompletionsAndBusyLinksAfterAMerge() throws IOException {
    Path out = folder.path().resolve("out");
    Path merged = folder.path().resolve("merged");
    CommandResult result =
        cairn("lab", scenario("bandwidth: 8Mbit/s", "0,1,50000 1,1,50000", ""), "--out", out);

    assertThat(result.out()).contains("Byte hit ratio", "Mean completion (ms)", "Fullest link");
    assertThat(cairn("merge", out, "--out", merged).out()).isEqualTo(result.out());
    assertThat(merged.resolve("report.html"))
        .hasSameTextualContentAs(out.resolve("report.html"))
        .content(UTF_8)
        .contains("Completion times", "Busy links")
        .doesNotContain("NaN");
  }

  @Test
  void downloadsAreRankedByTheirTimeAndNotByTheirHits() throws IOException {
    folder.write("t.csv", "router,time,name\na,0,/o/1\na,1,/o/1");
    Path file =
        folder.write(
            "s.yaml",
            """
        network:
          routers: {a: {cache: 0}, far: {cache: 9}}
          links: [{between: [a, far], delay: 50ms}]
          origins: [{prefix: /o, at: a, delay: 1ms}]
        workload: {trace: t.csv, fetch: segments}
        strategies: [hash-routing, none]
        """);

    assertThat(cairn("lab", file).out())
        .containsPattern("1 +none +0.00%.*\\R2 +hash-routing +50.00%");
  }

  @Test
  void aPlanNamesTheSegmentsThatTheLabAsksFor() throws IOException {
    Path file = scenario("", "0,1,2500 1,2,10", "");

    assertThat(
            ScenarioFile.read(file, note -> {}).workload().demand().stream()
                .flatMap(row -> row.packets().stream())
                .map(Name::toString))
        .containsExactly(
            "/o/1/v=2500/seg=0", "/o/1/v=2500/seg=1", "/o/1/v=2500/seg=2", "/o/2/v=10/seg=0");
  }

  @Test
  void prefetchesAreTrafficAndOriginLoadButNotDemand() throws IOException {
    Path file = scenario("", "0,1,6500", "");
    Files.writeString(file, Files.readString(file).replace("[lce]", "[read-ahead]"));
    JsonNode run = json(cairn("lab", file, "--json")).at("/runs/0");

    assertFields(run, "requests=7 satisfied=7 origin_fetches=7 origin_prefetches=6 data_hops=7");
    assertThat(run.at("/strategy_counters/prefetches").asInt()).isEqualTo(6);
    assertThat(run.get("hits").asInt() + run.get("aggregated").asInt()).isEqualTo(6);
  }

  @Test
  void adaptiveDoesNotPrefetchIntoAQueue() throws IOException {
    String rows =
        IntStream.range(0, 40)
            .mapToObj(i -> i + "," + i + ",60000")
            .collect(Collectors.joining(" "));
    Path file = scenario("bandwidth: 1Mbit/s, queue: 40, reliability: false", rows, "");
    Files.writeString(file, Files.readString(file).replace("[lce]", "[lce, adaptive]"));
    JsonNode runs = json(cairn("lab", file, "--json")).get("runs");

    assertThat(runs.at("/1/queue_drops").asInt())
        .isLessThanOrEqualTo(runs.at("/0/queue_drops").asInt());
  }

  @Test
  void overFullLinksAdaptiveCompletesDownloadsSoonerThanItsBestRival() throws IOException {
    Path narrow = Path.of("../examples/league/narrow.yaml");
    JsonNode runs = json(cairn("lab", narrow, "--json", "--only=read-ahead,adaptive")).get("runs");

    assertThat(runs.at("/1/mean_completion_ms").asDouble())
        .isLessThan(0.9 * runs.at("/0/mean_completion_ms").asDouble());
  }

  @Test
  void aStoreMayBeLimitedInBytesAndSharedOut() throws IOException {
    String rows = "0,1,3000 1,2,3000 2,1,3000";
    assertFields(run("", rows, "max-size: 7kB"), "hits=3");
    assertFields(run("", rows, "max-size: 4kB"), "hits=0");
    assertFields(
        run(
            "",
            rows,
            "max-size: 4kB\nshares: {/o/1: {share: 0.9, eviction: {name: slru, segments: 3}}}"),
        "hits=3");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "shares: {/a: {share: 0.6}, /b: {share: 0.5}} | add up to 1.1",
        "shares: {/: {share: 0.6}} | the room that the other prefixes leave",
        "eviction: {name: slru, segmnts: 3} | segments",
        "prefetch-rate: -1 | -1"
      })
  void aWrongStoreSettingIsNamedByItsLine(String line, String cause) throws IOException {
    assertThat(cairn("lab", scenario("", "0,1,10", line)).err()).contains("s.yaml:7", cause);
  }

  private JsonNode run(String link, String rows, String lines) throws IOException {
    return json(cairn("lab", scenario(link, rows, lines), "--json")).at("/runs/0");
  }

  /** The rows are {@code time,name,size}. */
  private Path scenario(String link, String rows, String lines) throws IOException {
    folder.write("t.csv", "time,name,size\n" + rows.replace(" ", "\n"));
    return folder.write(
        "s.yaml",
        network(link)
            + "workload: {trace: {file: t.csv, name: name, time: time, size: size}, consumers: [a], fetch: segments, payload: 1000}\n"
            + lines);
  }

  private static String network(String link) {
    return """
        network:
          routers: {a: {cache: 100}, b: {cache: 0}}
          links: [{between: [a, b], delay: 10ms, %s}]
          origins: [{prefix: /o, at: b}]
        strategies: [lce]
        """
        .formatted(link);
  }
}
