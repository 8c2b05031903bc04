package cairn.integration;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.util.accounting.Counter;
import cairn.tools.Cairn;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.collect.Maps;
import com.google.common.collect.Streams;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.named_data.jndn.Interest;
import net.named_data.jndn.Name;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Four {@code cairn run} processes that share nothing but UDP, held against what {@code cairn plan}
 * says.
 */
@Timeout(600)
class CoordinatedDaemonsIT {
  private static final List<String> LEAVES = List.of("a", "b");
  private static final List<Integer> RATES = List.of(16, 8, 3, 1);

  @TempDir Path folder;
  private final Map<String, RouterProcess> routers = new LinkedHashMap<>();
  private final Map<String, JndnClient> clients = new LinkedHashMap<>();

  @AfterEach
  void stop() {
    clients.values().forEach(JndnClient::close);
    routers.values().forEach(RouterProcess::close);
  }

  @ParameterizedTest
  @ValueSource(strings = {"asymp-opt", "dicc"})
  void settlesFollowsAChangeAndSurvivesAKilledRouter(String strategy) throws Exception {
    start(strategy);
    requestUntilAsPlanned(strategy, "old");
    requestUntilAsPlanned(strategy, "new");

    // It is the leaves' parent, and as the first in the file also the coordinator.
    routers.remove("mid").close();
    for (RouterProcess router : routers.values()) {
      Await.until(
          "the death is noticed",
          () -> router.ctl("neighbours").findValuesAsText("state").contains("down"));
    }
    requestUntilAsPlanned(strategy, "new");
    for (RouterProcess router : routers.values()) {
      assertThat(router.count(Counter.STRATEGY_ERRORS) + router.count(Counter.BAD_SIGNATURE))
          .isZero();
    }
  }

  private void start(String strategy) throws Exception {
    Stream.of("mid", "gate", "a", "b")
        .forEach(name -> routers.put(name, new RouterProcess(folder, name)));
    Files.writeString(folder.resolve("network.yaml"), network());
    cairn("key", folder.resolve("domain.key").toString());
    routers.forEach(
        (name, router) ->
            router
                .configure(
                    """
        network: network.yaml
        router: %s
        key: domain.key
        cache: {strategy: {name: %s, period: 400ms, half-life: 4}}"""
                        .formatted(name, strategy))
                .launch());
    routers.values().forEach(RouterProcess::awaitReady);
    for (RouterProcess router : routers.values()) {
      Await.until(
          "its links are up",
          () -> router.ctl("neighbours").findValuesAsText("state").stream().allMatch("up"::equals));
    }
    for (String name : List.of("gate", "a", "b")) {
      clients.put(name, new JndnClient(routers.get(name)));
    }
    JndnClient producer = clients.get("gate");
    producer.register("/o", name -> producer.publish(name, new byte[64], Duration.ofHours(1)));
  }

  /** The network of the routers that are alive. */
  private String network() {
    StringBuilder text = new StringBuilder("routers:\n");
    routers.forEach(
        (name, router) ->
            text.append(
                "  %s: {cache: %d, address: '%s'}\n"
                    .formatted(name, LEAVES.contains(name) ? 1 : 2, router.address())));
    text.append("origins: [{prefix: /o, at: gate, delay: 40ms}]\nlinks:\n");
    LEAVES.forEach(
        leaf -> text.append("  - {between: [%s, gate], delay: 15ms, weight: 3}\n".formatted(leaf)));
    if (routers.containsKey("mid")) {
      Stream.of("gate", "a", "b")
          .forEach(end -> text.append("  - {between: [mid, %s], delay: 5ms}\n".formatted(end)));
    }
    return text.toString();
  }

  /** Each leaf asks for names of its own; a request that is not answered fails the test. */
  private void requestUntilAsPlanned(String strategy, String catalogue) throws Exception {
    Map<String, Set<String>> planned = plan(strategy, catalogue);
    long deadline = System.nanoTime() + 2 * Await.PATIENCE.toNanos();
    Map<String, Set<String>> held = held();
    for (; !held.equals(planned) && System.nanoTime() < deadline; held = held()) {
      AtomicInteger waiting = new AtomicInteger();
      for (int turn = 0; turn < RATES.get(0); turn++) {
        for (String leaf : LEAVES) {
          for (int rank = 0; rank < RATES.size() && turn < RATES.get(rank); rank++) {
            waiting.incrementAndGet();
            Interest interest =
                new Interest(new Name(nameOf(catalogue, leaf, rank)))
                    .setCanBePrefix(false)
                    .setMustBeFresh(false);
            clients.get(leaf).ask(interest, data -> waiting.decrementAndGet());
          }
        }
        JndnClient.runUntil(() -> waiting.get() == 0, clients.values().toArray(JndnClient[]::new));
      }
    }
    assertThat(held).isEqualTo(planned);
  }

  private Map<String, Set<String>> plan(String algorithm, String catalogue) throws IOException {
    List<String> rows = new ArrayList<>(List.of("router,name,rate"));
    for (String leaf : LEAVES) {
      IntStream.range(0, RATES.size())
          .forEach(
              rank -> rows.add(leaf + "," + nameOf(catalogue, leaf, rank) + "," + RATES.get(rank)));
    }
    Files.write(folder.resolve("demand.csv"), rows);
    Files.writeString(folder.resolve("alive.yaml"), network());
    Path scenario =
        Files.writeString(
            folder.resolve("scenario.yaml"),
            "{network: alive.yaml, workload: {demand: demand.csv}}");
    JsonNode placement =
        new ObjectMapper()
            .readTree(cairn("plan", scenario.toString(), "--algorithm", algorithm, "--json"))
            .get("placement");
    return Maps.toMap(
        routers.keySet(),
        router ->
            Streams.stream(placement.get(router))
                .map(JsonNode::asText)
                .collect(Collectors.toSet()));
  }

  /** The names that {@code cairn ctl marks} lists as stored under an update mark. */
  private Map<String, Set<String>> held() {
    return Maps.toMap(
        routers.keySet(),
        router ->
            routers.get(router).ctl("marks").findParents("mark").stream()
                .filter(
                    mark ->
                        mark.get("mark").asText().equals("update")
                            && mark.get("stored").asBoolean())
                .map(mark -> mark.get("name").asText())
                .collect(Collectors.toSet()));
  }

  private static String nameOf(String catalogue, String leaf, int rank) {
    return "/o/" + catalogue + "/" + leaf + rank;
  }

  private static String cairn(String... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    assertThat(Cairn.run(new PrintWriter(out), new PrintWriter(err), arguments))
        .as(err::toString)
        .isZero();
    return out.toString();
  }
}
