package cairn.integration;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.domain.messaging.DomainKey;
import cairn.forwarder.util.accounting.Counter;
import cairn.tools.Cairn;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.util.concurrent.AtomicLongMap;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Four routers in a ring under mixed load and loss. Every ten seconds all reload another strategy,
 * and every minute one is killed. Its name keeps it out of the ordinary build; see CONTRIBUTING.md.
 */
class Soak {
  private static final int MINUTES = Integer.getInteger("soak.minutes", 20);
  private static final int RATE = Integer.getInteger("soak.rate", 100);
  private static final double LOSS = 0.01;
  private static final Duration STEP = Duration.ofSeconds(10);
  private static final long MIB = MemoryUse.MIB;
  private static final List<String> CACHING =
      List.of(
          "strategy: {name: hash-routing, scheme: multicast}, eviction: s3-fifo",
          "strategy: {name: asymp-opt, period: 2s}, eviction: lru",
          "strategy: {name: hash-routing, scheme: symmetric}, eviction: w-tinylfu",
          "strategy: {name: dicc, period: 2s}, eviction: lfu",
          "strategy: probcache, eviction: fifo",
          "strategy: lce, eviction: lru");

  /** The routers that are never killed, so that a leak has the whole run to show. */
  private static final List<Integer> SURVIVORS = List.of(0, 2);

  @TempDir Path folder;
  private final List<RouterProcess> routers = new ArrayList<>();
  private final ExecutorService applications =
      Executors.newCachedThreadPool(new ThreadFactoryBuilder().setDaemon(true).build());
  private final AtomicLongMap<String> totals = AtomicLongMap.create();
  private final ListMultimap<Integer, MemoryUse> memory = ArrayListMultimap.create();
  private volatile boolean asking = true;
  private volatile boolean serving = true;

  @AfterEach
  void stop() {
    asking = false;
    serving = false;
    routers.forEach(RouterProcess::close);
    applications.shutdown();
  }

  @Test
  void memoryStaysFlatAndNoDataIsWrong() throws Exception {
    assertThat(MINUTES).as("soak.minutes").isGreaterThanOrEqualTo(4);
    for (int i = 0; i < 4; i++) {
      routers.add(
          new RouterProcess(folder, "r" + i)
              .javaOptions(
                  "-Xmx256m -XX:+ExitOnOutOfMemoryError -Dio.netty.leakDetection.level=paranoid -Dio.netty.leakDetection.targetRecords=0"));
    }
    try (LossyLinks links = new LossyLinks(routers, LOSS)) {
      startRouters(links);
      List<Future<?>> consumers = startLoad();
      for (int minute = 1; minute <= MINUTES; minute++) {
        long answered = totals.get("satisfied");
        disturb(minute % 2 == 0 ? 1 : 3);
        for (int survivor : SURVIVORS) {
          memory.put(survivor, MemoryUse.of(routers.get(survivor)));
        }
        System.out.printf(
            "minute %d: %s; r0 %s; r2 %s%n",
            minute,
            new TreeMap<>(totals.asMap()),
            memory.get(0).get(minute - 1),
            memory.get(2).get(minute - 1));
        assertThat(totals.get("satisfied")).as("answers in this minute").isGreaterThan(answered);
        assertThat(totals.get("wrong")).as("wrong Data").isZero();
      }
      asking = false;
      for (Future<?> consumer : consumers) {
        consumer.get(2, TimeUnit.MINUTES);
      }
      System.out.printf(
          "end: %s; %d datagrams dropped on the links%n",
          new TreeMap<>(totals.asMap()), links.lost());
      assertThat(links.lost()).isPositive();
      assertSound();
    }
  }

  private void startRouters(LossyLinks links) throws IOException {
    Files.writeString(
        folder.resolve("net.yaml"),
        """
        routers:
          r0: {cache: 500, address: "%s"}
          r1: {cache: 500, address: "%s"}
          r2: {cache: 500, address: "%s"}
          r3: {cache: 500, address: "%s"}
        links:
          - {between: [r0, r1], delay: 1ms}
          - {between: [r1, r2], delay: 1ms}
          - {between: [r2, r3], delay: 1ms}
          - {between: [r3, r0], delay: 1ms}
        origins: [{prefix: /small, at: r2}, {prefix: /large, at: r2}, {prefix: /medium, at: r1}]
        """
            .formatted(routers.stream().map(links::addressOf).toArray()));
    Files.writeString(folder.resolve("domain.key"), DomainKey.generate().toText());
    for (int i = 0; i < routers.size(); i++) {
      routers.get(i).configure(config(i, 0)).launch();
    }
    routers.forEach(RouterProcess::awaitReady);
  }

