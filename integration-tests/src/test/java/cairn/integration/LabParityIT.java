package cairn.integration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Compares the lab with the Icarus simulator, whose results are in the test resources. */
@Timeout(600)
class LabParityIT {
  private static final Path SCENARIOS =
      Host.HOME.resolve("integration-tests/src/test/resources/parity");
  private static final ObjectMapper JSON = new ObjectMapper();

  @TempDir Path folder;

  /** Long runs repay the optimising compiler, which {@link Program} would leave off. */
  private JsonNode lab(Path scenario, String engine) throws IOException {
    try (Program lab =
        Program.start(
            folder,
            Map.of("JAVA_OPTS", ""),
            Host.CAIRN,
            "lab",
            scenario,
            "--engine",
            engine,
            "--json")) {
      return JSON.readTree(lab.succeeds());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"parity-geant", "parity-wide"})
  void everyStrategyMatchesTheSimulatorInVirtualTime(String scenario) throws IOException {
    assertParity(scenario, "virtual");
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(strings = {"parity-geant", "parity-wide"})
  void everyStrategyMatchesTheSimulatorOverUdp(String scenario) throws IOException {
    assertParity(scenario, "udp");
  }

  private void assertParity(String scenario, String engine) throws IOException {
    JsonNode expected = JSON.readTree(SCENARIOS.resolve(scenario + ".expected.json").toFile());
    JsonNode runs = lab(SCENARIOS.resolve(scenario + ".yaml"), engine).get("runs");
    assertThat(runs.findValuesAsText("label"))
        .containsExactlyInAnyOrderElementsOf(expected::fieldNames);
    for (JsonNode run : runs) {
      String label = run.get("label").asText();
      JsonNode wanted = expected.get(label);
      assertThat(List.of(run.get("requests"), run.get("satisfied")))
          .as(label)
          .containsOnly(wanted.get("requests"));
      if (wanted.get("exact").asBoolean()) {
        for (String field : List.of("hits", "hits_by_router", "interest_hops", "data_hops")) {
          assertThat(run.get(field))
              .as("%s of %s", field, label)
              .isNotNull()
              .isEqualTo(wanted.get(field));
        }
        if (engine.equals("virtual")) {
          assertThat(run.get("mean_latency_ms").asDouble())
              .as(label)
              .isCloseTo(wanted.get("mean_latency_ms").asDouble(), within(1e-6));
        }
      } else {
        assertThat(run.get("hit_ratio").asDouble())
            .as(label)
            .isCloseTo(
                wanted.get("hit_ratio").asDouble(),
                within(4 * wanted.get("hit_ratio_sd").asDouble() + 0.003));
      }
    }
  }
}
