package cairn.tools.lab.plan;

import static cairn.tools.CommandResult.cairn;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import cairn.forwarder.core.plugin.loading.Catalogue;
import cairn.tools.CommandResult;
import cairn.tools.lab.scenario.Scenario;
import cairn.tools.lab.scenario.ScenarioFile;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.base.Splitter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PlanCommandTest {
  private static final String SCENARIO =
      """
      network:
        routers: {no: {cache: 1}, "010": {cache: 3}, gate: {cache: 0}}
        links:
          - {between: [no, gate], delay: 1ms}
          - {between: ["010", gate], delay: 2ms}
        origins: [{prefix: /o, at: gate, delay: 20ms}]
      workload: {demand: demand.csv, warmup: 200, requests: 4000, pace: sequential}
      strategies: [{name: planned, plan: plan.json}]
      """;

  /** As the first release wrote it, which every later one must read. */
  private static final String FORMAT_1 =
      """
      {
        "format" : 1,
        "algorithm" : "best",
        "routing" : "nearest-replica",
        "objective" : "latency",
        "optimal" : false,
        "hit_ratio" : 0.9,
        "bound_hit_ratio" : 0.9,
        "mean_latency_ms" : 6.8,
        "bound_latency_ms" : 6.8,
        "no_cache_latency_ms" : 43.2,
        "placement" : {
          "no" : [ "/o/a" ],
          "010" : [ "/o/b", "/o/film" ],
          "gate" : [ ]
        },
        "sizes" : {
          "/o/film" : 2
        }
      }
      """;

  @TempDir Path folder;
  private Path scenario;
  private Path saved;

  @BeforeEach
  void writeScenario() throws IOException {
    scenario = Files.writeString(folder.resolve("s.yaml"), SCENARIO);
    saved = folder.resolve("plan.json");
    Files.writeString(
        folder.resolve("demand.csv"),
        """
        router,name,rate,size
        no,/o/a,3,1
        no,/o/b,1,1
        010,/o/a,1,1
        010,/o/film,2,2
        010,/o/cold,0.5,2
        """);
  }

  private static JsonNode json(CommandResult result) throws IOException {
    assertThat(result.status()).as(result.err()).isZero();
    return new ObjectMapper().readTree(result.out());
  }

  @Test
  void printsThePlacementItsFiguresAndTheBound() throws IOException {
    JsonNode plan =
        json(
            cairn(
                "plan",
                scenario,
                "--algorithm",
                "EXACT",
                "--routing",
                "nearest_replica",
                "--json"));
    assertThat(plan.get("placement"))
        .hasToString("{\"no\":[\"/o/a\"],\"010\":[\"/o/b\",\"/o/film\"],\"gate\":[]}");
    assertThat(plan.get("hit_ratio").asDouble()).isEqualTo(0.9);
    assertThat(plan.get("mean_latency_ms").asDouble()).isEqualTo((6 + 6 + 44) / 10.0);
    assertThat(plan.get("bound_latency_ms")).isEqualTo(plan.get("mean_latency_ms"));
    assertThat(plan.get("optimal").asBoolean()).isTrue();
    assertThat(cairn("plan", scenario, "--algorithm", "greedy").out())
        .containsPattern("010 +3 +3 +/o/a /o/film")
        .containsPattern("greedy +0.8000 +8.60");
  }

  @ParameterizedTest
  @ValueSource(strings = {"asymp-opt", "dicc"})
  void routersAchieveWhatASavedPlanPredicts(String algorithm) throws IOException {
    JsonNode plan =
        json(cairn("plan", scenario, "--algorithm", algorithm, "--json", "--out", saved));
    JsonNode run = json(cairn("lab", scenario, "--json")).get("runs").get(0);
    assertThat(run.get("hit_ratio").asDouble())
        .isCloseTo(plan.get("hit_ratio").asDouble(), within(0.025));
    assertThat(run.get("mean_latency_ms").asDouble())
        .isCloseTo(plan.get("mean_latency_ms").asDouble(), within(1.0));
  }

  @Test
  void readsTheFirstFormat() throws IOException {
    Files.writeString(saved, FORMAT_1);
    assertThat(
            json(cairn("lab", scenario, "--json")).get("runs").get(0).get("hit_ratio").asDouble())
        .isCloseTo(0.9, within(0.025));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "\"format\" : 1|\"format\" : 2, \"new\" : 0|plan.json:2: format: a newer Cairn",
        "\"gate\" :|\"gait\" :|gate",
        "[ \"/o/a\" ]|[ \"/o/a\", \"/o/c\" ]|its store holds 1",
        "[ \"/o/a\" ]|[ \"/o/a\", \"/o/a\" ]|plan.json:13: no: this router already holds",
        "\"placement\"|\"placment\"|placement"
      })
  void refusesAPlanThatDoesNotFit(String good, String bad, String message) throws IOException {
    Files.writeString(saved, FORMAT_1.replace(good, bad));
    CommandResult result = cairn("lab", scenario);
    assertThat(result.status()).as(result.err()).isEqualTo(2);
    assertThat(result.err()).contains(message).hasLineCount(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--algorithm asymp-otp|asymp-opt",
        "--algorithm greedy --routing nearest-replica|applies to best and exact",
        "--algorithm dicc --objective hits|applies to best and exact",
        "--algorithm best --time-limit 5s|needs --algorithm exact",
        "--algorithm exact --time-limit soon|--time-limit",
        "--algorithm best --out no/such/folder/plan.json|--out",
        "--json|--algorithm"
      })
  void badUsageGetsOneMessage(String options, String message) {
    CommandResult result =
        cairn(
            Stream.concat(Stream.of("plan", scenario), Splitter.on(' ').splitToStream(options))
                .toArray());
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.out()).isEmpty();
    assertThat(result.err()).contains(message).hasLineCount(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"li", "li-optimum", "banerjee", "yang", "hu"})
  void thePapersScenariosNameInstalledStrategies(String name) {
    Scenario paper = ScenarioFile.read(Path.of("../examples/papers", name + ".yaml"), note -> {});
    assertThat(paper.strategies().resolve(Catalogue.load(List.of()), List.of()))
        .hasSizeGreaterThan(1);
  }
}
