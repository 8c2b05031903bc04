package cairn.integration;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.util.accounting.Counter;
import cairn.tools.Cairn;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AdaptiveIT {
  private static final int CAPACITY = 20;
  private static final int SEGMENTS = 30;

  @TempDir Path folder;

  @Test
  void separateDaemonsPoolTheirStoresAndOutliveOneOfThem() throws IOException {
    byte[] content = new byte[SEGMENTS * 8000];
    new Random(1).nextBytes(content);
    Files.write(folder.resolve("file"), content);
    try (DomainOfProcesses domain = new DomainOfProcesses(folder, CAPACITY, "adaptive")) {
      domain.awaitReady();
      try (Program producer =
          Program.cairn(
              folder,
              "put",
              "--router",
              domain.out.unixUri(),
              "--freshness",
              "1h",
              "/o/file/v=1",
              "file")) {
        producer.awaitOutput("/o/file/v=1");

        // The file fits neither store alone, so LRU on either path would never hit.
        Await.until(
            "a fetch that hits for every segment",
            () -> {
              long before = hitsIn(domain);
              fetch(domain, content);
              return hitsIn(domain) - before >= SEGMENTS;
            });
        Await.until(
            "the plan to hold copies at both caches",
            () ->
                Stream.of(domain.north, domain.south)
                    .allMatch(
                        cache -> {
                          fetch(domain, content);
                          return cache.ctl("marks").findValuesAsText("mark").contains("placed");
                        }));

        domain.killSouth();
        long fallbacks = domain.in.count(Counter.STEERING_FALLBACKS);
        fetch(domain, content);
        assertThat(domain.in.count(Counter.STEERING_FALLBACKS)).isEqualTo(fallbacks);
        assertThat(
                domain.in.count(Counter.STRATEGY_ERRORS)
                    + domain.north.count(Counter.STRATEGY_ERRORS))
            .isZero();
      }
    }
  }

  private static long hitsIn(DomainOfProcesses domain) {
    return domain.north.count(Counter.HITS) + domain.south.count(Counter.HITS);
  }

  private void fetch(DomainOfProcesses domain, byte[] content) {
    Path copy = folder.resolve("copy");
    StringWriter log = new StringWriter();
    int status =
        Cairn.run(
            new PrintWriter(log),
            new PrintWriter(log),
            "get",
            "--router",
            domain.in.unixUri(),
            "/o/file/v=1",
            "-o",
            copy.toString());
    assertThat(status).as(log.toString()).isZero();
    assertThat(copy).hasBinaryContent(content);
  }
}
