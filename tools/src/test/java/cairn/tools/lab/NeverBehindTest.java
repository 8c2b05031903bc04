package cairn.tools.lab;

import static cairn.tools.CommandResult.cairn;
import static cairn.tools.lab.LabFolder.json;
import static org.assertj.core.api.Assertions.assertThat;

import cairn.tools.CommandResult;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code adaptive} keeps up with simple strategies, and {@code cairn losses} shows where not. */
class NeverBehindTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          live: {channels: 10, lag: 10s}                             | 300    | 1GB   | 1.0
          shot-noise: {lifetime: 5s, volume: 20, locality: 0.9}      | 300    | 1GB   | 1.0
          zipf: {objects: 1000, alpha: 1}, freshness: 2s, update: 6s | 300    | 1GB   | 1.0
          zipf: {objects: 3000, alpha: 0.9}                          | 100000 | 50kB  | 0.75
          """)
  void adaptiveIsNotBehindLce(String demand, int cache, String maxSize, double ratio)
      throws IOException {
    String scenario =
        """
        network: {generate: tree, routers: 10, cache: %d, origin-delay: 20ms}
        workload: {%s, consumers: all, rate: 100, warmup: 5000, requests: 3000}
        max-size: %s
        strategies: [lce, adaptive]
        """
            .formatted(cache, demand, maxSize);
    JsonNode runs =
        json(cairn("lab", Files.writeString(folder.resolve("s.yaml"), scenario), "--json"))
            .get("runs");
    JsonNode adaptive = runs.get(1);

    assertThat(adaptive.get("satisfied").asInt()).isEqualTo(3000);
    assertThat(adaptive.get("mean_latency_ms").asDouble())
        .isLessThanOrEqualTo(ratio * runs.at("/0/mean_latency_ms").asDouble());
    assertThat(adaptive.get("control_bytes").asDouble())
        .isLessThan(0.05 * adaptive.get("data_bytes").asDouble());
  }

  /** Few viewers and a near origin make it tempting to plan live chunks, which would cost 30%. */
  @Test
  void adaptiveDoesNotPlanLiveChunksOfANearOrigin() throws IOException {
    String scenario = new RandomScenario(43).draw(List.of("lce", "adaptive"));
    JsonNode runs =
        json(cairn("lab", Files.writeString(folder.resolve("s.yaml"), scenario), "--json"))
            .get("runs");

    assertThat(runs.at("/1/strategy_counters/left-to-path").asInt()).isGreaterThan(11_000);
    assertThat(runs.at("/1/mean_latency_ms").asDouble())
        .isLessThan(runs.at("/0/mean_latency_ms").asDouble());
  }

  @Test
  void theSearchFindsALossAndLeavesAScenarioThatRepeatsIt() throws IOException {
    CommandResult search = cairn("losses", folder, "--strategy=none", "--seed=3", "--scenarios=1");
    JsonNode runs =
        json(cairn("lab", folder.resolve("random-3.yaml"), "--json", "--only=none,lce-lru"))
            .get("runs");
    double ratio =
        runs.at("/0/mean_latency_ms").asDouble() / runs.at("/1/mean_latency_ms").asDouble();

    assertThat(ratio).isGreaterThan(2);
    assertThat(search.out()).contains("live", "lce-lru", "worst ratio: %.2f".formatted(ratio));
  }

  @Test
  void theSearchRefusesNoScenarios() {
    assertThat(cairn("losses", folder, "--scenarios=0").err()).contains("from 1 to 10000");
  }
}
