package cairn.forwarder.domain.steering;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.bench.Endpoint;
import cairn.forwarder.bench.Plugins;
import cairn.forwarder.bench.TestDomain;
import cairn.forwarder.caching.CachingStrategy;
import cairn.forwarder.caching.Delivery;
import cairn.forwarder.caching.Request;
import cairn.forwarder.caching.Route;
import cairn.forwarder.caching.StrategyContext;
import cairn.forwarder.core.link.LinkHeaders;
import cairn.forwarder.core.link.Steering;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.NackReason;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Packet;
import cairn.forwarder.packet.Scopes;
import cairn.forwarder.router.CacheSettings;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.accounting.Limit;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The line r0 - r1 - r2 - r3, with the origin beyond r3 and the consumer at r0. */
class SteeringTest {
  /** Where each router sends what it misses. */
  private final Map<Integer, Route> routes = new HashMap<>();

  private final List<Integer> asked = new ArrayList<>();
  private final TestDomain domain =
      new TestDomain(
          TestDomain.line(9, 9, 9, 9), Plugins.LRU, Plugins.strategy("set", this::strategy), 1);
  private final Endpoint consumer = domain.attach("r0");

  private CachingStrategy strategy(StrategyContext context) {
    int self = context.domain().orElseThrow().self();
    return new CachingStrategy() {
      @Override
      public Route onMiss(Request request) {
        asked.add(self);
        return routes.getOrDefault(self, Route.byFib());
      }

      @Override
      public boolean shouldStore(Delivery delivery) {
        return self != 0;
      }
    };
  }

  @BeforeEach
  void settle() {
    domain.advance(Duration.ofSeconds(1));
  }

  private void finish() {
    domain.advance(Duration.ofMillis(200));
    assertThat(domain.routers()).allMatch(router -> router.pit().size() == 0);
  }

  @Test
  void byTheFibEveryRouterOnTheWayIsAsked() {
    assertThat(domain.fetch("r0", "/o/a")).isTrue();
    assertThat(asked).containsExactly(0, 1, 2, 3);
  }

  @Test
  void onlyTheCacheSeesASteeredInterestAndItsData() {
    routes.put(0, Route.toCache(2));
    assertThat(domain.fetch("r0", "/o/a")).isTrue();
    assertThat(asked).containsExactly(0, 2);
    assertThat(domain.holders("/o/a")).containsExactly("r2");
    assertThat(domain.total(Counter.OUT_INTERESTS)).isEqualTo(3);
    assertThat(domain.total(Counter.OUT_DATA)).isEqualTo(3);
    assertThat(domain.fetch("r0", "/o/a")).isTrue();
    assertThat(domain.originFetches()).isOne();
  }

  @ParameterizedTest
  @CsvSource({"THROUGH_HERE, 1", "DIRECT, 0", "DIRECT_WITH_COPY, 1"})
  void aCacheThatMissesChoosesTheWayBack(Route.Return way, int copies) {
    routes.putAll(Map.of(0, Route.toCache(1), 1, Route.toOrigin(way)));
    consumer.ask("/o/a");
    finish();
    assertThat(consumer.data()).hasSize(1);
    assertThat(domain.holders("/o/a")).hasSize(copies).isSubsetOf("r1");
    assertThat(domain.total(Counter.OUT_INTERESTS)).isEqualTo(3);
  }

