package cairn.tools.lab;

import static cairn.tools.lab.LabFolder.assertFields;
import static cairn.tools.lab.LabFolder.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import cairn.tools.CommandResult;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What idle time and planning cost. */
@Timeout(120)
class VirtualTimeTest {
  private static final String TRACE = "workload: {trace: t.csv}\n";
  private static final int MONTH = 30 * 86_400;

  private LabFolder folder;

  @BeforeEach
  void makeFolder(@TempDir Path path) {
    folder = new LabFolder(path);
  }

  @ParameterizedTest
  @ValueSource(strings = {"lce", "greedy", "adaptive"})
  void aMonthOfSilenceIsSkipped(String strategy) throws IOException {
    folder.write(
        "t.csv", "router,time,name\na,0,/o/1\na," + MONTH / 2 + ",/o/1\na," + MONTH + ",/o/2");
    CommandResult result = folder.lab(TRACE + "strategies: [" + strategy + "]", "--json");
    JsonNode run = json(result).at("/runs/0");

    assertFields(run, "satisfied=3");
    assertThat(run.get("duration_seconds").asDouble()).isCloseTo(MONTH, within(1.0));
    assertThat(run.get("skipped_seconds").asDouble()).isGreaterThan(0.97 * MONTH);
    assertThat(result.err()).contains("jumped over idle time");
  }

  @Test
  void theFirstIdleHourIsPlayed() throws IOException {
    assertFields(folder.trace("0,/o/1 3000,/o/1", TRACE, "virtual"), "skipped_seconds=0.0 hits=1");
  }

  @Test
  void skippingChangesNothingButTheRoutersOwnTraffic() throws IOException {
    String rows = "0,/o/1 5000,/o/2 5000.01,/o/2 9000,/o/1";
    ObjectNode skipped = (ObjectNode) folder.trace(rows, TRACE, "virtual");
    ObjectNode played = (ObjectNode) folder.trace(rows, TRACE + "skip-idle: false", "virtual");

    assertFields(played, "skipped_seconds=0.0");
    assertThat(skipped.get("control_bytes").asLong())
        .isLessThan(played.get("control_bytes").asLong() / 2);
    List<String> differing = List.of("skipped_seconds", "control_bytes", "link_load");
    assertThat(skipped.remove(differing)).isEqualTo(played.remove(differing));
  }

  @Test
  void routersNoticeWhatHappensInSkippedTime() throws IOException {
    JsonNode run =
        folder.trace(
            "0,/o/1 100000,/o/1 200000,/o/1 300000,/o/1",
            TRACE + "events: [{at: 150000s, fail: b}, {at: 250000s, restore: b}]",
            "virtual");

    // A miss, a hit, a miss by the spare link, and a miss through the emptied router.
    assertFields(run, "satisfied=4 hits=1 mean_latency_ms=21.0");
  }

  @Test
  void longRoundsAreHeldOnTime() throws IOException {
    folder.write("t.csv", "router,time,name\na,0,/o/1\na," + (MONTH + 60) + ",/o/1");
    JsonNode run =
        json(folder.lab(TRACE + "strategies: [{name: greedy, period: 24h}]", "--json"))
            .at("/runs/0");

    assertThat(run.at("/strategy_counters/rounds").asInt()).as("three routers").isEqualTo(3 * 30);
  }

  @Test
  void planningIsFreeUnlessCharged() throws IOException {
    String scenario =
        "workload: {zipf: {objects: 20, alpha: 1}, consumers: [a], requests: 3000}\nstrategies: [{name: greedy, period: 1s}]\n";
    CommandResult free = folder.lab(scenario, "--json");
    CommandResult charged = folder.lab(scenario + "planning-time: 20s", "--json");

    assertThat(free.err()).contains("no virtual time", "planning-time");
    assertThat(charged.err()).doesNotContain("no virtual time");
    assertThat(json(charged).at("/runs/0/hits").asInt())
        .isLessThan(json(free).at("/runs/0/hits").asInt());
    assertThat(json(folder.lab(scenario + "planning-time: 20s", "--json")))
        .isEqualTo(json(charged));
  }
}
