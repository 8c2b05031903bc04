package cairn.strategies.adaptive;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.bench.Endpoint;
import cairn.forwarder.bench.TestDomain;
import cairn.forwarder.caching.Domain;
import cairn.forwarder.core.plugin.loading.Catalogue;
import cairn.forwarder.network.Network;
import cairn.forwarder.network.NetworkBuilder;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.accounting.Counter;
import cairn.strategies.hashing.CacheMap;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AdaptiveTest {
  private static final Catalogue CATALOGUE = Catalogue.load(List.of());
  private static final Duration GAP = Duration.ofMillis(10);

  private final SplittableRandom random = new SplittableRandom(1);

  private static TestDomain domain(Network network, String strategy) {
    TestDomain domain =
        new TestDomain(network, CATALOGUE.eviction("lru"), CATALOGUE.strategy(strategy), 1);
    domain.setContent(interest -> new DataBuilder(interest.name()).content(new byte[500]).build());
    return domain;
  }

  /** Two edge routers under a core, with a cache off to the side and a far origin. */
  private static Network fork(int capacity) {
    return new NetworkBuilder()
        .router("core", capacity)
        .router("west", capacity)
        .router("east", capacity)
        .router("side", capacity)
        .router("out", 0)
        .link("core", "west", Duration.ofMillis(2), 1)
        .link("core", "east", Duration.ofMillis(2), 1)
        .link("core", "side", Duration.ofMillis(2), 1)
        .link("core", "out", Duration.ofMillis(2), 1)
        .origin(Name.of("/o"), "out", Duration.ofMillis(30))
        .build();
  }

  /** Asks at the two edges in turn, sees that all is answered, and returns the origin's share. */
  private static double play(TestDomain domain, int requests, IntFunction<String> names) {
    List<Endpoint> consumers = List.of(domain.attach("west"), domain.attach("east"));
    int before = domain.originFetches();
    Set<String> asked = new HashSet<>();
    for (int i = 0; i < requests; i++) {
      String name = names.apply(i);
      asked.add(i % 2 + name);
      consumers.get(i % 2).ask(name);
      domain.advance(GAP);
    }
    domain.advance(Duration.ofMillis(200));
    Set<String> answered = new HashSet<>();
    for (int i = 0; i < consumers.size(); i++) {
      for (String name : consumers.get(i).data()) {
        answered.add(i + name);
      }
      assertThat(consumers.get(i).nacks()).isEmpty();
    }
    assertThat(answered.equals(asked)).as("every name was answered").isTrue();
    assertThat(domain.total(Counter.STRATEGY_ERRORS) + domain.total(Counter.MESSAGES_REFUSED))
        .isZero();
    return (double) (domain.originFetches() - before) / requests;
  }

  /** Half of the requests are for thirty names, and the others are never repeated. */
  private IntFunction<String> warmAmongNoise(String group) {
    return i -> "/o/" + (random.nextBoolean() ? group + random.nextInt(30) : random.nextLong());
  }

  @Test
  void poolsTheCachesAndKeepsNoiseOut() {
    TestDomain domain = domain(fork(10), "adaptive");
    play(domain, 3000, warmAmongNoise("a"));

    assertThat(play(domain, 2000, warmAmongNoise("a"))).isLessThan(0.54);
    assertThat(domain.routers().get(3).store().size()).as("the cache off every path").isPositive();
  }

  @Test
  void putsWhatOneEdgeWantsThereAndWhatBothWantAtBoth() {
    TestDomain domain = domain(fork(2), "adaptive");
    play(domain, 3000, i -> "/o/" + (random.nextBoolean() ? "both" : i % 2 == 0 ? "w" : "e"));

    assertThat(domain.holders("/o/both")).contains("west", "east");
    assertThat(domain.holders("/o/w")).contains("west").doesNotContain("east");
    assertThat(domain.holders("/o/e")).contains("east").doesNotContain("west");
  }

  @Test
  void followsASuddenChangeInPopularity() {
    TestDomain domain = domain(fork(10), "adaptive");
    play(domain, 4000, warmAmongNoise("a"));
    play(domain, 4000, warmAmongNoise("b"));

    assertThat(play(domain, 2000, warmAmongNoise("b"))).isLessThan(0.56);
  }

  @Test
  void absorbsAFlashCrowdWithinARound() {
    TestDomain domain = domain(fork(10), "adaptive");
    play(domain, 3000, warmAmongNoise("a"));
    List<Endpoint> crowd = List.of(domain.attach("west"), domain.attach("east"));
    int before = domain.originFetches();
    for (int i = 0; i < 12; i++) {
      crowd.get(i % 2).ask("/o/news");
      domain.advance(Duration.ofMillis(80));
    }

    assertThat(domain.originFetches() - before).isLessThanOrEqualTo(2);
  }

  @ParameterizedTest
  @CsvSource({"nothing, true", "surges, false"})
  void copiesASurgingNameToItsEdgesBeforeTheNextPlan(String without, boolean isAtBothEdges) {
    TestDomain domain = domain(fork(30), "{name: adaptive, without: " + without + "}");
    domain.advance(Duration.ofSeconds(100));
    for (String edge : List.of("west", "west", "east", "east")) {
      assertThat(domain.fetch(edge, "/o/news")).isTrue();
    }

    assertThat(domain.holders("/o/news").containsAll(List.of("west", "east")))
        .isEqualTo(isAtBothEdges);
  }

  @Test
  void aScanEvictsNoPlannedCopy() {
    TestDomain domain = domain(fork(25), "adaptive");
    play(domain, 4000, i -> "/o/loop" + i % 61);
    assertThat(domain.counted("left-to-plan")).isGreaterThan(3000);
    play(domain, 500, i -> "/o/once" + i);

    assertThat(play(domain, 122, i -> "/o/loop" + i % 61)).isZero();
  }

  /** Either the window or the path caches are enough. */
  @ParameterizedTest
  @ValueSource(strings = {"nothing", "newcomers", "surges"})
  void fetchesShortLivedNamesAboutOnce(String without) {
    IntFunction<String> passing = i -> "/o/" + (i / 10 - random.nextInt(20));
    TestDomain domain = domain(fork(100), "{name: adaptive, without: " + without + "}");
    play(domain, 3000, passing);

    assertThat(play(domain, 2000, i -> passing.apply(i + 3000))).isLessThan(0.15);
  }

  /** A new chunk appears every 20 requests, and viewers are up to three chunks behind. */
  private IntFunction<String> live(String channel) {
    return i -> "/o/live/" + channel + (i / 20 - random.nextInt(4));
  }

  @Test
  void leavesLiveChunksToThePathAndPlansTheWebObjectsBesideThem() {
    TestDomain domain = domain(fork(100), "adaptive");
    IntFunction<String> chunks = live("a");
    IntFunction<String> both = i -> i % 4 < 2 ? chunks.apply(i) : "/o/web/" + random.nextInt(600);
    play(domain, 4000, both);
    long onPath = domain.counted("left-to-path");
    play(domain, 2000, i -> both.apply(i + 4000));

    assertThat(domain.counted("left-to-path") - onPath).isBetween(800L, 1000L);
    assertThat(domain.holders("/o/live/a297")).contains("west", "east");
  }

  @Test
  void givesThePlansRoomToLiveChunksAndTakesItBack() {
    TestDomain domain = domain(fork(10), "adaptive");
    play(domain, 3000, warmAmongNoise("a"));
    play(domain, 3000, live("a"));
    TestDomain lce = domain(fork(10), "lce");

    assertThat(play(domain, 2000, live("b"))).isLessThan(1.05 * play(lce, 2000, live("b")));
    assertThat(domain.holders("/o/live/b97")).contains("west", "east");

    play(domain, 4000, warmAmongNoise("b"));
    assertThat(play(domain, 2000, warmAmongNoise("b"))).isLessThan(0.56);
  }

  @Test
  void plansLessOftenWhenDemandIsSteady() {
    List<Long> plans = new ArrayList<>();
    for (int drift : List.of(0, 1)) {
      TestDomain domain = domain(fork(25), "{name: adaptive, control-share: 1}");
      play(
          domain,
          20_000,
          i -> "/o/" + (drift * (i / 500) * 1000 + random.nextInt(1 + random.nextInt(500))));
      plans.add(domain.counted("plans"));
    }

    assertThat(plans.get(0)).isLessThan(plans.get(1) * 3 / 4);
  }

  @Test
  void leavesANewcomerOnceOnItsWayAndFindsItFromElsewhere() {
    TestDomain domain = domain(fork(30), "{name: adaptive, without: surges}");
    for (int i = 0; i < 20; i++) {
      assertThat(domain.fetch("west", "/o/" + i)).isTrue();
      assertThat(domain.holders("/o/" + i)).hasSize(1).isSubsetOf("west", "core");
      assertThat(domain.fetch("east", "/o/" + i)).isTrue();
    }

    assertThat(domain.originFetches()).isEqualTo(20);
  }

  @Test
  void hashesNewcomersWhenTheStoresHoldMoreThanAnEgressRemembers() {
    TestDomain domain = domain(fork(100_000), "adaptive");
    play(domain, 5000, i -> "/o/" + i);
    domain.advance(Duration.ofMinutes(2));
    Domain view = domain.router("west").member().orElseThrow().viewFor(0);
    CacheMap byHash = new CacheMap(view, CacheMap.Mapping.RENDEZVOUS);
    List<Name> offTheWay =
        IntStream.range(0, 40)
            .mapToObj(i -> Name.of("/o/new" + i))
            .filter(name -> byHash.cacheOf(name) == domain.network().indexOf("side"))
            .toList();

    assertThat(offTheWay).isNotEmpty();
    for (Name name : offTheWay) {
      assertThat(domain.fetch("west", name.toString())).isTrue();
      assertThat(domain.holders(name.toString())).containsExactlyInAnyOrder("west", "side");
    }
  }

  /** Asks for an object's segments a millisecond apart, and returns the origin's fetches. */
  private static int download(TestDomain domain, Endpoint consumer, String object, int segments) {
    int before = domain.originFetches();
    for (int segment = 0; segment < segments; segment++) {
      consumer.ask(object + "/seg=" + segment);
      domain.advance(Duration.ofMillis(1));
    }
    domain.advance(Duration.ofMillis(200));
    return domain.originFetches() - before;
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void servesANewFileFromFullStoresByItsThirdFetch(int timesEachOldFileWasFetched) {
    TestDomain domain = domain(fork(200), "adaptive");
    Endpoint west = domain.attach("west");
    for (int i = 0; i < 12 * timesEachOldFileWasFetched; i++) {
      download(domain, west, "/o/old" + i % 12, 100);
    }
    download(domain, west, "/o/new", 100);
    download(domain, west, "/o/new", 100);

    assertThat(download(domain, west, "/o/new", 100)).isLessThan(5);
  }

  @ParameterizedTest
  @CsvSource({"nothing, 30", "prefetching, 1"})
  void prefetchesAsFarAsDownloadsGo(String without, int fetched) {
    TestDomain domain = domain(fork(400), "{name: adaptive, without: " + without + "}");
    Endpoint west = domain.attach("west");
    for (int i = 0; i < 20; i++) {
      assertThat(download(domain, west, "/o/" + i, 30)).isEqualTo(30);
    }

    assertThat(download(domain, west, "/o/next", 1)).isEqualTo(fetched);
  }

  @Test
  void doesNotPrefetchForConsumersThatOftenGiveUp() {
    TestDomain domain = domain(fork(400), "adaptive");
    Endpoint west = domain.attach("west");
    for (int i = 0; i < 40; i++) {
      int segments = i % 2 == 0 ? 1 : 30;
      assertThat(download(domain, west, "/o/" + i, segments)).isEqualTo(segments);
    }
  }

  @Test
  void keepsStoringNewcomersWhenItCannotAffordRounds() {
    TestDomain domain = domain(fork(30), "{name: adaptive, control-share: 0.001}");
    play(domain, 3000, i -> "/o/" + (i / 10 - random.nextInt(20)));

    assertThat(play(domain, 2000, i -> "/o/" + (300 + i / 10 - random.nextInt(20))))
        .isLessThan(0.2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"fork", "side"})
  void deliversAndRecoversWhenTheCoordinatorOrACacheDiesAndReturns(String killed) {
    Network ring =
        new NetworkBuilder()
            .router("fork", 20)
            .router("west", 20)
            .router("east", 20)
            .router("side", 20)
            .router("out", 0)
            .link("fork", "west", GAP.dividedBy(5), 1)
            .link("fork", "east", GAP.dividedBy(5), 1)
            .link("side", "west", GAP.dividedBy(5), 1)
            .link("side", "east", GAP.dividedBy(5), 1)
            .link("out", "fork", GAP.dividedBy(5), 1)
            .link("out", "side", GAP.dividedBy(5), 1)
            .origin(Name.of("/o"), "out", Duration.ofMillis(30))
            .build();
    TestDomain domain = domain(ring, "adaptive");
    play(domain, 4000, warmAmongNoise("a"));

    domain.kill(killed);
    domain.advance(Duration.ofSeconds(3));
    play(domain, 3000, warmAmongNoise("a"));
    assertThat(play(domain, 2000, warmAmongNoise("a"))).isLessThan(0.55);

    domain.start(killed);
    domain.advance(Duration.ofSeconds(3));
    play(domain, 3000, warmAmongNoise("a"));
    assertThat(play(domain, 2000, warmAmongNoise("a"))).isLessThan(0.55);
  }

  @Test
  void usesStoresLargerThanThePlanManages() {
    TestDomain domain = domain(fork(100_000), "adaptive");
    domain.advance(Duration.ofSeconds(1));
    play(domain, 2000, i -> "/o/" + i);

    assertThat(play(domain, 2000, i -> "/o/" + (1999 - i))).isZero();
  }

  @Test
  void aLoneRouterStoresWhatLceDoes() {
    List<Long> hits = new ArrayList<>();
    for (String strategy : List.of("lce", "adaptive")) {
      TestDomain domain = domain(TestDomain.line(10), strategy);

      SplittableRandom same = new SplittableRandom(2);
      for (int i = 0; i < 500; i++) {
        assertThat(domain.fetch("r0", "/o/" + same.nextInt(1 + same.nextInt(50)))).isTrue();
      }
      hits.add(domain.total(Counter.HITS));
    }

    assertThat(hits.get(1)).isPositive().isEqualTo(hits.get(0));
  }
}