  @Test
  void aCacheMayAskOneMoreAndNoThird() {
    routes.putAll(Map.of(0, Route.toCache(2), 2, Route.toCache(1), 1, Route.toCache(3)));
    assertThat(domain.fetch("r0", "/o/a")).isTrue();
    assertThat(asked).containsExactly(0, 2, 1);
    assertThat(domain.holders("/o/a")).containsExactly("r1", "r2");
    assertThat(domain.total(Counter.STEERING_CUT_SHORT)).isOne();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, Route.MAX_STEPS})
  void aRequestThatIsSteeredInACircleEndsAfterItsSteps(int steps) {
    IntStream.range(0, 3).forEach(at -> routes.put(at, Route.toCache((at + 1) % 3, steps)));
    consumer.ask("/o/a");
    finish();
    assertThat(consumer.data()).hasSize(1);
    assertThat(asked).hasSize(1 + steps);
    assertThat(domain.originFetches()).isOne();
    assertThat(domain.total(Counter.STEERING_CUT_SHORT)).isOne();
    assertThat(domain.total(Counter.STEERING_FALLBACKS)).isZero();
  }

  @Test
  void aProducersNackComesBackThroughEveryStep() {
    IntStream.range(0, 3).forEach(at -> routes.put(at, Route.toCache((at + 1) % 3, 5)));
    Endpoint producer = domain.attach("r3").register("/o/x", 0);
    consumer.ask("/o/x");
    domain.advance(Duration.ofMillis(20));
    producer.nack(NackReason.CONGESTION);
    finish();
    assertThat(consumer.nacks()).containsExactly(NackReason.CONGESTION);
  }

  @Test
  void aSearchedStoreDoesNotForwardAMiss() {
    routes.put(0, Route.toOrigin(Route.Return.THROUGH_HERE).afterSearching(0, 1, 2, 2, 99));
    routes.put(1, Route.toCache(2).afterSearching(3));
    consumer.ask("/o/a");
    finish();
    assertThat(asked).containsExactly(0, 1, 2);
    assertThat(domain.holders("/o/a")).isEmpty();
    assertThat(domain.originFetches()).isOne();
    assertThat(consumer.last().at() - Duration.ofSeconds(1).toNanos())
        .as("4 ms for the search and 26 for the fetch")
        .isEqualTo(Duration.ofMillis(30).toNanos());
  }

  @Test
  void theFirstStoreThatHasTheDataAnswersASearch() {
    domain.fetch("r2", "/o/a");
    routes.put(0, Route.byFib().afterSearching(1, 2, 3));
    consumer.ask("/o/a");
    finish();
    assertThat(consumer.data()).hasSize(1);
    assertThat(domain.originFetches()).isOne();
    assertThat(domain.total(Counter.UNSOLICITED_NACKS)).isZero();
    assertThat(domain.total(Counter.SEARCH_TIMEOUTS)).isZero();
  }

  @Test
  void requestsJoinASearchAndCountAsAggregatedOnce() {
    routes.put(0, Route.toCache(3).afterSearching(2).afterSearching(1));
    Endpoint second = domain.attach("r0");
    consumer.ask("/o/a");
    second.ask("/o/a");
    finish();
    assertThat(List.of(consumer, second)).allMatch(each -> each.data().size() == 1);
    assertThat(asked).containsExactly(0, 0, 1, 2, 3);
    assertThat(domain.total(Counter.AGGREGATED)).isOne();
  }

  @Test
  void aSearchThatGetsNoAnswerCostsNoDelivery() {
    routes.put(2, Route.byFib().afterSearching(0, 1));
    domain.kill("r0");
    assertThat(domain.fetch("r2", "/o/a")).isTrue();
    assertThat(domain.total(Counter.SEARCH_TIMEOUTS)).isOne();
  }

  @Test
  void aSearchEndsWhenItsRouterLeavesTheDomain() {
    routes.put(3, Route.toCache(1).afterSearching(0));
    Endpoint near = domain.attach("r3").ask("/o/a");
    domain.router("r3").configure(CacheSettings.of(9, Plugins.LRU, Plugins.STORE_ALL), null);
    finish();
    assertThat(near.data()).hasSize(1);
  }

  @Test
  void aSearchDoesNotUseUpTheHopLimit() {
    routes.put(3, Route.byFib().afterSearching(0));
    Endpoint near = domain.attach("r3").ask(new InterestBuilder(Name.of("/o/a")).hopLimit(2));
    finish();
    assertThat(near.data()).hasSize(1);
    assertThat(domain.total(Counter.SEARCH_TIMEOUTS)).isZero();
  }

  @Test
  void oneRouterCanBeIngressAndEgressOfARequest() {
    routes.put(3, Route.toCache(1));
    assertThat(domain.fetch("r3", "/o/a")).isTrue();
    assertThat(asked).containsExactly(3, 1);
    assertThat(domain.total(Counter.LOOPED)).isZero();
  }

  @Test
  void requestsJoinAtTheIngressAndAtTheCache() {
    routes.putAll(Map.of(0, Route.toCache(2), 1, Route.toCache(2)));
    List<Endpoint> all = List.of(consumer, domain.attach("r0"), domain.attach("r1"));
    all.forEach(each -> each.ask("/o/a"));
    finish();
    assertThat(all).allMatch(each -> each.data().size() == 1);
    assertThat(domain.originFetches()).isOne();
    assertThat(domain.total(Counter.AGGREGATED)).isEqualTo(2);
  }

  @Test
  void anInterestWithAHintIsNotSteered() {
    routes.put(0, Route.toCache(2));
    consumer.ask(new InterestBuilder(Name.of("/o/a")).forwardingHint(List.of(Name.of("/o"))));
    finish();
    assertThat(asked).containsExactly(0, 1, 2, 3);
  }

  @Test
  void everyRouterOfADetourCountsAHop() {
    routes.put(0, Route.toOrigin(Route.Return.DIRECT));
    List<Integer> left = new ArrayList<>();
    domain.setContent(
        interest -> {
          left.add(interest.hopLimit());
          return new DataBuilder(interest.name()).build();
        });
    consumer.ask(new InterestBuilder(Name.of("/o/a")).hopLimit(4));
    finish();
    assertThat(left).containsExactly(0);
    assertThat(domain.total(Counter.STEERING_FALLBACKS)).isZero();
  }

  @Test
  void aDetourThatUsesUpTheHopLimitFallsBackToTheFib() {
    routes.put(2, Route.toCache(0));
    Endpoint near = domain.attach("r2").ask(new InterestBuilder(Name.of("/o/a")).hopLimit(2));
    finish();
    assertThat(near.data()).hasSize(1);
    assertThat(domain.total(Counter.STEERING_FALLBACKS)).isOne();
  }

  @Test
  void anInterestThatWasSteeredToACacheThatDiesIsSentAgain() {
    routes.put(2, Route.toCache(0));
    domain.kill("r0");
    Endpoint near =
        domain.attach("r2").ask(new InterestBuilder(Name.of("/o/a")).lifetimeMillis(9000));
    domain.advance(Duration.ofSeconds(8));
    assertThat(near.data()).hasSize(1);
    assertThat(domain.fetch("r2", "/o/b")).isTrue();
  }

  @Test
  void aProducersNackComesBackThroughTheCacheAsTheConsumerSentIt() {
    routes.put(0, Route.toCache(2));
    Endpoint producer = domain.attach("r3").register("/o/x", 0);
    Interest sent = new InterestBuilder(Name.of("/o/x")).nonce(1).hopLimit(9).build();
    consumer.send(sent);
    domain.advance(Duration.ofMillis(3));
    producer.nack(NackReason.CONGESTION);
    finish();
    assertThat(consumer.nacks()).containsExactly(NackReason.CONGESTION);
    assertThat(consumer.last().packet().toBytes()).isEqualTo(sent.toBytes());
    assertThat(producer.interests()).hasSize(1);
  }

  /** Hands r1 a packet as if r0 had steered it. */
  private void forge(Packet packet, Steering steering) {
    LinkHeaders headers = new LinkHeaders();
    headers.steering = steering;
    domain.face("r0", "r1").send(packet, headers);
    finish();
  }

  private Steering header(Steering.Kind kind, int replyTo) {
    return domain
        .router("r0")
        .member()
        .orElseThrow()
        .relay()
        .header(kind, 1, replyTo, Steering.NOBODY);
  }

  @ParameterizedTest
  @CsvSource({
    "TO_CACHE, -1, /o/a",
    "REPLY, 0, /o/a",
    "CONTROL, 0, /o/a",
    "SEARCH, -1, /o/a",
    "NOT_STORED, 0, /o/a",
    "TO_CACHE, 0, /localhop/nfd/a"
  })
  void anInterestThatItsHeaderDoesNotFitIsDropped(Steering.Kind kind, int replyTo, String name) {
    forge(new InterestBuilder(Name.of(name)).nonce(1).build(), header(kind, replyTo));
    assertThat(domain.total(Counter.MALFORMED)).isOne();
    assertThat(asked).isEmpty();
  }

  @Test
  void anInterestSteeredByAnotherNetworkFileIsBounced() {
    Steering known = header(Steering.Kind.TO_CACHE, 0);
    forge(
        new InterestBuilder(Name.of("/o/a")).nonce(1).build(),
        new Steering(
            ~known.domain(),
            known.kind(),
            known.hopsLeft(),
            known.target(),
            known.replyTo(),
            known.copyTo()));
    assertThat(domain.router("r1").counters().get(Counter.FOREIGN_DOMAIN)).isOne();
    assertThat(domain.face("r0", "r1").counters().inNacks).isOne();
    assertThat(asked).isEmpty();
  }

  @Test
  void aRouterRefusesToBeTheEgressOfAnothersName() {
    forge(
        new InterestBuilder(Name.of("/o/a")).nonce(1).build(), header(Steering.Kind.TO_EGRESS, 0));
    assertThat(domain.router("r0").counters().get(Counter.UNSOLICITED_NACKS)).isOne();
    assertThat(domain.originFetches()).isZero();
  }

  @Test
  void aControlPacketFromAnApplicationIsDropped() {
    assertThat(consumer.ask(Scopes.CONTROL + "/a").received()).isEmpty();
    assertThat(domain.total(Counter.UNTRUSTED_FIELDS)).isOne();
  }

  @Test
  void storesOnTheWayStillAnswerWhenTheOriginsRouterIsDead() {
    domain.fetch("r2", "/o/a");
    domain.kill("r3");
    domain.advance(Duration.ofSeconds(8));
    assertThat(domain.fetch("r0", "/o/a")).isTrue();
    consumer.ask("/o/b");
    finish();
    assertThat(consumer.nacks()).containsExactly(NackReason.NO_ROUTE);
  }

  @Test
  void aFullPitRefusesASteeredInterestToo() {
    routes.put(0, Route.toCache(2));
    domain.router("r0").limits().set(Map.of(Limit.PIT_SIZE, 1L));
    IntStream.range(0, 20).forEach(i -> consumer.ask("/o/" + i));
    finish();
    assertThat(consumer.nacks()).isNotEmpty().containsOnly(NackReason.CONGESTION);
    assertThat(consumer.received()).hasSize(20);
  }
}
