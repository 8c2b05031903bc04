package cairn.tools.lab;

import static cairn.tools.CommandResult.cairn;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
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
  @CsvSource(
      delimiter = '|',
      value = {
        "{routers: {r0: {cache: 10%}}, origins: [{prefix: /o0, at: r0}]} | {}",
        "{routers: {r0: {cache: 22.5kB}}, origins: [{prefix: /o0, at: r0}]} | {}",
        "{generate: line, routers: 1, cache: 10 %} | {}",
        "{generate: line, routers: 1, cache: 22KiB} | {}",
        "{generate: line, routers: 1} | {cache: [10%]}",
        "{routers: {r0: {cache: 1MB}}, origins: [{prefix: /o0, at: r0}]} | {network.cache: [22.5kB]}"
      })
  void aSizeInBytesOrAsAShareEqualsItsPackets(String network, String sweep) throws IOException {
    String scenario =
        "network: %s\nsweep: %s\nworkload: {zipf: {objects: 200, alpha: 0.8}, requests: 500, pace: sequential}\nstrategies: [lce]";
    assertThat(run(scenario.formatted(network, sweep)).get("hits"))
        .isEqualTo(
            run(scenario.formatted("{generate: line, routers: 1, cache: 20}", "{}")).get("hits"));
  }

  /** Thirty small objects take turns, and so LRU hits only if all of them fit. */
  @ParameterizedTest
  @CsvSource({"100%,30", "95%,0", "9kB,30", "8kB,0"})
  void objectsTakeTheRoomOfTheirOwnSize(String cache, int hits) throws IOException {
    folder.write(
        "t.csv",
        "router,name,size\n"
            + IntStream.range(0, 60)
                .mapToObj(i -> "r0,/o0/" + i % 30 + "," + (100 + 7 * (i % 30)) + "\n")
                .collect(Collectors.joining()));
    String scenario =
        "network: {generate: line, routers: 1, cache: %s}\nworkload: {trace: t.csv, fetch: segments, pace: sequential}\nstrategies: [lce]";
    LabFolder.assertFields(run(scenario.formatted(cache)), "hits=" + hits);
  }

  @Test
  void anOfflinePlanFitsMaxSize() throws IOException {
    Path scenario =
        folder.write(
            "s.yaml",
            "network: {generate: line, routers: 1, cache: 1000}\nmax-size: 22.5kB\nworkload: {zipf: {objects: 200, alpha: 0.8}}");
    assertThat(
            LabFolder.json(cairn("plan", scenario, "--algorithm", "greedy", "--json"))
                .at("/placement/r0"))
        .hasSize(20);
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
