package cairn.tools.lab;

import static cairn.tools.CommandResult.cairn;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import cairn.tools.CommandResult;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReferenceStrategiesTest {
  private static final String STAR =
      """
      network:
        routers: {a: {cache: 10}, b: {cache: 10}, hub: {cache: 10}}
        links: [{between: [a, hub], delay: 1ms}, {between: [b, hub], delay: 1ms}]
        origins: [{prefix: /o, at: hub, delay: 20ms}]
      """;

  @TempDir Path folder;

  @Test
  void beladyHasAsManyHitsAsTheBestOfAllChoices() throws IOException {
    Random random = new Random(1);
    for (int trial = 0; trial < 25; trial++) {
      int[] trace = random.ints(16, 0, 3 + trial % 4).toArray();
      write(
          "t.csv",
          IntStream.of(trace)
              .mapToObj(k -> "a,/o/" + k + "\n")
              .collect(joining("", "router,name\n", "")));
      JsonNode run = runs(LabFolder.NETWORK, "{trace: t.csv, pace: sequential}", "belady").get(0);
      assertThat(run.get("hits").asInt()).as("trial %d", trial).isEqualTo(mostHits(trace, 0, 0));
    }
  }

  /** By trying every choice in a store of two, which holds the names whose bits are set. */
  private static int mostHits(int[] trace, int at, int stored) {
    if (at == trace.length) {
      return 0;
    }
    int wanted = 1 << trace[at];
    if ((stored & wanted) != 0) {
      return 1 + mostHits(trace, at + 1, stored);
    }
    if (Integer.bitCount(stored) < 2) {
      return mostHits(trace, at + 1, stored | wanted);
    }
    return IntStream.of(wanted, Integer.lowestOneBit(stored), Integer.highestOneBit(stored))
        .map(leaving -> mostHits(trace, at + 1, (stored | wanted) & ~leaving))
        .max()
        .orElseThrow();
  }

  @Test
  void beladyLeadsWhenRequestsOverlapAndWhenTheyAreDownloads() throws IOException {
    for (String more :
        new String[] {"rate: 500", "rate: 5, fetch: segments, object-size: 2kB, payload: 1000"}) {
      JsonNode runs =
          runs(
              LabFolder.NETWORK.replace("cache: 2", "cache: 20"),
              "{zipf: {objects: 200, alpha: 0.8}, consumers: [a], requests: 1500, " + more + "}",
              "belady, {name: lce, eviction: lfu}");
      assertThat(runs.at("/0/hits").asDouble()).isGreaterThan(1.1 * runs.at("/1/hits").asDouble());
      assertThat(runs.at("/0/strategy_counters").has("strategy-errors")).isFalse();
    }
  }

  @Test
  void clairvoyantMissesEachNameOfAPeriodOnceIfAllFitInTheDomain() throws IOException {
    // Every ten seconds 25 new names, which no one store could hold, each asked for eight times.
    write(
        "t.csv",
        IntStream.range(0, 600)
            .mapToObj(
                i ->
                    "%s,%s,/o/%d-%d\n".formatted(i % 2 == 0 ? "a" : "b", i / 20.0, i / 200, i % 25))
            .collect(joining("", "router,time,name\n", "")));
    JsonNode runs = runs(STAR, "{trace: t.csv}", "{name: clairvoyant, period: 10s}, lce");
    assertThat(runs.at("/0/hits").asInt()).isEqualTo(600 - 3 * 25);
    assertThat(runs.at("/1/hits").asInt()).isLessThan(100);
  }

  @Test
  void referencesAreLabelledAndKeptToWhereTheyMakeSense() throws IOException {
    String workload = "{zipf: {objects: 50, alpha: 1}, consumers: [a], requests: 50}";
    assertThat(lab(STAR, workload, "clairvoyant").err()).contains("no real router can run");
    assertThat(lab(STAR, workload, "belady").err()).contains("one store, and the network has 3");
    assertThat(cairn("run", "--check", write("r.yaml", "cache: {strategy: belady}")).err())
        .contains("unknown strategy 'belady'");
  }

  private JsonNode runs(String network, String workload, String strategies) throws IOException {
    return LabFolder.json(lab(network, workload, strategies)).get("runs");
  }

  private CommandResult lab(String network, String workload, String strategies) throws IOException {
    String text = network + "workload: " + workload + "\nstrategies: [" + strategies + "]";
    return cairn("lab", write("s.yaml", text), "--json");
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }
}
