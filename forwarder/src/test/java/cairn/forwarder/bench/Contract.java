package cairn.forwarder.bench;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.caching.EvictionType;
import cairn.forwarder.core.plugin.loading.ForwardingSpec;
import cairn.forwarder.core.plugin.loading.StrategySpec;
import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.router.CacheSettings;
import cairn.forwarder.router.Router;
import cairn.forwarder.util.accounting.Counter;
import com.google.common.primitives.Longs;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** What routers owe their users, whichever plug-ins they run. */
record Contract(StrategySpec strategy, EvictionType eviction, ForwardingSpec forwarding) {
  static final Contract PLAIN =
      new Contract(Plugins.STORE_ALL, Plugins.LRU, ForwardingSpec.BEST_ROUTE);

  private static final Duration GAP = Duration.ofMillis(150);
  private static final Duration FRESHNESS = Duration.ofSeconds(1);

  /** The origin takes 40 ms to answer, and the Data then crosses links of at most 5 ms. */
  private static final Duration LONGEST_WAY = Duration.ofMillis(150);

  private static final Network NETWORK =
      TestDomain.random(new Random(3), 8, router -> router % 4 == 1 ? 0 : 3 + router);

  void answersEveryRequestOnceAndRepeatsItselfFromASeed() {
    TestDomain first = domainOf(NETWORK);
    TestDomain second = domainOf(NETWORK);
    play(first, 400, step -> {});
    play(second, 400, step -> {});
    assertThat(second.originFetches()).isEqualTo(first.originFetches());
    for (int object = 0; object < 60; object++) {
      assertThat(second.holders(nameOf(object))).isEqualTo(first.holders(nameOf(object)));
    }
  }

  void answersAnInterestForAPrefix() {
    TestDomain domain = domainOf(NETWORK);
    Data data = new DataBuilder(Name.of("/o0/file/v=1/seg=0")).build();
    domain.setContent(interest -> data);
    for (String router : NETWORK.names()) {
      Endpoint consumer = domain.attach(router);
      consumer.ask(new InterestBuilder(Name.of("/o0/file")).canBePrefix(true));
      domain.advance(Duration.ofSeconds(1));
      assertThat(consumer.data()).containsExactly(data.name().toString());
    }
    assertSound(domain.routers());
  }

  void deliversObjectsInSegmentsOfManySizes() {
    TestDomain domain = domainOf(NETWORK);
    domain.setContent(
        interest ->
            new DataBuilder(interest.name())
                .content(new byte[(int) (interest.name().crc32() % 4000)])
                .finalSegment(4)
                .build());
    Random random = new Random(7);
    for (int download = 0; download < 30; download++) {
      String router = NETWORK.name(random.nextInt(NETWORK.size()));
      String object = nameOf(random.nextInt(6)) + "/v=1/seg=";
      for (int segment = 0; segment <= 4; segment++) {
        assertThat(domain.fetch(router, object + segment)).as(object + segment).isTrue();
      }
    }
    assertSound(domain.routers());
  }

  /**
   * Content changes all the time, and each Data says when it was made. In the first mesh all
   * requests are MustBeFresh, and the origin stands for an NFD with a store, which answers any
   * other Interest with an old copy. In the second, plain requests move stale copies about.
   */
  void neverServesStaleDataAsFresh() {
    pollChangingContent(11, /* isAllFresh= */ true);
    pollChangingContent(12, /* isAllFresh= */ false);
  }

