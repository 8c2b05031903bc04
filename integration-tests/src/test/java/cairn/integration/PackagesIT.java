package cairn.integration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import cairn.forwarder.router.Version;
import com.google.common.collect.Iterables;
import com.google.common.io.Resources;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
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

  @Test
  @Tag("interop")
  void debInstallsServesUpgradesAndPurges(@TempDir Path scratch) throws IOException {
    Host.assumeOnPath("runuser", "systemd-analyze");
    assertThat(inOverlay(scratch, List.of("deb-life.sh"), DEB)).contains("purged cleanly");
  }

  @Test
  @Tag("interop")
  void debTakesThePlaceOfNfdUnderSystemd(@TempDir Path scratch) throws IOException {
    Host.assumeOnPath("systemctl", "pgrep");
    inOverlay(scratch, List.of("boot.sh", "units.sh", "deb-systemd.sh"), DEB);
  }

  @Test
  @Tag("interop")
  void deploymentTakesThePlaceOfNfdUnderSystemd(@TempDir Path scratch) throws IOException {
    Host.assumeOnPath("systemctl", "pgrep", "ansible-playbook");
    inOverlay(scratch, List.of("boot.sh", "units.sh", "deploy-systemd.sh"), ARCHIVE);
  }

  @Test
  @Tag("interop")
  void containerRunsWithoutRootAndPassesItsHealthCheck(@TempDir Path scratch) throws IOException {
    inOverlay(scratch, List.of("container.sh"), ARCHIVE);
  }

  @Test
  @Tag("interop")
  void miniNdnRunsItsOwnExampleWithNlsrOnADomain(@TempDir Path scratch) throws IOException {
    Host.assumeOnPath("mnexec", "nlsr", "nfdc", "ndnping", "infoedit");
    String checkout = System.getenv("MININDN");
    assumeTrue(checkout != null, "MININDN does not name a checkout of Mini-NDN");
    inOverlay(
        scratch,
        List.of("mini-ndn.sh"),
        ARCHIVE,
        Path.of(checkout, "minindn"),
        Path.of(checkout, "examples/nlsr"),
        Host.onPath("infoedit").orElseThrow(),
        Host.onPath("nlsr").orElseThrow().resolveSibling("../etc/ndn/nlsr.conf.sample"));
  }

  /**
   * Runs the first script in a throwaway overlay of this machine, so that the machine's own
   * packages, users and ports are not touched. The script must succeed, and its output is returned.
   */
  private static String inOverlay(Path scratch, List<String> scripts, Path... files)
      throws IOException {
    Host.assumeOnPath("dpkg", "unshare", "ip");
    Host.assumeRoot();
    assumeTrue(
        Program.start(scratch, Map.of(), "dpkg-query", "--status", "cairn").status() != 0,
        "this machine has a cairn package of its own");
    List<Object> words =
        new ArrayList<>(List.of("unshare", "--mount", "--net", "--pid", "--kill-child", "sh"));
    for (String script : Iterables.concat(List.of("in-overlay.sh"), scripts)) {
      words.add(
          Files.write(
              scratch.resolve(script), Resources.toByteArray(Resources.getResource(script))));
    }
    words.addAll(List.of(files));
    try (Program run = Program.start(scratch, Map.of(), words.toArray())) {
      run.status();
      assumeTrue(run.out().contains("in the overlay"), () -> "no overlay here: " + run.err());
      assumeTrue(
          !scripts.contains("boot.sh") || run.out().contains("systemd is running"),
          () -> "systemd cannot start here: " + run.err());
      return run.succeeds();
    }
  }
}
