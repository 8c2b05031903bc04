package cairn.integration;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Follows docs/java.md, with a local Maven repository of its own. */
@Tag("interop")
class MavenDependencyIT {
  @TempDir Path folder;

  @Test
  void anotherProjectTestsItsApplicationOnTheInstalledJars() throws IOException {
    Host.assumeOnPath("mvn");
    Path project = folder.resolve("greeter");
    copy("examples/java-test/pom.xml", project.resolve("pom.xml"));
    copy("examples/java-test/src", project.resolve("src"));
    linkLibraries();
    copy("tools/target/sdk/maven", folder.resolve("repository"));

    assertThat(maven(project, "test"))
        .contains("Tests run: 2, Failures: 0, Errors: 0, Skipped: 0")
        .doesNotContain("WARNING", "SLF4J");
  }

  /** Shares the libraries that the user has downloaded, but not the folder that Cairn goes to. */
  private void linkLibraries() throws IOException {
    Path repository = Files.createDirectory(folder.resolve("repository"));
    String usual = System.getProperty("user.home") + "/.m2/repository";
    try (Stream<Path> groups = Files.list(Path.of(System.getProperty("localRepository", usual)))) {
      for (Path group : groups.filter(each -> !each.endsWith("cairn")).toList()) {
        Files.createSymbolicLink(repository.resolve(group.getFileName()), group);
      }
    }
  }

  /** JUnit would warn of each link that it deletes. */
  @AfterEach
  void unlinkLibraries() throws IOException {
    try (Stream<Path> files = Files.walk(folder, 2)) {
      for (Path link : files.filter(Files::isSymbolicLink).toList()) {
        Files.delete(link);
      }
    }
  }

  private String maven(Path project, String... arguments) {
    Stream<String> command =
        Stream.of("mvn", "-B", "-Dmaven.repo.local=" + folder.resolve("repository"));
    Map<String, String> quickStart = Map.of("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1");
    Program maven =
        Program.start(project, quickStart, Stream.concat(command, Stream.of(arguments)).toArray());
    return maven.succeeds() + maven.err();
  }

  private static void copy(String part, Path target) throws IOException {
    Path source = Host.HOME.resolve(part);
    try (Stream<Path> files = Files.walk(source)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        Path copy = target.resolve(source.relativize(file));
        Files.createDirectories(copy.getParent());
        Files.copy(file, copy);
      }
    }
  }
}
