package cairn.forwarder.daemon.requestlog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import cairn.forwarder.bench.Endpoint;
import cairn.forwarder.bench.TestDomain;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.router.Router;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.input.FailureException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.io.MoreFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The line r0 - r1, with the origin of /o 10 ms beyond r1. */
class RequestLogTest {
  private static final long LARGE = 1 << 30;

  private final TestDomain domain = new TestDomain(TestDomain.line(9, 9));
  private final List<RequestLog> logs = new ArrayList<>();
  private final List<LogFiles> opened = new ArrayList<>();

  @TempDir private Path folder;

  @AfterEach
  void close() throws IOException {
    logs.forEach(RequestLog::close);
    for (LogFiles files : opened) {
      files.close();
    }
  }

  private Path start(String router, long size, Executor writer) {
    Path file = folder.resolve(router);
    LogFiles files = LogFiles.open(file, size);
    opened.add(files);
    logs.add(new RequestLog(domain.router(router), files, writer));
    return file;
  }

  private Path start(String router, long size) {
    return start(router, size, Runnable::run);
  }

  private List<JsonNode> linesOf(Path file) throws IOException {
    domain.advance(Duration.ofSeconds(1));
    List<JsonNode> lines = new ArrayList<>();
    ObjectMapper mapper = new ObjectMapper();
    for (String line : Files.readAllLines(file)) {
      lines.add(mapper.readTree(line));
    }
    return lines;
  }

  @Test
  void eachRequestHasOneLineAtItsIngress() throws IOException {
    Path ingress = start("r0", LARGE);
    Path egress = start("r1", LARGE);
    domain.setContent(
        interest -> new DataBuilder(interest.name().append("v")).freshnessMillis(500).build());
    for (int pause : new int[] {100, 1000, 100}) {
      domain
          .attach("r0")
          .ask(new InterestBuilder(Name.of("/o/a")).canBePrefix(true).mustBeFresh(true));
      domain.advance(Duration.ofMillis(pause));
    }
    domain.attach("r0").ask("/nowhere");
    domain.advance(Duration.ofSeconds(20));

    List<JsonNode> lines = linesOf(ingress);
    assertThat(lines)
        .map(line -> line.get("outcome").asText() + " " + line.path("miss").asText())
        .containsExactly("origin not-stored", "hit ", "origin stale", "nack not-stored");
    JsonNode first = lines.get(0);
    assertThat(first.toString())
        .startsWith("{\"format\":1,\"router\":\"r0\",")
        .contains("\"name\":\"/o/a\"", "\"suffix\":\"/v\"", "\"freshness_ms\":500")
        .contains("\"origin\":{\"prefix\":\"/o\",\"router\":\"r1\",\"delay_ms\":10.0}");
    assertThat(first.get("delay_ms").asDouble()).isEqualTo(22);
    assertThat(first.get("size").asInt())
        .isEqualTo(new DataBuilder(Name.of("/o/a/v")).freshnessMillis(500).build().size());
    assertThat(first.at("/setup/cache/capacity").asInt()).isEqualTo(9);
    assertThat(lines.get(1).has("setup")).isFalse();
    assertThat(egress).isEmptyFile();
  }

  @Test
  void aRouterWithoutConsumersLogsAStoreThatCannotBeInferred() throws IOException {
    Path file = start("r1", LARGE);
    Router router = domain.router("r1");
    router.configure(router.cache().withCapacity(5));
    domain.advance(Duration.ofSeconds(20));
    assertThat(linesOf(file))
        .map(line -> line.at("/setup/cache/capacity").asInt())
        .containsExactly(5);
  }

  @Test
  void aHostileNameStaysText() throws IOException {
    Path file = start("r0", LARGE);
    byte[] everyByte = new byte[8000];
    IntStream.range(0, everyByte.length).forEach(i -> everyByte[i] = (byte) i);
    Name name = Name.of("/o").append(Tlv.GENERIC, everyByte).append("\"}\n{\\");
    domain.attach("r0").ask(new InterestBuilder(name));
    assertThat(linesOf(file)).map(line -> Name.of(line.get("name").asText())).containsExactly(name);
  }

  @Test
  void theFilesStayPrivateAndWithinTheSize() throws IOException {
    Path file = start("r0", 10_000);
    Endpoint consumer = domain.attach("r0");
    IntStream.range(0, 300).forEach(i -> consumer.ask("/o/" + i));
    assertThat(linesOf(file)).last().matches(line -> line.get("name").asText().equals("/o/299"));
    List<Path> files = MoreFiles.listFiles(folder);
    assertThat(files).hasSize(4);
    for (Path each : files) {
      assertThat(Files.size(each)).isBetween(1L, 2500L);
      assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(each)))
          .isEqualTo("rw-r-----");
      assertThat(linesOf(each)).first().matches(line -> line.has("setup") && line.has("origin"));
    }
    assertThat(domain.total(Counter.REQUEST_LOG_SKIPPED)).isZero();

    consumer.ask("/o/" + "x".repeat(3000));
    domain.advance(Duration.ofSeconds(1));
    assertThat(domain.total(Counter.REQUEST_LOG_SKIPPED)).isOne();
  }

  @Test
  void aStalledWriterCostsLinesAndNoRequests() throws IOException {
    List<Runnable> waiting = new ArrayList<>();
    Path file = start("r0", LARGE, waiting::add);
    String name = "/o/" + "x".repeat(8000);
    domain.fetch("r0", name);
    Endpoint consumer = domain.attach("r0");
    IntStream.range(0, 600).forEach(i -> consumer.ask(name));
    assertThat(consumer.data()).hasSize(600);
    long skipped = domain.total(Counter.REQUEST_LOG_SKIPPED);
    assertThat(skipped).isPositive();
    waiting.forEach(Runnable::run);
    waiting.clear();
    domain.fetch("r0", "/o/later");
    waiting.forEach(Runnable::run);
    assertThat(linesOf(file))
        .hasSize(602 - (int) skipped)
        .last()
        .matches(line -> line.get("skipped").asLong() == skipped);
  }

  @Test
  void theLogResumesWhenItCanBeWrittenAgain() throws IOException {
    Path file = start("r0", LARGE);
    Files.delete(file);
    Files.createDirectory(file);
    assertThat(domain.fetch("r0", "/o/lost")).isTrue();
    Files.delete(file);
    domain.fetch("r0", "/o/kept");
    assertThat(linesOf(file))
        .singleElement()
        .matches(line -> line.has("setup") && line.get("skipped").asInt() == 1);
    assertThat(domain.total(Counter.REQUEST_LOG_SKIPPED)).isOne();
  }

  @Test
  void aLineThatACrashCutShortIsEnded() throws IOException {
    Files.writeString(folder.resolve("r0"), "{\"format\":1,\"rou");
    Path file = start("r0", LARGE);
    domain.fetch("r0", "/o/a");
    assertThat(Files.readAllLines(file)).hasSize(2).last().asString().startsWith("{\"format\":1,");
  }

  @Test
  void aFileThatIsNotItsOwnIsRefused() throws IOException {
    Path other = Files.writeString(folder.resolve("cairn.yaml"), "cache: {}\n");
    Path link = Files.createSymbolicLink(folder.resolve("link"), other);
    for (Path path : List.of(other, link, folder, start("r0", LARGE))) {
      assertThatThrownBy(() -> LogFiles.open(path, LARGE))
          .isInstanceOf(FailureException.class)
          .hasMessageContaining(path.toString());
    }
    assertThat(other).hasContent("cache: {}");
  }
}