  private void pollChangingContent(long seed, boolean isAllFresh) {
    Random random = new Random(seed);
    Network mesh = TestDomain.random(random, 6, router -> router == 0 ? 0 : 12);
    TestDomain domain = domainOf(mesh);
    domain.setContent(
        interest -> {
          long age = isAllFresh && !interest.mustBeFresh() ? Duration.ofHours(1).toNanos() : 0;
          return new DataBuilder(interest.name())
              .content(Longs.toByteArray(domain.clock().now() - age))
              .freshnessMillis(FRESHNESS.toMillis())
              .finalSegment(2)
              .build();
        });
    List<Endpoint> wantingFresh = new ArrayList<>();
    for (int download = 0; download < 80; download++) {
      Name object = Name.of(nameOf(random.nextInt(3)));
      List<String> routers =
          random.ints(2, 0, mesh.size()).mapToObj(mesh::name).limit(isAllFresh ? 1 : 2).toList();
      for (int segment = 0; segment <= 2; segment++) {
        InterestBuilder interest = new InterestBuilder(object.withSegment(segment));
        routers.stream().skip(1).forEach(router -> domain.attach(router).ask(interest));
        wantingFresh.add(domain.attach(routers.get(0)).ask(interest.mustBeFresh(true)));
        domain.advance(Duration.ofMillis(random.nextInt(150)));
      }
    }
    domain.advance(Duration.ofSeconds(5));
    for (Endpoint consumer : wantingFresh) {
      assertThat(consumer.data()).hasSize(1);
      long madeAt = Longs.fromByteArray(((Data) consumer.last().packet()).content());
      assertThat(Duration.ofNanos(consumer.last().at() - madeAt))
          .as("the age of %s", consumer.data())
          .isLessThan(FRESHNESS.plus(LONGEST_WAY));
    }
    assertSound(domain.routers());
  }

  void losesNothingWhileRoutersSwapOneByOne() {
    TestDomain domain = new TestDomain(NETWORK);
    play(
        domain,
        320,
        step -> {
          if (step % 10 == 0 && step / 80 % 3 == 0) {
            Router router = domain.routers().get(step / 10 % NETWORK.size());
            (step < 80 ? this : PLAIN).installOn(router);
          }
        });
  }

  void carriesOnWithoutTheFirstRouter() {
    Network line = TestDomain.line(5, 5, 5, 5);
    TestDomain domain = domainOf(line);
    IntStream.range(0, 150).forEach(i -> domain.fetch("r" + i % 4, "/o/" + i % 15));
    domain.kill("r0");
    domain.advance(Duration.ofSeconds(10));
    for (int i = 0; i < 150; i++) {
      assertThat(domain.fetch("r" + (1 + i % 3), "/o/" + i % 20)).as("request %d", i).isTrue();
    }
    assertSound(domain.routers().subList(1, 4));
  }

  void worksWithoutANetworkFile() {
    TestDomain domain = new TestDomain(TestDomain.line(5));
    Router router = domain.router("r0");
    router.configure(router.cache(), null);
    installOn(router);
    for (int i = 0; i < 200; i++) {
      assertThat(domain.fetch("r0", "/o/" + i % 8)).isTrue();
    }
    assertSound(List.of(router));
  }

  /** Sends skewed requests, three at once so that they meet, and expects one answer to each. */
  private static void play(TestDomain domain, int steps, IntConsumer each) {
    Random random = new Random(7);
    Map<Endpoint, String> asked = new LinkedHashMap<>();
    for (int step = 0; step < steps; step++) {
      for (int i = 0; i < 3; i++) {
        String name = nameOf((int) Math.pow(60, random.nextDouble()));
        asked.put(domain.attach(NETWORK.name(random.nextInt(NETWORK.size()))).ask(name), name);
        domain.advance(Duration.ofMillis(2));
      }
      each.accept(step);
      domain.advance(GAP);
    }
    domain.advance(Duration.ofSeconds(5));
    asked.forEach((consumer, name) -> assertThat(consumer.data()).containsExactly(name));
    assertSound(domain.routers());
  }

  private static void assertSound(List<Router> routers) {
    for (Router router : routers) {
      assertThat(router.store().size()).isLessThanOrEqualTo(router.cache().capacity());
      assertThat(router.counters().get(Counter.STRATEGY_ERRORS))
          .as("calls in which the plug-in threw, or broke its interface's rules")
          .isZero();
    }
  }

  private static String nameOf(int object) {
    return "/o" + object % 2 + "/" + object;
  }

  private TestDomain domainOf(Network network) {
    return new TestDomain(network, eviction, strategy, 1).forwardBy(forwarding);
  }

  private void installOn(Router router) {
    router.configure(CacheSettings.of(router.cache().capacity(), eviction, strategy));
    router.forwardingRules().choose(Name.ROOT, forwarding);
  }
}
