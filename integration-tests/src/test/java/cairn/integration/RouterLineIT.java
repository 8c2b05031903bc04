package cairn.integration;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.ImmutableList;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.named_data.jndn.Name;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** Three router processes joined by UDP: consumer, edge, middle, top, producer. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class RouterLineIT {
  private static final int FILE_BYTES = 20_000_000;
  private static final int SEGMENT_BYTES = 8000;
  private static final int SEGMENTS = FILE_BYTES / SEGMENT_BYTES;
  private static final ImmutableList<Integer> CAPACITIES = ImmutableList.of(6000, 3000, 3000);
  private static final int TIME_WINDOW = 4;

  /** Small enough for any system's socket buffers, as the consumer never asks twice. */
  private static final int WINDOW = 8;

  private final byte[] file = new byte[FILE_BYTES];
  private final List<RouterProcess> routers = new ArrayList<>();
  private Path folder;
  private JndnClient producer;
  private JndnClient consumer;

  @BeforeAll
  void startLine(@TempDir Path temporary) throws Exception {
    folder = temporary;
    new Random(1).nextBytes(file);
    Stream.of("edge", "middle", "top")
        .forEach(name -> routers.add(new RouterProcess(folder, name)));
    for (int place = 0; place < routers.size(); place++) {
      routers.get(place).configure(config(place, "lce")).launch();
    }
    routers.forEach(RouterProcess::awaitReady);
    consumer = new JndnClient(routers.get(0));
    producer = new JndnClient(routers.get(2));
    producer.register(
        "/line/jndn",
        name -> {
          if (name.get(-2).toEscapedString().equals("part")) {
            producer.publish(name, segment(name.get(-1).toNumber()), Duration.ofHours(1));
          }
        });
  }

  @AfterAll
  void stopLine() {
    routers.forEach(RouterProcess::close);
    Stream.of(consumer, producer).filter(Objects::nonNull).forEach(JndnClient::close);
  }

  @Test
  void fileArrivesIntactAndASecondFetchNeverReachesTheProducer() throws Exception {
    reloadAll("lce");
    producer.asked().clear();
    fetch("/line/jndn/file", next -> next < SEGMENTS);
    assertThat(producer.asked()).hasSize(SEGMENTS);

    long hits = strategyOf(0).required("hits").asLong();
    fetch("/line/jndn/file", next -> next < SEGMENTS);
    assertThat(producer.asked()).hasSize(SEGMENTS);
    assertThat(strategyOf(0).required("hits").asLong() - hits).isEqualTo(SEGMENTS);
  }

  @Test
  void swapToProbcacheLosesNothingAndCountsThenFollowItsFormula() throws Exception {
    reloadAll("lce");
    Name withheld = new Name("/line/jndn/withheld");
    AtomicBoolean delivered = new AtomicBoolean();
    consumer.ask(withheld, data -> delivered.set(true));
    JndnClient.runUntil(() -> producer.asked().contains(withheld), producer, consumer);

    CompletableFuture<Void> swap =
        CompletableFuture.runAsync(
            () -> reloadAll("{name: probcache, time-window: " + TIME_WINDOW + "}"));
    fetch("/line/jndn/across", next -> !swap.isDone());
    swap.join();
    producer.publish(withheld, new byte[1], Duration.ZERO);
    JndnClient.runUntil(delivered::get, producer, consumer);

    List<JsonNode> before = IntStream.range(0, 3).mapToObj(this::strategyOf).toList();
    fetch("/line/jndn/after", next -> next < SEGMENTS);
    double capacityFromHereDown = 0;
    for (int place = 0; place < 3; place++) {
      capacityFromHereDown += CAPACITIES.get(place);
      // N / (T * own capacity) * x / c: 1/4, 1/2 and 1/3. Without marks all would be 1/4.
      double p = capacityFromHereDown / (TIME_WINDOW * CAPACITIES.get(place)) * (3 - place) / 3;
      JsonNode now = strategyOf(place);
      assertThat(growth(before.get(place), now, "misses")).isEqualTo(SEGMENTS);
      assertThat((double) growth(before.get(place), now, "stores"))
          .as("stores at router %d", place)
          .isCloseTo(SEGMENTS * p, within(5 * Math.sqrt(SEGMENTS * p * (1 - p))));
    }
  }

  @Test
  void putGetAndPingWorkFromEndToEnd() throws IOException {
    Path original = Files.write(folder.resolve("original"), file);
    String edge = "--router=" + routers.get(0).unixUri();
    String top = "--router=" + routers.get(2).unixUri();
    try (Program put = Program.cairn(folder, "put", "/line/put", original, top);
        Program server = Program.cairn(folder, "ping", "--serve", "/line/probe", top)) {
      routers.get(2).awaitRoute("/line/put");
      routers.get(2).awaitRoute("/line/probe/ping");
      Program ping = Program.cairn(folder, "ping", "/line/probe", "-c", 3, "-i", "10ms", edge);
      Program.cairn(folder, "get", "/line/put", "-o", "copy", edge).succeeds();
      assertThat(Files.mismatch(original, folder.resolve("copy"))).isEqualTo(-1);
      assertThat(ping.succeeds()).contains("3 answered");
      assertThat(List.of(put, server)).allMatch(Program::isAlive);
    }
  }

  /** Asks once for each segment while more are wanted, and checks every byte. */
  private void fetch(String object, IntPredicate wanted) throws Exception {
    AtomicInteger sent = new AtomicInteger();
    AtomicInteger received = new AtomicInteger();
    JndnClient.runUntil(
        () -> {
          while (sent.get() - received.get() < WINDOW && wanted.test(sent.get())) {
            int number = sent.getAndIncrement();
            consumer.ask(
                new Name(object).append("part").append(Name.Component.fromNumber(number)),
                data -> {
                  if (Arrays.equals(data.getContent().getImmutableArray(), segment(number))) {
                    received.incrementAndGet();
                  }
                });
          }
          return received.get() == sent.get();
        },
        producer,
        consumer);
    assertThat(received.get()).isPositive();
  }

  private byte[] segment(long number) {
    int start = (int) (number % SEGMENTS) * SEGMENT_BYTES;
    return Arrays.copyOfRange(file, start, start + SEGMENT_BYTES);
  }

  private void reloadAll(String strategy) {
    for (int place = 0; place < routers.size(); place++) {
      routers.get(place).reload(config(place, strategy));
    }
  }

  private String config(int place, String strategy) {
    String neighbours =
        IntStream.of(place - 1, place + 1)
            .filter(other -> other >= 0 && other < routers.size())
            .mapToObj(other -> '"' + routers.get(other).udpUri() + '"')
            .collect(joining(", "));
    String route =
        place == 2 ? "" : "{prefix: /line, via: \"" + routers.get(place + 1).udpUri() + "\"}";
    return """
        cache: {capacity: %d, strategy: %s}
        neighbours: [%s]
        routes: [%s]
        """
        .formatted(CAPACITIES.get(place), strategy, neighbours, route);
  }

  private JsonNode strategyOf(int place) {
    return routers.get(place).ctl("strategies").findParent("stores");
  }

  private static long growth(JsonNode before, JsonNode after, String count) {
    return after.required(count).asLong() - before.required(count).asLong();
  }
}
