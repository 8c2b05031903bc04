package cairn.tools.lab;

import static cairn.tools.CommandResult.cairn;
import static org.assertj.core.api.Assertions.assertThat;

import cairn.tools.CommandResult;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(120)
class SweepTest {
  private static final String WORKLOAD =
      "workload: {zipf: {objects: 20, alpha: 1}, consumers: [a], requests: 200, pace: sequential}\n";

  private LabFolder folder;

  @BeforeEach
  void makeFolder(@TempDir Path path) {
    folder = new LabFolder(path);
  }

  private JsonNode runs(String lines) throws IOException {
    return LabFolder.json(folder.lab(lines, "--json")).get("runs");
  }

  /** The last run of the sweep must equal the scenario with that value written in. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "strategies: [lce, probcache] | Time_Window: [10, 1] | strategies: [{name: probcache, time-window: 1}]",
        "strategies: [lce, {name: probcache, time-window: 5, label: p}] | p.time-window: [10, 1] | strategies: [{name: probcache, time-window: 1}]",
        "strategies: [lce] | eviction: [lru, fifo] | strategies: [{name: lce, eviction: fifo}]",
        "strategies: [lce] | strategies.1.eviction: [lru, {name: fifo}] | strategies: [{name: lce, eviction: fifo}]",
        "strategies: [{name: lce, eviction: slru}] | segments: [2, 1] | strategies: [{name: lce, eviction: {name: slru, segments: 1}}]",
        "strategies: [lce] | max-size: [1MB, 1.5kB] | strategies: [{name: lce, max-size: 1.5kB}]"
      })
  void aSweptValueActsAsIfItWereWritten(String strategies, String sweep, String written)
      throws IOException {
    JsonNode swept = runs(WORKLOAD + strategies + "\nsweep: {" + sweep + "}");
    JsonNode last = swept.get(swept.size() - 1);
    assertThat(last.get("hits"))
        .isEqualTo(runs(WORKLOAD + written).at("/0/hits"))
        .isNotEqualTo(swept.at("/" + (swept.size() / 2 - 1) + "/hits"));
  }

  @Test
  void seedsThatChangeNothingGetAWarning() throws IOException {
    folder.write("t.csv", "router,time,name\na,0,/o/1\na,1,/o/1\n");
    String rest = "strategies: [lce]\nsweep: {seed: [1, 2]}";
    assertThat(folder.lab("workload: {trace: t.csv}\n" + rest).err()).contains("every seed");
    assertThat(folder.lab(WORKLOAD + rest).err()).doesNotContain("every seed");
  }

  @Test
  void workloadsAndEventsAreSweptByTheirPaths() throws IOException {
    JsonNode runs =
        runs(
            WORKLOAD
                + "strategies: [none]\nevents: [{at: 0s, move: /o, to: b}]\n"
                + "sweep: {workload.requests: [10, 30], events.1.delay: [1ms, 4ms]}");
    assertThat(runs.findValues("sweep").toString())
        .startsWith("[{\"workload.requests\":10.0,\"events.1.delay\":\"1ms\"}");
    LabFolder.assertFields(runs.get(0), "requests=10 p50_latency_ms=4.0");
    LabFolder.assertFields(runs.get(3), "requests=30 p50_latency_ms=10.0");
  }

  @Test
  void aSweepOfTheNetworkItselfIsDrawnAndMerged() throws IOException {
    Path out = folder.path().resolve("out");
    Path scenario =
        folder.write(
            "s.yaml",
            """
            network: {generate: line, routers: 3, origin-placement: random}
            workload: {zipf: {objects: 20, alpha: 1}, consumers: [r0], requests: 50}
            sweep: {network.routers: [4, 8], seed: [1, 2, 3, 4]}
            strategies: [none]
            """);
    JsonNode results = LabFolder.json(cairn("lab", scenario, "--json", "--out", out));
    assertThat(results.at("/runs/7/link_load")).hasSize(7);
    assertThat(results.at("/summary/1/p99_latency_ms_ci95").asDouble())
        .as("the seed moves a random origin")
        .isGreaterThan(1);
    assertThat(LabFolder.json(cairn("merge", out, "--json"))).isEqualTo(results);
    assertThat(out.resolve("figures/network-none-at-network-routers-4.svg"))
        .content()
        .contains(">r3<");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "time-windw: [1, 2] | 'time-window'",
        "time-window: [1, -2] | time-window",
        "workload.zipf.objcts: [1, 2] | 'objects'",
        "worklod.rate: [1, 2] | 'workload'",
        "events.2.at: [1s] | has 0 items",
        "rate: [1, 2], workload.rate: [3] | swept twice",
        "workload.payload: [1, 1.0] | listed twice",
        "strategies: [lce, lcd] | cannot be swept",
        "cache: [0.001%] | less than one packet"
      })
  void mistakesAreRefusedWithTheirLine(String sweep, String cause) throws IOException {
    CommandResult result = folder.lab(WORKLOAD + "strategies: [probcache]\nsweep: {" + sweep + "}");
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains("s.yaml:10", cause).hasLineCount(1);
  }
}
