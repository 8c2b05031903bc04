package cairn.tools.lab;

import static cairn.tools.CommandResult.cairn;
import static cairn.tools.lab.LabFolder.assertFields;
import static cairn.tools.lab.LabFolder.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import cairn.tools.CommandResult;
import cairn.tools.lab.scenario.ScenarioFile;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Origins that start, stop and move, on a line of routers 1 ms apart whose first one asks. */
@Timeout(120)
class OriginEventsTest {
  private static final String ONE = "{prefix: /o, at: c, delay: 10ms}";
  private static final String TWO = ONE + ", {prefix: /o, at: b, delay: 10ms}";

  private LabFolder folder;

  @BeforeEach
  void makeFolder(@TempDir Path path) throws IOException {
    folder = new LabFolder(path);
    folder.write("t.csv", "router,time,name\na,0,/o/1\na,10,/o/2\na,20,/o/3");
  }

  @ParameterizedTest
  @ValueSource(strings = {"lce", "hash-routing", "adaptive"})
  void theNearestOriginServesAndTheNextTakesOver(String strategy) throws IOException {
    JsonNode run =
        run(TWO, strategy, "{at: 5s, stop: /o, router: b}, {at: 15s, start: /o, router: b}");

    assertFields(run, "satisfied=3 origin_fetches=3");
    assertThat(run.get("link_load").findValuesAsText("data")).containsExactly("3", "1");
  }

  @Test
  void anOriginMovesWithItsDelayUnlessGivenAnother() throws IOException {
    JsonNode run =
        run(ONE, "lce", "{at: 15s, move: /o, to: a, delay: 3ms}, {at: 5s, move: /o, to: b}");

    assertFields(run, "satisfied=3 data_hops=3");
    assertThat(run.get("mean_latency_ms").asDouble()).isCloseTo((24 + 22 + 6) / 3.0, within(0.001));
  }

  @Test
  void nothingIsAnsweredWhileNoOriginRuns() throws IOException {
    assertFields(
        run(ONE, "lce", "{stop: /o}, {at: 15s, start: /o, router: c}"), "requests=3 satisfied=1");
  }

  @Test
  void aRestoredRouterServesOnlyWhatHasNotMovedAway() throws IOException {
    JsonNode run =
        run(ONE, "lce", "{at: 1s, fail: c}, {at: 2s, move: /o, to: b}, {at: 12s, restore: c}");

    assertFields(run, "satisfied=3 data_hops=4");
  }

  @Test
  void zipfCountsAPrefixOnceHoweverManyOriginsItHas() throws IOException {
    Path file =
        folder.write(
            "s.yaml",
            scenario(TWO + ", {prefix: /p, at: c}", "lce", "")
                .replace("trace: t.csv", "zipf: {objects: 4, alpha: 1}, consumers: [a]"));

    assertThat(
            ScenarioFile.read(file, note -> {}).workload().demand().stream()
                .map(row -> row.name().toString()))
        .containsExactly("/o/1", "/p/2", "/o/3", "/p/4");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "{stop: /o} | is served at 'c', 'b'; name one under 'router'",
        "{move: /o, to: a} | name one under 'from'",
        "{stop: /p} | /p has no origin at that time",
        "{start: /p, router: a} | list it among the network's origins",
        "{start: /o, router: b} | already served there",
        "{start: /o} | router",
        "{start: /o, router: z} | unknown router",
        "{stop: /o, fail: a} | write an event as",
        "{fail: a, delay: 1ms} | write an event as"
      })
  void anEventThatCannotHappenIsRefused(String event, String cause) throws IOException {
    CommandResult result = cairn("lab", folder.write("s.yaml", scenario(TWO, "lce", event)));

    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains("s.yaml:7", cause);
  }

  private JsonNode run(String origins, String strategy, String events) throws IOException {
    return json(cairn("lab", folder.write("s.yaml", scenario(origins, strategy, events)), "--json"))
        .at("/runs/0");
  }

  private static String scenario(String origins, String strategy, String events) {
    return """
        network:
          routers: {a: {cache: 5}, b: {cache: 0}, c: {cache: 0}}
          links: [{between: [a, b], delay: 1ms}, {between: [b, c], delay: 1ms}]
          origins: [%s]
        workload: {trace: t.csv}
        strategies: [%s]
        events: [%s]
        """
        .formatted(origins, strategy, events);
  }
}
