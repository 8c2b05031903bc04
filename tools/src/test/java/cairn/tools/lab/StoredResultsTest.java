package cairn.tools.lab;

import static cairn.tools.CommandResult.cairn;
import static cairn.tools.lab.LabFolder.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import cairn.tools.CommandResult;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.math.Stats;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class StoredResultsTest {
  private static final String SWEEP =
      """
      workload: {zipf: {objects: 20, alpha: 1}, consumers: [a], requests: 200}
      sweep: {cache: [2, 6], seed: [1, 2, 3]}
      strategies: [lce, {name: lcd, label: "=<img src=x>,'?"}]
      """;

  private LabFolder folder;
  private Path out;

  @BeforeEach
  void makeFolder(@TempDir Path path) {
    folder = new LabFolder(path);
    out = path.resolve("out");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void shardsMergeIntoTheWhole(int first) throws IOException {
    for (int shard = first; shard < first + 5; shard++) {
      folder.lab(SWEEP, "--shard", shard + "/5", "--out", out);
    }
    assertThat(json(cairn("merge", out, "--json", "--out", out)))
        .isEqualTo(json(folder.lab(SWEEP, "--json")));
    assertThat(out.resolve("report.html")).content().contains("Against packets in all caches");
  }

  @Test
  void missingRepeatedForeignAndDamagedPartsAreRefused() throws IOException {
    folder.lab(SWEEP, "--shard", "1/2", "--out", out);
    String part = Files.readString(out.resolve("part-1-of-2.json"));
    assertThat(cairn("merge", out).err()).contains("shards are missing: 2/2");
    assertThat(json(cairn("merge", out, "--partial", "--json")).get("runs")).hasSize(6);
    assertThat(cairn("merge", out, folder.write("copy.json", part)).err()).contains("is also in");
    Path foreign =
        folder.write(
            "foreign.json",
            folder.lab(SWEEP.replace("200", "100"), "--shard", "2/2", "--json").out());
    assertThat(cairn("merge", out, foreign).err()).contains("another scenario");
    assertThat(cairn("merge", folder.write("later.json", "{\"format\": 2}")).err())
        .contains("a later release");
    for (String damaged :
        List.of(
            part.substring(0, 500),
            "{\"format\": 1}",
            "null",
            "",
            part.replace("\"link_load\"", "\"other\""))) {
      CommandResult result = cairn("merge", folder.write("damaged.json", damaged));
      assertThat(result.status()).isEqualTo(2);
      assertThat(result.err()).contains("damaged.json").hasLineCount(1);
    }
  }

  @Test
  void intervalsAreStudentsOverTheSeeds() throws IOException {
    JsonNode results = json(folder.lab(SWEEP, "--json", "--only", "lce"));
    double[] ratios =
        IntStream.range(0, 3)
            .mapToDouble(run -> results.at("/runs/" + run + "/hit_ratio").asDouble())
            .toArray();
    Stats stats = Stats.of(ratios);
    assertThat(results.at("/summary/0/hit_ratio").asDouble())
        .isCloseTo(stats.mean(), within(1e-12));
    assertThat(results.at("/summary/0/hit_ratio_ci95").asDouble())
        .isPositive()
        .isCloseTo(4.3027 * stats.sampleStandardDeviation() / Math.sqrt(3), within(1e-5));
  }

  /** The file is as release 0.1.0 wrote it, and must never be edited. */
  @Test
  void resultsOfTheFirstFormatStillOpen() throws IOException {
    Path stored = Path.of("src/test/resources/cairn/tools/lab/format-1.json");
    JsonNode written = new ObjectMapper().readTree(stored.toFile()).at("/runs/0");
    JsonNode read = json(cairn("merge", stored, "--json", "--out", out)).at("/runs/0");
    assertThat(written.properties())
        .hasSizeGreaterThan(20)
        .allSatisfy(field -> assertThat(read.get(field.getKey())).isEqualTo(field.getValue()));
    assertThat(out.resolve("report.html")).content().contains("Cairn 0.1.0");
  }

  /** These files are as release 0.1.0 wrote them too. */
  @Test
  void partsOfTheFirstFormatStillMerge() throws IOException {
    Path stored = Path.of("src/test/resources/cairn/tools/lab");
    LabFolder.assertFields(
        json(cairn("merge", stored.resolve("format-1-host.json"), "--json")).at("/runs/0"),
        "satisfied=20 p50_latency_ms=148.0 byte_hit_ratio=null objects=null");

    Path shard = stored.resolve("format-1-shard.json");
    JsonNode old = new ObjectMapper().readTree(shard.toFile());
    Path scenario = folder.write("one.yaml", old.at("/scenario/text").asText());
    JsonNode fresh = json(cairn("lab", scenario, "--shard", "2/2", "--json"));
    assertThat(fresh.at("/scenario/digest")).isEqualTo(old.at("/scenario/digest"));
    Path other =
        folder.write(
            "part.json", ((ObjectNode) fresh).set("version", old.get("version")).toString());
    assertThat(cairn("merge", shard, other, "--out", out).status()).isZero();
    assertThat(
            Files.readAllLines(out.resolve("results.csv")).stream()
                .map(row -> row.chars().filter(c -> c == ',').count())
                .distinct())
        .hasSize(1);
  }

  @Test
  void namesStayText() throws IOException {
    folder.lab(SWEEP, "--out", out);
    assertThat(out.resolve("report.html"))
        .content()
        .contains("=&lt;img src=x&gt;,&#39;?")
        .doesNotContain("<img", "<script", "NaN");
    assertThat(out.resolve("results.csv"))
        .content()
        .hasLineCount(13)
        .startsWith("label,")
        .contains(",cache,", "\n\"'=<img src=x>,'?\",");
  }

  @Test
  void aFailedRunLeavesEarlierResultsWhole() throws IOException {
    folder.lab(SWEEP, "--out", out);
    String earlier = Files.readString(out.resolve("results.json"));
    CommandResult flood =
        folder.lab(
            "workload: {zipf: {objects: 1, alpha: 1}, consumers: [a], rate: 1e7}\nstrategies: [lce]",
            "--out",
            out);
    assertThat(flood.status()).isEqualTo(1);
    assertThat(flood.err()).contains("lower the rate");
    assertThat(out.resolve("results.json")).hasContent(earlier);
    assertThat(out.toFile().list())
        .containsExactlyInAnyOrder("results.json", "results.csv", "report.html", "figures");
  }

  @Test
  void aRunWithNoAnswersStillHasAReport() throws IOException {
    JsonNode results = json(folder.lab(SWEEP + "events: [{fail: a}]", "--json", "--out", out));
    assertThat(results.at("/runs/0/mean_latency_ms").isNull()).isTrue();
    assertThat(json(cairn("merge", out, "--json"))).isEqualTo(results);
    assertThat(out.resolve("report.html")).content().doesNotContain("NaN", "Infinity");
  }
}
