package cairn.integration;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.router.Version;
import cairn.forwarder.util.accounting.Counter;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import net.named_data.jndn.Name;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A project from {@code cairn new-plugin}, of the archive if the build made one. */
@Tag("interop")
class NewPluginIT {
  @TempDir static Path folder;
  private static Path cairn = Host.CAIRN;
  private static Path project;

  @BeforeAll
  static void createAndBuild() {
    Host.assumeOnPath("mvn");
    String release = "cairn-" + Version.current();
    Path archive = Host.HOME.resolve("tools/target/" + release + ".tar.gz");
    if (Files.exists(archive)) {
      Program.start(folder, Map.of(), "tar", "-xzf", archive).succeeds();
      cairn = folder.resolve(release + "/bin/cairn");
    }
    project = folder.resolve("My idea");
    Program.start(folder, Map.of(), cairn, "new-plugin", project).succeeds();
    Map<String, String> quickStart = Map.of("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1");
    assertThat(Program.start(project, quickStart, "mvn", "-B", "package").succeeds())
        .containsPattern("Tests run: [1-9]\\d, Failures: 0, Errors: 0, Skipped: 0");
  }

  @Test
  void eachKindTakesUnderFortyLines() throws IOException {
    for (String type : List.of("MyPrefetcher", "MyPlanner", "MyEviction", "MyForwarding")) {
      Path source = project.resolve("src/main/java/plugins/myidea/" + type + ".java");
      assertThat(Files.readAllLines(source)).hasSizeLessThan(40);
    }
  }

  @Test
  void labRunsThem() throws IOException {
    Program lab =
        Program.start(
            project, Map.of(), cairn, "lab", "scenario.yaml", "--plugins", "target", "--json");
    Map<String, JsonNode> runs = new HashMap<>();
    for (JsonNode run : new ObjectMapper().readTree(lab.succeeds()).required("runs")) {
      runs.put(run.required("label").asText(), run);
    }
    assertThat(lab.err()).doesNotContain("warning");
    assertThat(runs)
        .containsOnlyKeys("lce", "my-prefetcher", "my-planner", "my-eviction", "my-forwarding");
    assertThat(runs.get("my-prefetcher").required("mean_completion_ms").asDouble())
        .isLessThan(runs.get("lce").required("mean_completion_ms").asDouble());
    assertThat(runs.get("my-planner").required("hits").asLong())
        .isGreaterThan(runs.get("lce").required("hits").asLong());
    assertThat(runs.get("my-eviction").required("hits"))
        .isNotEqualTo(runs.get("lce").required("hits"));
    assertThat(runs.get("my-forwarding").required("satisfied"))
        .isEqualTo(runs.get("lce").required("satisfied"));
  }

  @Test
  void daemonRunsThem() throws Exception {
    String config = Files.readString(project.resolve("router.yaml"));
    try (RouterProcess router =
            new RouterProcess(project, "plugged")
                .start(config.substring(config.indexOf("plugins:")).replace("1000", "4"));
        JndnClient first = new JndnClient(router);
        JndnClient second = new JndnClient(router);
        JndnClient consumer = new JndnClient(router)) {
      for (JndnClient producer : List.of(first, second)) {
        producer.register(
            "/v",
            name -> {
              int size = name.toUri().equals("/v/large") ? 4000 : 10;
              producer.publish(name, new byte[size], Duration.ofHours(1));
            });
      }
      for (String name : List.of("small", "large", "a", "b", "c", "small", "large")) {
        fetch(new Name("/v/" + name), consumer, first, second);
      }
      assertThat(List.of(first.asked(), second.asked()))
          .as("both next hops are tried")
          .noneMatch(List::isEmpty);
      assertThat(first.asked().size() + second.asked().size())
          .as("only the large packet is fetched twice")
          .isEqualTo(6);
      assertThat(timesAsked(new Name("/v/large"), first, second)).isEqualTo(2);

      fetch(new Name("/v/film").appendSegment(0), consumer, first, second);
      Name early = new Name("/v/film").appendSegment(2);
      JndnClient.runUntil(() -> timesAsked(early, first, second) == 1, first, second);
      assertThat(router.count(Counter.STRATEGY_ERRORS)).isZero();
    }
  }

  private static long timesAsked(Name name, JndnClient... producers) {
    return List.of(producers).stream()
        .flatMap(p -> p.asked().stream())
        .filter(name::equals)
        .count();
  }

  private static void fetch(Name name, JndnClient... consumerFirst) throws Exception {
    AtomicBoolean answered = new AtomicBoolean();
    consumerFirst[0].ask(name, data -> answered.set(true));
    JndnClient.runUntil(answered::get, consumerFirst);
  }
}
