package cairn.tools.lab;

import static cairn.tools.CommandResult.cairn;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class CacheSizesTest {
  private LabFolder folder;

  @BeforeEach
  void makeFolder(@TempDir Path path) {
    folder = new LabFolder(path);
  }

  private JsonNode run(String scenario) throws IOException {
    return LabFolder.json(cairn("lab", folder.write("s.yaml", scenario), "--json")).at("/runs/0");
  }

  @ParameterizedTest
  @ValueSource(strings = {"dicc", "top-down", "asymp-opt", "greedy", "cooperative-allocation"})
  void aPlanFitsALimitInBytes(String strategy) throws IOException {
    String scenario =
        """
        network: {generate: tree, routers: 3, cache: %s}
        max-size: %s
        workload: {zipf: {objects: 300, alpha: 0.9}, warmup: 1500, requests: 1000, rate: 50}
        strategies: [{name: %s, period: 5s}]
        """;
    double inPackets = run(scenario.formatted(60, "1GB", strategy)).get("hit_ratio").asDouble();
    double inBytes =
        run(scenario.formatted(300_000, "22.5kB", strategy)).get("hit_ratio").asDouble();
    assertThat(inBytes).isCloseTo(inPackets, within(0.02));
  }
}
