package cairn.integration;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.util.accounting.Counter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HashRoutingIT {
  private static final int SEGMENTS = 600;
  private static final int SEGMENT_SIZE = 1000;

  @TempDir static Path folder;
  private static DomainOfProcesses domain;
  private static Program producer;
  private static byte[] content;

  @BeforeAll
  static void start() throws IOException {
    content = new byte[SEGMENTS * SEGMENT_SIZE];
    new Random(1).nextBytes(content);
    Files.write(folder.resolve("file"), content);
    domain = new DomainOfProcesses(folder, 10_000, "hash-routing");
    domain.awaitReady();
    producer =
        Program.cairn(
                folder,
                "put",
                "--router",
                domain.out.unixUri(),
                "--size",
                SEGMENT_SIZE,
                "/o/file",
                "file")
            .awaitOutput("/o/file/v=");
  }

  @AfterAll
  static void stop() {
    producer.close();
    domain.close();
  }

  private static Program get(int window) {
    return Program.cairn(
        folder,
        "get",
        "--router",
        domain.in.unixUri(),
        "--window",
        window,
        "/o/file",
        "-o",
        "copy");
  }

  private static void assertWhole(Program get) throws IOException {
    get.succeeds();
    assertThat(folder.resolve("copy")).hasBinaryContent(content);
    Files.delete(folder.resolve("copy"));
  }

  private static void use(String scheme) {
    domain.setStrategy("{name: hash-routing, scheme: " + scheme + "}");
    domain.north.ctl("erase", "/o");
    domain.south.ctl("erase", "/o");
  }

  @ParameterizedTest
  @ValueSource(strings = {"symmetric", "asymmetric", "multicast", "hybrid-am", "hybrid-sm"})
  void aFileArrivesWholeThoughACacheIsKilledMidway(String scheme) throws IOException {
    use(scheme);
    long before = domain.in.count(Counter.OUT_DATA);
    // Holding the producer still keeps the fetch from finishing before the kill.
    try (Program get = get(1)) {
      Await.until(
          "the fetch to be under way", () -> domain.in.count(Counter.OUT_DATA) > before + 20);
      producer.signal("STOP");
      assertThat(get.isAlive()).isTrue();
      domain.south.program().signal("KILL");
      producer.signal("CONT");
      assertWhole(get);
    } finally {
      producer.signal("CONT");
      domain.south.close();
      domain.restart(domain.south);
    }
  }

  @Test
  void onlyADeadCachesNamesMoveAndTheyMoveBack() throws IOException {
    use("symmetric");
    assertWhole(get(32));
    Set<String> atNorth = DomainOfProcesses.storedAt(domain.north);
    Set<String> atSouth = DomainOfProcesses.storedAt(domain.south);
    assertThat(atNorth).hasSizeGreaterThan(SEGMENTS / 3).doesNotContainAnyElementsOf(atSouth);
    assertThat(atSouth).hasSizeGreaterThan(SEGMENTS / 3);

    domain.killSouth();
    long hits = domain.north.count(Counter.HITS);
    long misses = domain.north.count(Counter.MISSES);
    assertWhole(get(32));
    // Retransmissions can add to both counts.
    assertThat(domain.north.count(Counter.HITS) - hits).isGreaterThanOrEqualTo(atNorth.size() - 1L);
    assertThat(domain.north.count(Counter.MISSES) - misses)
        .isGreaterThanOrEqualTo(atSouth.size() - 1L);
    assertThat(DomainOfProcesses.storedAt(domain.north)).containsAll(atNorth).containsAll(atSouth);

    domain.south.close();
    domain.restart(domain.south);
    assertWhole(get(32));
    assertThat(DomainOfProcesses.storedAt(domain.south))
        .hasSizeGreaterThanOrEqualTo(atSouth.size() - 1)
        .doesNotContainAnyElementsOf(atNorth);
  }
}
