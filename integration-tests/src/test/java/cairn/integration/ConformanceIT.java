package cairn.integration;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The black-box checks that NFD passes, against a router with default settings. */
@Tag("shared")
class ConformanceIT {
  @Test
  void passesAllCases(@TempDir Path folder) {
    Path script = Host.shared("checks/conformance.py");
    Host.assumeOnPath("python3");
    try (RouterProcess router = new RouterProcess(folder, "router").start("");
        Program checks =
            Program.start(
                folder,
                Map.of(),
                "python3",
                "-B",
                script,
                "--unix",
                router.socket(),
                "--udp",
                router.port(),
                "--tcp",
                router.port())) {
      assertThat(checks.succeeds()).isEqualTo("43 passed, 0 failed\n");
      assertThat(router.log()).doesNotContain("ERROR");
    }
  }
}