  /** The MTU makes the large Data travel in fragments. */
  private static String config(int router, int step) {
    return "network: net.yaml\nrouter: r%d\nkey: domain.key\nfaces: {mtu: 3000}\ncache: {%s}"
        .formatted(router, CACHING.get(step));
  }

  private List<Future<?>> startLoad() {
    serve(2, "/small", 50);
    serve(2, "/large", 8000);
    serve(1, "/medium", 1024);
    return List.of(
        ask(routers.get(0).udpUri(), "/small", 50),
        ask(routers.get(0).tcpUri(), "/large", 8000),
        ask(routers.get(2).unixUri(), "/medium", 1024),
        ask(routers.get(3).tcpUri(), "/small", 50));
  }

  private void serve(int router, String prefix, int payload) {
    applications.execute(
        () -> {
          while (serving) {
            traffic(routers.get(router).unixUri(), "--serve", prefix, "--payload", payload);
          }
        });
  }

  private Future<?> ask(String router, String prefix, int payload) {
    return applications.submit(
        () -> {
          for (int batch = 0; asking; batch++) {
            // Popular names alternate with names that have never been asked for.
            String out =
                traffic(
                    router,
                    "--ask",
                    batch % 3 == 2 ? prefix + "/" + batch : prefix,
                    "--payload",
                    payload,
                    "--objects",
                    20_000 + batch,
                    "--rate",
                    RATE,
                    "--requests",
                    10 * RATE,
                    "--json");
            JsonNode counts = new ObjectMapper().readTree(out);
            Stream.of("requests", "satisfied", "nacked", "lost", "wrong")
                .forEach(key -> totals.addAndGet(key, counts.path(key).asLong()));
          }
          return null;
        });
  }

  /** Prints nothing if its router is down, or dies meanwhile. */
  private static String traffic(String router, Object... options) {
    StringWriter out = new StringWriter();
    String[] line =
        Stream.concat(Stream.of("traffic", "--router", router), Stream.of(options))
            .map(Object::toString)
            .toArray(String[]::new);
    if (Cairn.run(new PrintWriter(out), new PrintWriter(Writer.nullWriter()), line) != 0) {
      Uninterruptibles.sleepUninterruptibly(Duration.ofSeconds(1));
    }
    return out.toString();
  }

  /** One minute, in which the victim is dead for a step. */
  private void disturb(int victim) {
    Instant start = Instant.now();
    for (int step = 0; step < CACHING.size(); step++) {
      if (step == 3) {
        routers.get(victim).launch().awaitReady();
      }
      for (int i = 0; i < routers.size(); i++) {
        routers.get(i).reload(config(i, step));
      }
      if (step == 2) {
        assertSound(routers.get(victim));
        routers.get(victim).close();
        totals.incrementAndGet("kills");
      }
      totals.addAndGet("reloads", routers.size());
      Uninterruptibles.sleepUninterruptibly(
          Duration.between(Instant.now(), start.plus(STEP.multipliedBy(step + 1))));
    }
  }

  private void assertSound() {
    for (RouterProcess router : routers) {
      Await.until(
          "only this question is pending", () -> router.ctl("status").get("pending").asInt() <= 1);
      Await.until(
          "both neighbours are up",
          () -> router.ctl("neighbours").findValuesAsText("state").equals(List.of("up", "up")));
      assertSound(router);
    }
    assertThat(totals.get("wrong")).as("wrong Data").isZero();
    assertThat(totals.get("satisfied"))
        .as("answers")
        .isGreaterThan(totals.get("requests") * 7 / 10);
    for (int survivor : SURVIVORS) {
      assertFlat(memory.get(survivor), MemoryUse::liveHeap, 2 * MIB);
      assertFlat(memory.get(survivor), MemoryUse::direct, 4 * MIB);
      assertFlat(memory.get(survivor), MemoryUse::resident, 16 * MIB);
    }
  }

  /** Netty reports a buffer that was collected without being released as a LEAK. */
  private static void assertSound(RouterProcess router) {
    assertThat(router.log()).doesNotContain("LEAK", "Exception", "Error");
    assertThat(
            router.count(Counter.STRATEGY_ERRORS)
                + router.count(Counter.MALFORMED)
                + router.count(Counter.BAD_SIGNATURE))
        .as(router::log)
        .isZero();
  }

  /** The peak of the last quarter against that of the first half. */
  private static void assertFlat(
      List<MemoryUse> samples, ToLongFunction<MemoryUse> kind, long margin) {
    long early = samples.stream().limit(MINUTES / 2).mapToLong(kind).max().orElseThrow();
    long late = samples.stream().skip(MINUTES * 3L / 4).mapToLong(kind).max().orElseThrow();
    assertThat(late).as("%s", samples).isLessThan(early + margin);
  }
}
