package cairn.integration;

import static org.assertj.core.api.Assertions.assertThat;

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
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Follows docs/writing-a-strategy.md, outside the Maven build. */
class ExamplePluginIT {
  private static final Path EXAMPLE = Host.HOME.resolve("examples/plugin");
  private static final Path PAGE = Host.HOME.resolve("docs/writing-a-strategy.md");

  @TempDir static Path folder;

  @BeforeAll
  static void buildWithThePagesOwnCommands() throws IOException {
    Program.start(folder, Map.of(), "cp", "-R", EXAMPLE + "/.", ".").succeeds();
    Path jdk = Path.of(System.getProperty("java.home"), "bin");
    Map<String, String> environment =
        Map.of(
            "CAIRN_LIB",
            Host.HOME.resolve("tools/target/lib").toString(),
            "PATH",
            jdk + ":" + Host.CAIRN.getParent() + ":" + System.getenv("PATH"));
    assertThat(Program.start(folder, environment, "sh", "-ec", blocks("sh").get(0)).succeeds())
        .contains("second-chance", "memory");
  }

  @Test
  void pageShowsTheExampleAsItIs() throws IOException {
    assertThat(EXAMPLE.resolve("src/example/SecondChance.java"))
        .content()
        .endsWith(blocks("java").get(0));
    assertThat(EXAMPLE.resolve("src/example/ExamplePlugin.java"))
        .content()
        .endsWith(blocks("java").get(1));
  }

  @Test
  void labRunsIt() throws IOException {
    String json =
        Program.cairn(folder, "lab", "scenario.yaml", "--plugins", "plugins", "--json").succeeds();
    Map<String, Double> hitRatios = new HashMap<>();
    for (JsonNode run : new ObjectMapper().readTree(json).required("runs")) {
      hitRatios.put(run.required("label").asText(), run.required("hit_ratio").asDouble());
    }
    assertThat(hitRatios.get("second-chance")).isGreaterThan(hitRatios.get("lce") + 0.03);
    assertThat(hitRatios.get("short-memory")).isNotEqualTo(hitRatios.get("second-chance"));
  }

  @Test
  void routerRunsIt() throws Exception {
    try (RouterProcess router =
            new RouterProcess(folder, "plugged")
                .start("plugins: plugins\ncache: {strategy: second-chance}");
        JndnClient producer = new JndnClient(router);
        JndnClient consumer = new JndnClient(router)) {
      producer.register("/video", name -> producer.publish(name, new byte[1], Duration.ofHours(1)));
      for (int request = 0; request < 4; request++) {
        AtomicBoolean answered = new AtomicBoolean();
        consumer.ask(new net.named_data.jndn.Name("/video/1"), data -> answered.set(true));
        JndnClient.runUntil(answered::get, producer, consumer);
      }
      assertThat(producer.asked()).as("stored on its second pass").hasSize(2);
      assertThat(router.ctl("strategies").findPath("passed-over").asLong()).isEqualTo(1);
    }
  }

  private static List<String> blocks(String language) throws IOException {
    return Pattern.compile("```" + language + "\n(.*?)```", Pattern.DOTALL)
        .matcher(Files.readString(PAGE))
        .results()
        .map(block -> block.group(1))
        .toList();
  }
}
