package cairn.tools.lab.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.xml.sax.SAXException;
import picocli.CommandLine;

class ReportTest {
  private static final String ODD = "<b>&\u0007/../x";
  private static final Layout LAYOUT =
      new Layout(
          List.of(
              new ScenarioSummary.RouterSummary("a", 1, List.of("/o")),
              new ScenarioSummary.RouterSummary(ODD, 1, List.of())),
          List.of(List.of("a", ODD)),
          List.of());

  @TempDir Path folder;

  private static ScenarioSummary scenario(@Nullable String rankBy) {
    return new ScenarioSummary(
        "s.yaml", "", "", 0, 100, LAYOUT.routers(), LAYOUT.links(), List.of(), rankBy);
  }

  /** A run of a hundred requests. */
  private static RunResult run(
      String label, Map<String, Object> point, int seed, int answered, int hits, int millis) {
    Tally tally = new Tally();
    tally.links.add(new Tally.LinkCounts());
    for (int i = 0; i < 100; i++) {
      tally.sent(i * 1_000_000L);
      RequestCounts group =
          tally.byRouter.computeIfAbsent(i % 2 == 0 ? "a" : ODD, key -> new RequestCounts());
      group.requests++;
      if (i < answered) {
        tally.answered(i * 1_000_000L, millis * 1_000_000L, 100, i < hits);
        group.answered(millis * 1_000_000L, i < hits);
      }
    }
    tally.hitsByRouter.put("a", (long) hits);
    return RunResult.of(
        new RunKey(0, label, label, "lru", seed, point), tally, scenario(null), LAYOUT);
  }

  private static Results sweep(String key, Object... values) {
    List<RunResult> runs = new ArrayList<>();
    for (int i = 0; i < values.length; i++) {
      for (int seed = 1; seed <= 3; seed++) {
        runs.add(run("lce", Map.of(key, values[i]), seed, 100, 10 * i + seed, 50 - i - seed));
        runs.add(run(ODD, Map.of(key, values[i]), seed, 100, 20 * i + seed, 40 - i - seed));
      }
    }
    return Results.ofRuns("virtual", scenario(null), runs, null);
  }

  private void deliver(Results results) {
    ResultOptions options =
        CommandLine.populateCommand(new ResultOptions(), "--out", folder.toString());
    PrintWriter ignored = new PrintWriter(new StringWriter());
    options.deliver(results, ignored, ignored);
  }

  @ParameterizedTest
  @CsvSource({",fast hitting lossy", "latency,fast hitting lossy", "hit-ratio,hitting lossy fast"})
  void strategiesAreRankedByLatencyUnlessTheScenarioChooses(@Nullable String rankBy, String order) {
    List<RunResult> runs =
        List.of(
            run("lossy", Map.of(), 1, 60, 50, 1),
            run("hitting", Map.of(), 1, 100, 70, 30),
            run("fast", Map.of(), 1, 100, 40, 20));
    assertThat(Results.ofRuns("virtual", scenario(rankBy), runs, null).ranked())
        .extracting(StrategySummary::label)
        .containsExactly(order.split(" "));
  }

  @Test
  void everyChartOfThePageIsAFileThatStandsAlone()
      throws IOException, ParserConfigurationException, SAXException {
    deliver(sweep("cache", "1%", "5%", "20%"));
    String page = Files.readString(folder.resolve("report.html"));
    List<String> names = List.of(requireNonNull(folder.resolve("figures").toFile().list()));
    assertThat(names)
        .hasSize(Splitter.on("<svg").splitToList(page).size() - 1)
        .contains(
            "mean-latency-vs-cache.svg",
            "hit-ratio-by-router-at-cache-5.svg",
            "network-b-x-at-cache-5.svg");
    for (String name : names) {
      Path file = folder.resolve("figures").resolve(name);
      DocumentBuilderFactory parsers = DocumentBuilderFactory.newDefaultNSInstance();
      assertThat(
              parsers
                  .newDocumentBuilder()
                  .parse(file.toFile())
                  .getDocumentElement()
                  .getNamespaceURI())
          .isEqualTo("http://www.w3.org/2000/svg");
      assertThat(file)
          .content(UTF_8)
          .contains("&lt;b&gt;")
          .doesNotContain("class=", "var(", "NaN", "<b>");
    }
  }

  @Test
  void aLaterRunRemovesOnlyTheEarlierRunsOwnFigures() throws IOException {
    deliver(sweep("cache", 1.0, 2.0));
    Path old = folder.resolve("figures/hit-ratio-vs-cache.svg");
    Path kept = Files.copy(old, folder.resolve("figures/final.svg"));
    deliver(sweep("eviction", "lru", "fifo"));
    assertThat(old).doesNotExist();
    assertThat(kept).exists();
    assertThat(folder.resolve("figures/hit-ratio-vs-eviction.svg")).exists();
  }

  @Test
  void strategiesCanBeToldApartWithoutColour() {
    List<String> labels = IntStream.range(0, 70).mapToObj(String::valueOf).toList();
    assertThat(
            labels.stream()
                .map(new Palette(labels)::styleOf)
                .map(style -> List.of(style.dashes(), style.marker(), style.isHollow())))
        .doesNotHaveDuplicates();
  }

  @ParameterizedTest
  @CsvSource({
    "10 2 5, 2 5 10, true, false",
    "1min 500ms 2s, 500ms 2s 1min, true, true",
    "1GB 20MB, 20MB 1GB, true, false",
    "5% 0.5% 0, 0 0.5% 5%, true, false",
    "lru fifo, lru fifo, false, false",
    "2% 100, 2% 100, false, false"
  })
  void sweptValuesLieOnTheirAxisByTheirSize(
      String values, String order, boolean isOrdered, boolean isLogarithmic) {
    Axis axis = Axis.swept("x", List.of(values.split(" ")));
    assertThat(axis.ticks().values()).containsExactly(order.split(" "));
    assertThat(List.of(axis.isOrdered(), axis.isLogarithmic()))
        .containsExactly(isOrdered, isLogarithmic);
  }

  @Test
  void aTimelineKeepsEveryRequestAsItCoarsens() {
    Timeline timeline = new Timeline();
    LongStream.range(0, 50_000).forEach(i -> timeline.at(i * i * 1000).requests++);
    assertThat(timeline.moments()).hasSizeBetween(32, 128);
    assertThat(timeline.moments().stream().mapToLong(RunResult.Moment::requests).sum())
        .isEqualTo(50_000);
  }

  @Test
  void sweptTextStaysTextInTheCsv() {
    assertThat(ResultCsv.of(sweep("label", "=1+1", -2.0).runs()))
        .contains("sweep.label", "\"'=1+1\"", ",-2,");
  }
}
