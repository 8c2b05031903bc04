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
import org.junit.jupiter.params.provider.CsvSource;

/** The lab against the Icarus simulator's results, and the importers against real topologies. */
@Tag("shared")
@Timeout(600)
class LabParityIT {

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
  @CsvSource({
    "parity-geant, virtual",
    "parity-wide, virtual",
    "parity-geant, udp",
    "parity-wide, udp"
  })
  void everyStrategyMatchesTheSimulator(String scenario, String engine) throws IOException {
    JsonNode expected =
        JSON.readTree(Host.shared("scenarios/" + scenario + ".expected.json").toFile());
    JsonNode runs = lab(Host.shared("scenarios/" + scenario + ".yaml"), engine).get("runs");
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

  @ParameterizedTest
  @CsvSource({
    "Geant2012.graphml, 40, 61",
    "Garr201201.graphml, 61, 75",
    "WideJpn.graphml, 30, 33",
    "3967.latencies.intra, 79, 147",
    "3257.r0.cch, 240, 404",
    "minindn-geant.conf, 45, 71",
    "minindn-testbed.conf, 37, 95"
  })
  void realTopologiesImportWhole(String file, int routers, int links) throws IOException {
    JsonNode summary =
        JSON.readTree(
            Program.cairn(folder, "network", Host.shared("topologies/" + file), "--json")
                .succeeds());
    assertThat(List.of(summary.get("routers").asInt(), summary.get("links").asInt()))
        .containsExactly(routers, links);
  }
}
