package cairn.tools.lab;

import static cairn.tools.CommandResult.cairn;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class OutcomesTest {
  private static final String TWO_STORES =
      """
      network:
        routers: {hub: {cache: 0}, a: {cache: 50}, b: {cache: %s}}
        links: [{between: [hub, a], delay: 1ms}, {between: [hub, b], delay: 2ms}]
        origins: [{prefix: /o, at: a, delay: 20ms}, {prefix: /o, at: b, delay: 20ms}]
      forwarding: multicast
      workload: {zipf: {objects: 5, alpha: 0}, consumers: [hub], warmup: 50, requests: 50, pace: sequential}
      strategies: [lce, none]
      """;

  private LabFolder folder;

  @BeforeEach
  void makeFolder(@TempDir Path path) {
    folder = new LabFolder(path);
  }

  private JsonNode runsOf(String scenario, String engine) throws IOException {
    return LabFolder.json(
            cairn("lab", folder.write("s.yaml", scenario), "--json", "--engine", engine))
        .get("runs");
  }

  @ParameterizedTest
  @ValueSource(strings = {"virtual", "udp"})
  void aRequestThatTwoStoresAnswerIsOneHit(String engine) throws IOException {
    JsonNode runs = runsOf(TWO_STORES.formatted(50), engine);
    LabFolder.assertFields(
        runs.get(0), "hits=50 hit_ratio=1.0 byte_hit_ratio=1.0 origin_fetches=0");
    LabFolder.assertFields(
        runs.get(1), "hits=0 origin_fetches=50 saved_hops=0.0 saved_inter_domain_traffic=0.0");
  }

  @Test
  void aHitSavesNoOriginTrafficIfACopyOfItsInterestReachesAProducer() throws IOException {
    LabFolder.assertFields(
        runsOf(TWO_STORES.formatted(0), "virtual").get(0),
        "hits_by_router={\"a\":50} origin_fetches=0 saved_inter_domain_traffic=0.0");
  }

  @Test
  void hopsAreSavedAgainstTheRoutesOfTheMoment() throws IOException {
    folder.write("t.csv", "router,time,name\na,0,/o/1\na,1,/o/1\na,20,/o/1\na,21,/o/2\n");
    JsonNode runs =
        runsOf(
            """
      network:
        routers: {a: {cache: 9}, b: {cache: 0}, c: {cache: 0}}
        links: [{between: [a, b], delay: 1ms}, {between: [b, c], delay: 1ms}]
        origins: [{prefix: /o, at: b, delay: 10ms}]
      workload: {trace: t.csv}
      events: [{at: 5s, move: /o, to: c}]
      strategies: [lce, none]
      """,
            "virtual");
    // Without caches, two requests take one hop each before the move, and two take two after it.
    LabFolder.assertFields(runs.get(0), "data_hops=3 saved_hops=0.5");
    LabFolder.assertFields(runs.get(1), "data_hops=6 saved_hops=0.0");
  }

  @Test
  void eachRouterAndPrefixHasItsOwnCounts() throws IOException {
    folder.write("t.csv", "router,name\na,/x/1\nb,/x/1\nb,/y/1\nb,/y/1\n");
    JsonNode run =
        runsOf(
                """
                network:
                  routers: {a: {cache: 9}, b: {cache: 9}}
                  links: [{between: [a, b], delay: 1ms}]
                  origins: [{prefix: /x, at: a, delay: 10ms}, {prefix: /y, at: a, delay: 20ms}]
                workload: {trace: t.csv, pace: sequential}
                strategies: [lce]
                """,
                "virtual")
            .get(0);
    LabFolder.assertFields(run.at("/by_router/a"), "requests=1 hits=0 mean_latency_ms=20.0");
    LabFolder.assertFields(run.at("/by_router/b"), "requests=3 hits=2");
    LabFolder.assertFields(
        run.at("/by_prefix/~1x"), "requests=2 hit_ratio=0.5 mean_latency_ms=11.0");
    LabFolder.assertFields(
        run.at("/by_prefix/~1y"), "requests=2 hit_ratio=0.5 mean_latency_ms=21.0");
  }

  @ParameterizedTest
  @ValueSource(strings = {"payload: 1024", "payload: 0", "fetch: segments, object-size: 1025"})
  void freshnessBoundsTheAgeAndTheOutdatedAnswers(String content) throws IOException {
    String workload =
        "workload: {zipf: {objects: 1, alpha: 0}, consumers: [a], requests: 2000, rate: 5, update: 10s, %s}\n"
            + "strategies: [lce, none]";
    JsonNode kept = LabFolder.json(folder.lab(workload.formatted(content), "--json")).get("runs");
    assertThat(kept.at("/0/max_age_ms").asDouble()).isGreaterThan(300_000);
    assertThat(outdatedShare(kept.get(0))).isGreaterThan(0.8);
    LabFolder.assertFields(kept.get(1), "max_age_ms=13.0");
    assertThat(outdatedShare(kept.get(1))).isLessThan(0.002);

    JsonNode fresh =
        LabFolder.json(folder.lab(workload.formatted(content + ", freshness: 2s"), "--json"))
            .at("/runs/0");
    assertThat(fresh.get("max_age_ms").asDouble()).isBetween(1900.0, 2020.0);
    // A copy is one second old on average, and changes come once in ten seconds.
    assertThat(outdatedShare(fresh)).isBetween(0.04, 0.14);
  }

  private static double outdatedShare(JsonNode run) {
    return run.get("outdated").asDouble() / run.get("satisfied").asDouble();
  }

  @Test
  void anObjectIsAHitOnlyIfNoSegmentNeedsAProducer() throws IOException {
    // The third download joins the second, and so its segments come from the producer too.
    folder.write("t.csv", "router,time,name\na,0,/o/1\na,1,/o/2\na,1.001,/o/2\na,2,/o/2\n");
    LabFolder.assertFields(
        LabFolder.json(
                folder.lab(
                    "workload: {trace: t.csv, fetch: segments, object-size: 2000}\nstrategies: [lce]",
                    "--json"))
            .at("/runs/0"),
        "objects=4 object_hit_ratio=0.25 hits=2 aggregated=2 origin_fetches=4");
  }

  static IntStream seeds() {
    return IntStream.range(0, 24);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void everyFigureOfARandomScenarioIsPossible(int seed) throws IOException {
    String scenario = randomScenario(new SplittableRandom(seed));
    for (JsonNode run : runsOf(scenario, "virtual")) {
      String what = run.get("label") + " in\n" + scenario;
      ToLongFunction<String> count = field -> run.get(field).asLong();
      assertThat(Stream.of("hits", "aggregated", "origin_fetches").mapToLong(count).sum())
          .as(what)
          .isEqualTo(count.applyAsLong("satisfied") + count.applyAsLong("origin_prefetches"));
      assertThat(count.applyAsLong("satisfied") + count.applyAsLong("nacked"))
          .as(what)
          .isLessThanOrEqualTo(count.applyAsLong("requests"));
      if (!scenario.contains("events")) {
        assertThat(run.get("satisfied")).as(what).isEqualTo(run.get("requests"));
      }
      for (String groups : List.of("by_router", "by_prefix")) {
        for (String field : List.of("requests", "satisfied", "hits")) {
          assertThat(run.get(groups).findValues(field).stream().mapToLong(JsonNode::asLong).sum())
              .as(what)
              .isEqualTo(count.applyAsLong(field));
        }
      }
      for (String ratio : List.of("hit_ratio", "byte_hit_ratio", "object_hit_ratio")) {
        assertThat(run.findValues(ratio))
            .allSatisfy(value -> assertThat(value.asDouble()).as(what).isBetween(0.0, 1.0));
      }
      assertThat(run.get("outdated").asLong()).isBetween(0L, count.applyAsLong("satisfied"));
      if (run.get("label").asText().equals("none")) {
        assertSavesOnlyByAggregation(run, what);
      }
    }
  }

  private static void assertSavesOnlyByAggregation(JsonNode run, String what) {
    double joined = run.get("aggregated").asDouble() / Math.max(1, run.get("satisfied").asLong());
    assertThat(run.get("hits").asLong()).as(what).isZero();
    assertThat(run.get("object_hit_ratio").asDouble()).as(what).isZero();
    assertThat(run.get("saved_inter_domain_traffic").asDouble()).as(what).isBetween(0.0, joined);
    assertThat(run.get("saved_hops").asDouble()).as(what).isBetween(0.0, 3 * joined);
  }

  private static String randomScenario(SplittableRandom random) {
    Function<List<String>, String> any = options -> options.get(random.nextInt(options.size()));
    String pace = any.apply(List.of("pace: sequential", "rate: 5", "rate: 100"));
    return """
        network: {generate: %s, routers: %s, seed: %s, cache: %s, origins-at: [r0, r2]}
        forwarding: %s
        workload: {%s, consumers: all, warmup: 50, requests: 150, %s, %s, seed: %s}
        strategies: [none, %s, %s]
        %s
        """
        .formatted(
            any.apply(List.of("line", "tree", "random-tree", "scale-free")),
            random.nextInt(4, 9),
            random.nextInt(1000),
            random.nextInt(100),
            any.apply(List.of("best-route", "best-route", "multicast", "asf")),
            any.apply(
                List.of(
                    "zipf: {objects: 60, alpha: 0.8}", "shot-noise: {lifetime: 5s}", "live: {}")),
            pace,
            any.apply(
                List.of(
                    "payload: 4",
                    "freshness: 1s, update: 3s",
                    "fetch: segments, object-size: {distribution: uniform, max: 4kB}")),
            random.nextInt(1000),
            any.apply(List.of("lce", "lcd", "probcache", "wave")),
            any.apply(List.of("hash-routing", "adaptive", "{name: dicc, period: 1s}")),
            any.apply(
                List.of(
                    "",
                    "",
                    "events: [{at: 0.5s, move: /o0, to: r3}]",
                    "events: [{at: 0.2s, fail: r1}, {at: 5s, restore: r1}]",
                    "events: [{link: [r0, r1], loss: 0.2}]")));
  }
}
