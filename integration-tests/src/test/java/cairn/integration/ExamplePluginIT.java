package cairn.integration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaModifier;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Follows docs/writing-a-strategy.md, outside the Maven build. */
class ExamplePluginIT {
  private static final Path EXAMPLE = Host.HOME.resolve("examples/plugin");
  private static final Path PAGE = Host.HOME.resolve("docs/writing-a-strategy.md");
  private static final Path API_PAGE = Host.HOME.resolve("docs/plugins.md");
  private static final Path SDK = Host.HOME.resolve("tools/target/sdk");
  private static final Path JDK = Path.of(System.getProperty("java.home"), "bin");
  private static final String RELEASE = "2ba46e8";

  @TempDir static Path folder;

  @BeforeAll
  static void buildWithThePagesOwnCommands() throws IOException {
    build(folder, SDK);
  }

  private static void build(Path project, Path sdk) throws IOException {
    Program.start(project, Map.of(), "cp", "-R", EXAMPLE + "/.", ".").succeeds();
    Map<String, String> environment =
        Map.of(
            "CAIRN_SDK",
            sdk.toString(),
            "PATH",
            JDK + ":" + Host.CAIRN.getParent() + ":" + System.getenv("PATH"));
    assertThat(
            Program.start(project, environment, "sh", "-ec", block(API_PAGE, "javac ")).succeeds())
        .contains("second-chance", "memory");
  }

  @Test
  void pagesShowTheExamplesAsTheyAre() throws IOException {
    Path template =
        Host.HOME.resolve("tools/src/main/resources/cairn/tools/operations/catalogue/template");
    assertThat(template.resolve("MyPrefetcher.java"))
        .content()
        .containsIgnoringWhitespaces(block(API_PAGE, "onInterest"));
    assertThat(EXAMPLE.resolve("src/example/SecondChance.java"))
        .content()
        .containsIgnoringWhitespaces(
            block(PAGE, "class SecondChance").replace("package plugins.mine;", ""));
  }

  @Test
  void apiJarHoldsThePublicApiAndNoOtherPublicType() throws IOException {
    try (JarFile jar = new JarFile(SDK.resolve("cairn-api.jar").toFile())) {
      for (JavaClass type : ArchitectureTest.CAIRN) {
        if (type.getModifiers().contains(JavaModifier.PUBLIC)) {
          assertThat(jar.getEntry(type.getName().replace('.', '/') + ".class") != null)
              .as(type.getName())
              .isEqualTo(ArchitectureTest.isPublicApi(type));
        }
      }
    }
  }

  /** The release's classes are compiled from the history, so a shallow clone skips this. */
  @Test
  @Tag("interop")
  void labRunsItAsCompiledAgainstTheRelease(@TempDir Path old) throws IOException {
    Host.assumeOnPath("git");
    String export =
        "git -C \"$0\" archive -o \"$PWD/src.tar\" " + RELEASE + " forwarder/src/main/java";
    assumeTrue(Program.start(old, Map.of(), "sh", "-c", export, Host.HOME).status() == 0);
    String compile =
        """
        tar -xf src.tar; java=forwarder/src/main/java
        "$0/javac" -d api -cp "$(ls "$1"/*.jar | grep -v /cairn-[^/]*$ | tr '\\n' :)" \\
          -sourcepath $java $java/cairn/forwarder/caching/*.java
        "$0/jar" --create --file cairn-api.jar -C api .
        """;
    Program.start(old, Map.of(), "sh", "-ec", compile, JDK, SDK.resolveSibling("lib")).succeeds();
    build(old, old);
    assertLabRunsIt(old);
  }

  @Test
  void labRunsIt() throws IOException {
    assertLabRunsIt(folder);
  }

  private static void assertLabRunsIt(Path project) throws IOException {
    String json =
        Program.cairn(project, "lab", "scenario.yaml", "--plugins", "plugins", "--json").succeeds();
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

  /** The page's first block of code that contains the text. */
  private static String block(Path page, String text) throws IOException {
    return Pattern.compile("```\\w*\n(.*?)```", Pattern.DOTALL)
        .matcher(Files.readString(page))
        .results()
        .map(block -> block.group(1))
        .filter(code -> code.contains(text))
        .findFirst()
        .orElseThrow();
  }
}
