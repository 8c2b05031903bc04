package cairn.strategies.planning;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.bench.TestDomain;
import cairn.forwarder.caching.CachingStrategy;
import cairn.forwarder.caching.Delivery;
import cairn.forwarder.caching.Parameter;
import cairn.forwarder.caching.Request;
import cairn.forwarder.caching.Route;
import cairn.forwarder.caching.StrategyType;
import cairn.forwarder.core.plugin.loading.StrategySpec;
import cairn.forwarder.network.Network;
import cairn.forwarder.network.NetworkBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.accounting.Counter;
import cairn.strategies.RunningDomain;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PlannedSchemeTest {
  private static final Parameter<Integer> AT = Parameter.integer("at", 1, 0, 9, "the one cache");

  /** The most requested objects go to one router. */
  private static final PlannedScheme SCHEME =
      PlannedScheme.of(
          draft ->
              IntStream.range(0, draft.objects())
                  .forEach(object -> draft.place(draft.get(AT), object)));

  /** Demand at the gateway, from which both caches lie off the path. */
  private static TestDomain planned(PlannedScheme scheme) {
    TestDomain domain = afterOneRound(scheme);
    assertThat(domain.total(Counter.STRATEGY_ERRORS)).isZero();
    return domain;
  }

  private static TestDomain afterOneRound(PlannedScheme scheme) {
    StrategyType type = scheme.named("mine", "a test", AT);

    Duration hop = Duration.ofMillis(1);
    Network network =
        new NetworkBuilder()
            .router("gate", 0)
            .router("side", 1)
            .router("spare", 1)
            .link("gate", "side", hop, 1)
            .link("gate", "spare", hop, 1)
            .origin(Name.of("/o"), "gate", Duration.ofMillis(20))
            .build();
    TestDomain domain =
        new TestDomain(network, RunningDomain.CATALOGUE.eviction("lru"), new StrategySpec(type), 1);
    Stream.of("/o/cold", "/o/hot", "/o/hot").forEach(name -> domain.fetch("gate", name));
    domain.advance(Duration.ofSeconds(61));
    Stream.of("/o/hot", "/o/cold").forEach(name -> domain.fetch("gate", name));
    return domain;
  }

  @Test
  void aFunctionsPlanIsFilledAndFound() {
    TestDomain domain = planned(SCHEME);
    int before = domain.originFetches();

    assertThat(domain.fetch("spare", "/o/hot")).isTrue();
    assertThat(domain.originFetches()).isEqualTo(before);
    assertThat(domain.holders("/o/hot")).contains("side");
    assertThat(domain.holders("/o/cold")).isEmpty();
  }

  @Test
  void planningGoesOnAfterThePlannerHasDied() {
    AtomicInteger rounds = new AtomicInteger();
    TestDomain domain =
        afterOneRound(
            PlannedScheme.of(
                draft -> {
                  rounds.incrementAndGet();
                  throw new NoClassDefFoundError("a library that is missing");
                }));
    int before = rounds.get();
    domain.fetch("gate", "/o/hot");
    domain.advance(Duration.ofMinutes(3));

    assertThat(before).isPositive();
    assertThat(rounds.get()).isGreaterThan(before);
    assertThat(domain.total(Counter.STRATEGY_ERRORS)).isEqualTo(rounds.get());
  }

  @Test
  void onThePathNothingIsSteered() {
    assertThat(planned(SCHEME.onPath()).holders("/o/hot")).isEmpty();
  }

  @Test
  void theFallbackRoutesWhatIsNotPlanned() {
    CachingStrategy toSpare =
        new CachingStrategy() {
          @Override
          public Route onMiss(Request request) {
            return Route.toCache(2);
          }

          @Override
          public boolean shouldStore(Delivery delivery) {
            return true;
          }
        };

    TestDomain domain = planned(SCHEME.withFallback(context -> toSpare));

    assertThat(domain.holders("/o/hot")).containsExactly("side");
    assertThat(domain.holders("/o/cold")).containsExactly("spare");
  }
}
