package cairn.forwarder.core.plugin.loading;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import cairn.forwarder.caching.Parameter;
import cairn.forwarder.caching.Plugin;
import cairn.forwarder.caching.PluginSettings;
import cairn.forwarder.caching.StrategyType;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.YamlNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import javax.tools.ToolProvider;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CatalogueTest {
  private static final Parameter<Integer> DEPTH = Parameter.integer("depth", 3, 1, 9, "");

  /** Plug-ins that are compiled off the class path, so that each load makes new classes. */
  private static final String OUTSIDE =
      """
      import cairn.forwarder.caching.*;
      import java.util.List;

      public class Outside implements Plugin {
        enum Mood { CALM, WILD }
        record Table(String name) {}

        public List<StrategyType> strategies() {
          return List.of(StrategyType.of("outside", "", context -> delivery -> true,
              Parameter.choice("mood", Mood.CALM, ""),
              Parameter.file("table", file -> new Table("t"), "")));
        }

        public static class BadInitialiser implements Plugin {
          static { if (true) throw new AssertionError("not ready"); }
        }

        public static class BadConstructor implements Plugin {
          public BadConstructor() { throw new IllegalStateException("no licence"); }
        }
      }
      """;

  @TempDir static Path classes;
  @TempDir Path folder;

  @BeforeAll
  static void compile() throws Exception {
    Path source = Files.writeString(classes.resolve("Outside.java"), OUTSIDE);
    Path api = Path.of(Plugin.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-proc:none", "-cp", api.toString(), source.toString()))
        .isZero();
  }

  private void writeJar(String services) throws IOException {
    try (ZipOutputStream jar = new ZipOutputStream(Files.newOutputStream(folder.resolve("a.jar")));
        Stream<Path> files = Files.list(classes)) {
      jar.putNextEntry(new ZipEntry("META-INF/services/" + Plugin.class.getName()));
      jar.write(services.getBytes(UTF_8));
      for (Path file : files.toList()) {
        jar.putNextEntry(new ZipEntry(file.getFileName().toString()));
        Files.copy(file, jar);
      }
    }
  }

  private YamlNode yaml(String text) {
    return YamlNode.parse(text, "router.yaml", folder);
  }

  private PluginSettings reload(String mood) {
    return Catalogue.load(List.of(folder))
        .strategy(yaml("{name: outside, table: table.txt, mood: " + mood + "}"))
        .settings();
  }

  private static Catalogue offering(Supplier<List<StrategyType>> types) {
    return new Catalogue(
        List.of(
            new Plugin() {
              @Override
              public List<StrategyType> strategies() {
                return types.get();
              }
            }));
  }

  private static StrategyType mine(Parameter<?> parameter) {
    return StrategyType.of("mine", "", context -> delivery -> true, parameter);
  }

  @Test
  void aReloadChangesAnOutsidePluginOnlyIfItsValuesFilesOrJarChanged() throws IOException {
    writeJar("Outside");
    Files.writeString(folder.resolve("table.txt"), "one");
    PluginSettings first = reload("wild");
    assertThat(reload("wild").isSameAs(first)).isTrue();
    assertThat(reload("calm").isSameAs(first)).isFalse();

    Files.writeString(folder.resolve("table.txt"), "two");
    PluginSettings second = reload("wild");
    assertThat(second.isSameAs(first)).isFalse();

    writeJar("Outside # rebuilt");
    assertThat(reload("wild").isSameAs(second)).isFalse();
  }

  @ParameterizedTest
  @CsvSource({
    "Outside$BadInitialiser, not ready",
    "Outside$BadConstructor, no licence",
    "Missing, Missing not found",
    "Outside$Mood, not a subtype"
  })
  void aPluginThatCannotBeLoadedIsRefusedWithTheCause(String type, String cause)
      throws IOException {
    writeJar(type);
    assertThatThrownBy(() -> Catalogue.load(List.of(folder)))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(folder.toString(), "cannot be loaded", cause);
  }

  @Test
  void aDamagedJarAndAMissingFolderAreNamed() throws IOException {
    Files.writeString(folder.resolve("half.jar"), "PK");
    assertThatThrownBy(() -> Catalogue.load(List.of(folder)))
        .hasMessageContaining("half.jar: not a readable jar");
    assertThatThrownBy(() -> Catalogue.load(List.of(folder.resolve("gone"))))
        .hasMessageContaining("gone: not a folder");
  }

  @Test
  void aFaultyListOfPluginsIsRefused() {
    assertThatThrownBy(
            () ->
                offering(
                    () -> {
                      throw new Error("unfinished");
                    }))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("CatalogueTest", "cannot list its plug-ins", "unfinished");
    assertThatThrownBy(() -> offering(() -> List.of(mine(DEPTH), mine(DEPTH))))
        .hasMessageContaining("'mine', which is already installed");
  }

  @Test
  void aFaultyFileReaderIsRefusedAtTheLineOfItsParameter() throws IOException {
    Files.writeString(folder.resolve("table.txt"), "");
    List<Function<Path, @Nullable Object>> readers =
        List.of(
            file -> null,
            file -> {
              throw new StackOverflowError();
            });
    for (Function<Path, @Nullable Object> reader : readers) {
      Catalogue catalogue = offering(() -> List.of(mine(Parameter.file("table", reader, ""))));
      assertThatThrownBy(() -> catalogue.strategy(yaml("name: mine\ntable: table.txt")))
          .isInstanceOf(InputException.class)
          .hasMessageStartingWith("router.yaml:2: ")
          .hasMessageContaining("the plug-in cannot read 'table'");
    }
  }

  @Test
  void parametersAreCheckedAndHaveDefaults() {
    Catalogue catalogue = offering(() -> List.of(mine(DEPTH)));
    PluginSettings byDefault = catalogue.strategy("Mine").settings();
    assertThat(byDefault.get(DEPTH)).isEqualTo(3);
    assertThat(catalogue.strategy("{name: mine, depth: 3}").settings().isSameAs(byDefault))
        .isTrue();
    assertThat(catalogue.strategy("{name: mine, depth: 4}")).hasToString("{name: mine, depth: 4}");
    assertThatThrownBy(() -> catalogue.strategy("{name: mine, depth: 10}"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("9");
    assertThatThrownBy(() -> catalogue.strategy("{name: mine, dept: 4}"))
        .hasMessageContaining("depth");
    assertThatThrownBy(() -> catalogue.strategy("mien")).hasMessageContaining("mine");
  }
}
