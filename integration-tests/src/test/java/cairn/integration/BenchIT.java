package cairn.integration;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.util.accounting.Counter;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BenchIT {
  @TempDir Path folder;

  @Test
  void measuresEachLoadAndLeavesNoRouteBehind() throws IOException {
    try (RouterProcess router = new RouterProcess(folder, "router").start("")) {
      String json =
          Program.cairn(
                  folder,
                  "bench",
                  "--router",
                  router.unixUri(),
                  "--port",
                  router.port(),
                  "--seconds",
                  0.3,
                  "--loads",
                  "miss,hit,miss-8k,one-at-a-time,peers,unix,tcp",
                  "--json")
              .succeeds();

      JsonNode runs = new ObjectMapper().readTree(json);
      assertThat(runs.findValuesAsText("load"))
          .containsExactly("miss", "hit", "miss-8k", "one-at-a-time", "peers", "unix", "tcp");
      assertThat(runs).allMatch(run -> run.get("per_second").asLong() > 0);
      assertThat(runs.get(0).get("hit_ratio").asDouble()).isZero();
      assertThat(router.ctl("routes").toString()).doesNotContain("cairn-bench");
      assertThat(router.count(Counter.SEND_FAILED) + router.count(Counter.MALFORMED)).isZero();
    }
  }
}
