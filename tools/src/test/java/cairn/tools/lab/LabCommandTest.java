package cairn.tools.lab;

import static cairn.tools.lab.LabFolder.assertFields;
import static cairn.tools.lab.LabFolder.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import cairn.forwarder.core.plugin.loading.Catalogue;
import cairn.forwarder.util.input.TextFiles;
import cairn.tools.CommandResult;
import cairn.tools.lab.scenario.ScenarioFile;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class LabCommandTest {
  private static final String TRACE = "workload: {trace: t.csv}\n";
  private static final String ZIPF =
      "workload: {zipf: {objects: 20, alpha: 1}, consumers: [a, b], requests: 2000}\n";

  private LabFolder folder;

  @BeforeEach
  void makeFolder(@TempDir Path path) {
    folder = new LabFolder(path);
  }

  @Test
  void countsAMissThenAHit() throws IOException {
    JsonNode run = folder.trace("0,/o/1 1,/o/1", TRACE, "virtual");
    assertFields(
        run,
        "requests=2 satisfied=2 hits=1 hit_ratio=0.5 hits_by_router={\"b\":1} origin_fetches=1 aggregated=0");
    assertFields(
        run,
        "mean_latency_ms=14.0 p50_latency_ms=2.0 p99_latency_ms=26.0 interest_hops=3 data_hops=3 saved_hops=0.25 saved_inter_domain_traffic=0.5");
    assertThat(run.get("link_load").findValuesAsText("data")).containsExactly("2", "1", "0");
    assertThat(run.get("data_bytes").asInt()).isBetween(3 * 1024, 3 * 1150);
  }

  @Test
  void requestsInFlightTogetherAreEachAnswered() throws IOException {
    assertFields(
        folder.trace("0,/o/1 0,/o/1 0.001,/o/1", TRACE, "virtual"),
        "satisfied=3 aggregated=2 origin_fetches=1 hits=0");
  }

  @Test
  void theWarmUpDrainsBeforeAnythingIsCounted() throws IOException {
    assertFields(
        folder.trace("0,/o/1 0,/o/1", "workload: {trace: t.csv, warmup: 1}", "virtual"),
        "requests=1 hits=1 origin_fetches=0 data_hops=1");
  }

  @Test
  void theUdpEngineAppliesDelays() throws IOException {
    JsonNode run = folder.trace("0,/o/1 0.3,/o/1", TRACE, "udp");
    assertFields(run, "satisfied=2 hits=1 data_hops=3");
    assertThat(run.get("mean_latency_ms").asDouble()).isGreaterThanOrEqualTo(14);
  }

  @Test
  void bothEnginesCountAlikeOneRequestAtATime() throws IOException {
    String scenario =
        ZIPF.replace("2000", "500, pace: sequential")
            + "strategies: [lcd, {name: hash-routing, scheme: multicast}]";
    JsonNode virtual = json(folder.lab(scenario, "--json")).get("runs");
    JsonNode udp = json(folder.lab(scenario, "--json", "--engine", "udp")).get("runs");
    for (String field : List.of("hits_by_router", "interest_hops", "data_hops", "origin_fetches")) {
      assertThat(udp.findValues(field)).hasSize(2).isEqualTo(virtual.findValues(field));
    }
  }

  @Test
  void aFailedRouterIsRoutedAroundAndReturnsEmpty() throws IOException {
    JsonNode run =
        folder.trace(
            "0,/o/1 1,/o/1 10,/o/1 30,/o/1 31,/o/1",
            TRACE + "events: [{at: 2s, fail: b}, {at: 20s, restore: b}]",
            "virtual");
    assertFields(run, "satisfied=5 hits=2 origin_fetches=3 mean_latency_ms=17.2");
    assertThat(run.get("timeline").findValuesAsText("mean_latency_ms"))
        .containsExactly("14.0", "30.0", "14.0");
    assertThat(run.get("timeline").findValuesAsText("hit_ratio"))
        .containsExactly("0.5", "0.0", "0.5");
  }

  @Test
  void aRequestOnAFailedLinkIsSentAgainOnceTheFailureIsNoticed() throws IOException {
    JsonNode run =
        folder.trace(
            "0,/o/1 1.5,/o/2 10,/o/3 30,/o/4",
            TRACE + "events: [{at: 1s, fail: [c, b]}, {at: 20s, restore: [b, c]}]",
            "virtual");
    assertFields(run, "requests=4 satisfied=4");
    assertThat(run.get("link_load").findValuesAsText("data")).containsExactly("2", "2", "2");
  }

  @Test
  void aLossyLinkLosesItsShareEachWay() throws IOException {
    JsonNode run =
        json(folder.lab(
                """
        workload: {zipf: {objects: 1000000, alpha: 0}, consumers: [a], requests: 3000}
        events: [{link: [a, b], loss: 0.1}]
        strategies: [none]
        """,
                "--json"))
            .at("/runs/0");
    assertThat(run.get("satisfied").asInt() / 3000.0).isCloseTo(0.81, within(0.03));
  }

  @Test
  void theSameScenarioGivesTheSameNumbersOnAnyNumberOfCores() throws IOException {
    String scenario =
        ZIPF + "strategies: [bernoulli, random-choice]\neviction: random\nsweep: {seed: [1, 2]}";
    assertThat(json(folder.lab(scenario, "--json", "--jobs", "1")))
        .isEqualTo(json(folder.lab(scenario, "--json", "--jobs", "3")));
  }

  @Test
  void onlyResolvesJustWhatItSelects() throws IOException {
    String scenario = ZIPF + "strategies: [absent, {name: lce, eviction: fifo, label: Queue}]";
    assertFields(
        json(folder.lab(scenario, "--json", "--only", "queue")).at("/runs/0"),
        "label=\"Queue\" eviction=\"fifo\"");
    assertThat(folder.lab(scenario).err()).contains("s.yaml:9", "unknown strategy 'absent'");
    assertThat(folder.lab(scenario, "--only", "queu").err()).contains("did you mean 'Queue'?");
  }

  @Test
  void anAccentMatchesHoweverItWasSaved() throws IOException {
    folder.write("t.csv", "router,name\nZu\u0308rich,/o/1\nZ\u00fcrich,/o/1");
    Path scenario =
        folder.write(
            "s.yaml",
            "network: {routers: {Z\u00fcrich: {cache: 1}}, origins: [{prefix: /o, at: Z\u00fcrich}]}\n"
                + TRACE
                + "strategies: [lce]");
    assertFields(
        json(CommandResult.cairn("lab", scenario, "--json")).at("/runs/0"), "satisfied=2 hits=1");
  }

  @Test
  void theTableIsRanked() throws IOException {
    assertThat(folder.lab(ZIPF + "strategies: [none, lce]").out())
        .containsPattern("1 +lce .*\\R2 +none +0.00%");
  }

  @ParameterizedTest
  @ValueSource(strings = {"--shard=3/2", "--shard=1/0", "--speed=2", "--engine=tcp", "--jobs=0"})
  void badOptionsAreRefused(String option) throws IOException {
    CommandResult result = folder.lab(ZIPF + "strategies: [lce]", option);
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains(option.split("=")[0]);
  }

  @Test
  void theShippedExamplesResolve() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("../examples"))) {
      assertThat(
              files
                  .filter(file -> file.toString().matches(".*(?<!network)\\.yaml"))
                  .filter(file -> TextFiles.read(file).contains("workload:")))
          .isNotEmpty()
          .allSatisfy(
              file ->
                  assertThat(
                          ScenarioFile.read(file, note -> {})
                              .strategies()
                              .resolve(Catalogue.load(List.of()), List.of()))
                      .isNotEmpty());
    }
  }
}
