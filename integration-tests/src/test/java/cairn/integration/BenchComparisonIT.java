package cairn.integration;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("interop")
@Tag("timed")
class BenchComparisonIT {
  @TempDir Path folder;

  @BeforeEach
  void needRoot() {
    Host.assumeRoot();
    Host.assumeOnPath("unshare", "ip", "taskset", "setpriv", "cc");
  }

  @Test
  void cairnAndTheRelayCarryTheLoadsThatNeedNamespaces() throws IOException {
    JsonNode rows = compare("cairn,relay", "fragments,domain-hash-routing,paced");
    assertThat(rows.findValuesAsText("router")).containsExactly("cairn", "relay", "cairn", "cairn");
    assertThat(rows).allMatch(row -> row.get("per_second").asLong() > 0);
  }

  @Test
  void theRelayAnswersTheHitLoadItself() throws IOException {
    JsonNode row = compare("relay", "hit").get(0);
    assertThat(row.get("hit_ratio").asDouble()).isEqualTo(1);
    assertThat(row.get("lost").asLong()).isZero();
  }

  @Test
  void nfdIsStartedFromThePath() throws IOException {
    Host.assumeOnPath("nfd");
    assertThat(compare("nfd", "hit,domain-lce"))
        .hasSize(2)
        .allMatch(row -> row.get("per_cpu_second").asLong() > 0);
  }

  @Test
  void ndndIsStartedFromThePathAndLeftOutWhereLinksAreReliable() throws IOException {
    Host.assumeOnPath("ndnd");
    assertThat(compare("ndnd", "hit,file"))
        .singleElement()
        .matches(row -> row.get("hit_ratio").asDouble() > 0);
  }

  @Test
  void withoutTheRightToMakeNamespacesItSaysWhatIsMissing() {
    Program bench =
        Program.start(
            folder,
            Map.of(),
            "setpriv",
            "--bounding-set=-sys_admin",
            Host.CAIRN,
            "bench",
            "--compare");
    assertThat(bench.status()).isEqualTo(1);
    assertThat(bench.err()).contains("cannot make its namespaces", "run it as root");
  }

  private JsonNode compare(String routers, String loads) throws IOException {
    return new ObjectMapper()
        .readTree(
            Program.cairn(
                    folder,
                    "bench",
                    "--compare",
                    routers,
                    "--loads",
                    loads,
                    "--seconds=1",
                    "--rounds=1",
                    "--json")
                .succeeds());
  }
}
