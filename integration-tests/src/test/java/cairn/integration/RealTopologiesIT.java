package cairn.integration;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Imports published topologies from the reference material beside the checkout. */
@Tag("shared")
class RealTopologiesIT {
  private static final ObjectMapper JSON = new ObjectMapper();

  @TempDir Path folder;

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
