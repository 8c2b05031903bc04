package cairn.integration.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.integration.Host;
import cairn.integration.Program;
import com.google.common.base.Splitter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A short seeded run of Jazzer, which {@code fuzz.seconds} makes a search; see CONTRIBUTING.md. */
@Tag("slow")
class FuzzIT {
  private static final int SECONDS = Integer.getInteger("fuzz.seconds", 0);
  private static final int RUNS = 1000;
  private static final List<String> NAMES =
      Splitter.on(',')
          .splitToList(
              System.getProperty("fuzz.targets", String.join(",", Fuzzer.TARGETS.keySet())));

  @Test
  void noInputBreaksAParser(@TempDir Path folder) throws IOException {
    assertThat(NAMES).as("fuzz.targets").isSubsetOf(Fuzzer.TARGETS.keySet());
    Path corpus = Files.createDirectory(folder.resolve("corpus"));
    for (String name : NAMES) {
      List<byte[]> seeds = Fuzzer.TARGETS.get(name).get().seeds();
      assertThat(seeds).as(name).isNotEmpty();
      for (int i = 0; i < seeds.size(); i++) {
        Files.write(corpus.resolve(name + i), Target.choosing(NAMES.indexOf(name), seeds.get(i)));
      }
    }
    Path findings = Files.createDirectories(Host.HOME.resolve("integration-tests/target/findings"));
    try (Program jazzer =
        Program.start(
            folder,
            Map.of(),
            Path.of(System.getProperty("java.home"), "bin", "java"),
            "-Xmx256m",
            "-XX:+UseSerialGC",
            "-XX:TieredStopAtLevel=" + (SECONDS == 0 ? 1 : 4),
            "-Dfuzz.folder=" + folder,
            "-cp",
            System.getProperty("java.class.path"),
            "com.code_intelligence.jazzer.Jazzer",
            "--target_class=" + Fuzzer.class.getName(),
            "--target_args=" + String.join(" ", NAMES),
            "--instrumentation_includes=cairn.**",
            "--custom_hook_includes=cairn.**",
            "--reproducer_path=" + findings,
            "-artifact_prefix=" + findings + "/",
            "-max_len=9100",
            "-timeout=60",
            "-print_final_stats=1",
            "-seed=" + (SECONDS == 0 ? 1 : 0),
            SECONDS == 0 ? "-runs=" + RUNS : "-max_total_time=" + SECONDS,
            corpus)) {
      ProcessHandle.of(jazzer.pid())
          .ifPresent(
              process ->
                  process.onExit().completeOnTimeout(process, SECONDS, TimeUnit.SECONDS).join());
      int status = jazzer.status();
      String log =
          jazzer.err().replaceAll("(?m)^(INFO: Instrumented|#\\d+\\s+(NEW|REDUCE)).*\\R", "");
      assertThat(status).as(log).isZero();
      assertThat(log).containsPattern("Done \\d+ runs");
      log.lines().filter(line -> line.contains("DONE")).forEach(System.out::println);
    }
  }
}
