package cairn.integration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import cairn.forwarder.router.Version;
import com.google.common.io.Resources;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The archive and the Debian package, used away from the checkout. */
class PackagesIT {
  private static final String VERSION = Version.current();
  private static final Path ARCHIVE =
      Host.HOME.resolve("tools/target/cairn-" + VERSION + ".tar.gz");
  private static final Path DEB = Host.HOME.resolve("tools/target/cairn_" + VERSION + "_all.deb");

  /** Those of a JRE: no compiler, and none of the JDK's other tools. */
  private static final String JRE_MODULES =
      "java.se,jdk.unsupported,jdk.crypto.ec,jdk.net,jdk.management";

  @TempDir static Path folder;
  private static Path home;

  @BeforeAll
  static void unpack() {
    assumeTrue(Files.exists(ARCHIVE), "a build with -Dquick makes no packages");
    Program.start(folder, Map.of(), "tar", "-xzf", ARCHIVE).succeeds();
    home = folder.resolve("cairn-" + VERSION);
  }

  @Test
  void archiveRunsThroughALinkWithOnlyARuntime() throws IOException {
    Path link = Files.createSymbolicLink(folder.resolve("cairn"), home.resolve("bin/cairn"));
    Map<String, String> runtime =
        Map.of("JAVA_OPTS", "-XX:TieredStopAtLevel=1 --limit-modules " + JRE_MODULES);
    Files.writeString(
        folder.resolve("router.yaml"),
        "listen: {unix: router.sock}\nmonitor: 127.0.0.1:" + Host.freePort());
    Program check =
        Program.start(folder, runtime, link, "run", "--check", home.resolve("etc/cairn.yaml"));
    try (Program router = Program.start(folder, runtime, link, "run", "router.yaml")) {
      assertThat(
              Program.start(
                      folder,
                      runtime,
                      link,
                      "lab",
                      home.resolve("examples/compare.yaml"),
                      "--only",
                      "lce")
                  .succeeds())
          .contains("lce");
      check.succeeds();
      router.awaitOutput(" is ready").signal("TERM");
      assertThat(router.status()).isZero();
    }
  }

  @Test
  @Tag("interop")
  void completionOffersCommands() {
    Host.assumeOnPath("bash");
    String script =
        """
        source "$0"; COMP_WORDS=(cairn dep); COMP_CWORD=1; COMP_LINE="cairn dep"
        _complete_cairn; echo "${COMPREPLY[@]}"
        """;
    Path completion = home.resolve("completion/cairn.bash");
    assertThat(Program.start(folder, Map.of(), "bash", "-c", script, completion).succeeds())
        .isEqualTo("deploy\n");
  }

  @Test
  void licencesPageNamesExactlyTheShippedLibraries() throws IOException {
    List<String> listed =
        Files.readAllLines(home.resolve("docs/licences.md")).stream()
            .filter(line -> line.startsWith("| `"))
            .flatMap(line -> Pattern.compile("`(.+?)`").matcher(line).results())
            .map(name -> name.group(1) + "-")
            .toList();
    List<String> jars =
        Stream.of(home.resolve("lib").toFile().list())
            .filter(jar -> !jar.startsWith("cairn-"))
            .toList();
    assertThat(jars).filteredOn(jar -> listed.stream().noneMatch(jar::startsWith)).isEmpty();
    assertThat(listed).allMatch(name -> jars.stream().anyMatch(jar -> jar.startsWith(name)));
  }

  /**
   * In a throwaway overlay of this machine, so its own packages, users and ports are not touched.
   */
  @Test
  @Tag("interop")
  void debInstallsServesUpgradesAndPurges() throws IOException {
    Host.assumeOnPath("dpkg", "unshare", "ip", "runuser", "systemd-analyze");
    Host.assumeRoot();
    assumeTrue(
        Program.start(folder, Map.of(), "dpkg-query", "--status", "cairn").status() != 0,
        "this machine has a cairn package of its own");
    for (String script : List.of("in-overlay.sh", "deb-life.sh")) {
      Files.write(folder.resolve(script), Resources.toByteArray(Resources.getResource(script)));
    }
    try (Program life =
        Program.start(
            folder,
            Map.of(),
            "unshare",
            "--mount",
            "--net",
            "--pid",
            "--kill-child",
            "sh",
            "in-overlay.sh",
            "deb-life.sh",
            DEB)) {
      life.status();
      assumeTrue(life.out().contains("in the overlay"), () -> "no overlay here: " + life.err());
      assertThat(life.succeeds()).contains("purged cleanly");
    }
  }
}
