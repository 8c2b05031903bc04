package cairn.strategies.hashing;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.bench.Endpoint;
import cairn.forwarder.bench.TestDomain;
import cairn.forwarder.caching.Domain;
import cairn.forwarder.core.plugin.loading.Catalogue;
import cairn.forwarder.network.Network;
import cairn.forwarder.network.NetworkBuilder;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.input.Words;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class HashRoutingTest {
  private static final Catalogue CATALOGUE = Catalogue.load(List.of());

  private static TestDomain domain(Network network, String parameters, long seed) {
    return new TestDomain(
        network,
        CATALOGUE.eviction("lru"),
        CATALOGUE.strategy("{name: hash-routing, " + parameters + "}"),
        seed);
  }

  private static int cacheOf(TestDomain domain, int router, Name name) {
    Domain view = domain.routers().get(router).member().orElseThrow().viewFor(0);
    return new CacheMap(view, CacheMap.Mapping.RENDEZVOUS).cacheOf(name);
  }

  /**
   * The routers where a name leaves the domain, is cached and is asked for, as a pattern of
   * equalities.
   */
  private static String roles(int ingress, int cache, int egress) {
    return (ingress == cache) + " " + (cache == egress) + " " + (ingress == egress);
  }

  @ParameterizedTest
  @EnumSource(Scheme.class)
  void everyRequestInACrowdIsAnsweredAndLeavesNothingBehind(Scheme scheme) {
    Set<String> rolesSeen = new HashSet<>();
    for (int seed = 0; seed < 25; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      Network network =
          TestDomain.random(
              random, 1 + random.nextInt(10), router -> router == 0 ? 2 : random.nextInt(4));
      TestDomain domain = domain(network, "scheme: " + Words.of(scheme), seed);
      List<Name> names =
          IntStream.range(0, 24).mapToObj(i -> Name.of("/o" + i % 2 + "/" + i)).toList();
      Map<Endpoint, Name> asked = new LinkedHashMap<>();
      for (int i = 0; i < 400; i++) {
        Name name = names.get(random.nextInt(names.size()));
        int ingress = i % network.size();
        asked.put(domain.attach(network.name(ingress)).ask(name.toString()), name);
        rolesSeen.add(
            roles(ingress, cacheOf(domain, ingress, name), network.originOf(name).router()));
        domain.advance(Duration.ofNanos(random.nextInt(2_000_000)));
      }
      domain.advance(Duration.ofMillis(500));

      asked.forEach(
          (consumer, name) -> assertThat(consumer.data()).containsExactly(name.toString()));
      for (Name name : names) {
        assertThat(domain.holders(name.toString()))
            .isSubsetOf(network.name(cacheOf(domain, 0, name)));
      }
      assertThat(domain.routers()).allMatch(router -> router.pit().size() == 0);
      assertThat(domain.total(Counter.STEERING_FALLBACKS) + domain.total(Counter.STRATEGY_ERRORS))
          .isZero();
      assertThat(
              domain.total(Counter.HITS)
                  + domain.total(Counter.AGGREGATED)
                  + domain.originFetches())
          .isEqualTo(400);
    }
    assertThat(rolesSeen).hasSize(5);
  }

  @ParameterizedTest
  @CsvSource({
    "symmetric,28,true",
    "asymmetric,26,false",
    "multicast,26,true",
    "hybrid-am,26,false",
    "hybrid-sm,26,true"
  })
  void dataReturnsByTheSchemesWay(String scheme, long millis, boolean stored) {
    Network network =
        new NetworkBuilder()
            .router("in", 0)
            .router("fork", 0)
            .router("cache", 5)
            .router("out", 0)
            .link("in", "fork", Duration.ofMillis(1), 1)
            .link("fork", "cache", Duration.ofMillis(1), 1)
            .link("fork", "out", Duration.ofMillis(1), 1)
            .origin(Name.of("/o"), "out", Duration.ofMillis(10))
            .build();
    TestDomain domain = domain(network, "scheme: " + scheme, 1);
    Endpoint consumer = domain.attach("in").ask("/o/a");
    domain.advance(Duration.ofSeconds(1));
    assertThat(consumer.received().get(0).at()).isEqualTo(millis * 1_000_000);
    assertThat(domain.holders("/o/a")).hasSize(stored ? 1 : 0);
  }

  @ParameterizedTest
  @EnumSource(Scheme.class)
  void aPrefixInterestIsAnsweredByLongerData(Scheme scheme) {
    TestDomain domain =
        domain(
            TestDomain.random(new SplittableRandom(3), 8, router -> 50),
            "scheme: " + Words.of(scheme),
            1);
    domain.setContent(
        interest ->
            new DataBuilder(
                    interest.name().appendNumber(Tlv.VERSION, 1).appendNumber(Tlv.SEGMENT, 0))
                .build());
    for (String router : domain.network().names()) {
      Endpoint consumer =
          domain
              .attach(router)
              .ask(new InterestBuilder(Name.of("/o0/" + router)).canBePrefix(true));
      domain.advance(Duration.ofMillis(200));
      String name = "/o0/" + router + "/v=1/seg=0";
      assertThat(consumer.data()).containsExactly(name);
      assertThat(domain.holders(name))
          .isSubsetOf(domain.network().name(cacheOf(domain, 0, Name.of(name))));
    }
    assertThat(domain.routers()).allMatch(router -> router.pit().size() == 0);
  }

  @Test
  void hashingByObjectKeepsItsSegmentsTogether() {
    for (String unit : List.of("object", "packet")) {
      TestDomain domain = domain(TestDomain.line(50, 50, 50, 50), "hash-by: " + unit, 1);
      Set<String> holders = new HashSet<>();
      for (int i = 0; i < 20; i++) {
        assertThat(domain.fetch("r0", "/o/film/v=1/seg=" + i)).isTrue();
        holders.addAll(domain.holders("/o/film/v=1/seg=" + i));
      }
      assertThat(holders).hasSize(unit.equals("object") ? 1 : 4);
    }
  }

  @Test
  void theEdgePartIsAnLruOfItsOwnSize() {
    TestDomain domain = domain(TestDomain.line(4, 400), "edge-share: 0.5", 1);
    List<String> names =
        IntStream.range(0, 20)
            .mapToObj(i -> "/o/" + i)
            .filter(name -> cacheOf(domain, 0, Name.of(name)) == 1)
            .toList();
    Stream.of(0, 1, 0, 2).forEach(i -> domain.fetch("r0", names.get(i)));
    assertThat(domain.holders(names.get(0))).containsExactly("r0", "r1");
    assertThat(domain.holders(names.get(1))).containsExactly("r1");
    assertThat(domain.holders(names.get(2))).containsExactly("r0", "r1");
  }

  @Test
  void rendezvousFollowsCapacityAndMovesOnlyAFailedCachesNames() {
    TestDomain domain = domain(TestDomain.line(100, 100, 300, 0), "mapping: rendezvous", 1);
    Domain view = domain.router("r3").member().orElseThrow().viewFor(0);
    CacheMap before = new CacheMap(view, CacheMap.Mapping.RENDEZVOUS);
    domain.kill("r0");
    domain.advance(Duration.ofSeconds(3));
    CacheMap after = new CacheMap(view, CacheMap.Mapping.RENDEZVOUS);
    List<Name> names = IntStream.range(0, 10_000).mapToObj(i -> Name.of("/o/" + i)).toList();
    assertThat(names.stream().filter(name -> before.cacheOf(name) == 2).count())
        .isBetween(5700L, 6300L);
    assertThat(names)
        .allMatch(
            name ->
                before.cacheOf(name) == 0
                    ? after.cacheOf(name) != 0
                    : after.cacheOf(name) == before.cacheOf(name));
  }

  @ParameterizedTest
  @EnumSource(Scheme.class)
  void requestsSteeredToADeadCacheAreStillAnswered(Scheme scheme) {
    TestDomain domain = domain(TestDomain.line(50, 50, 50), "scheme: " + Words.of(scheme), 1);
    domain.advance(Duration.ofSeconds(1));
    domain.kill("r0");
    Endpoint consumer = domain.attach("r1");
    IntStream.range(0, 30).forEach(i -> consumer.ask("/o/" + i));
    domain.advance(Duration.ofMillis(3100));
    assertThat(consumer.data()).hasSize(30);
    assertThat(domain.total(Counter.STEERING_FALLBACKS)).isPositive();
  }
}
