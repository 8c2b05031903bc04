package cairn.strategies;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import cairn.forwarder.bench.PluginContract;
import cairn.forwarder.bench.Plugins;
import cairn.forwarder.bench.TestDomain;
import cairn.forwarder.caching.CachingStrategy;
import cairn.forwarder.caching.Delivery;
import cairn.forwarder.caching.DerivedStrategy;
import cairn.forwarder.caching.Domain;
import cairn.forwarder.caching.EvictionContext;
import cairn.forwarder.caching.EvictionType;
import cairn.forwarder.caching.MissAwarePolicy;
import cairn.forwarder.caching.Plugin;
import cairn.forwarder.caching.Request;
import cairn.forwarder.caching.Route;
import cairn.forwarder.caching.StrategyContext;
import cairn.forwarder.caching.StrategyType;
import cairn.forwarder.core.plugin.loading.StrategySpec;
import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.input.InputException;
import com.google.common.cache.CacheBuilder;
import java.lang.reflect.Method;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Short schemes that need the wider parts of the API. Each also passes the contract test. */
class HookSchemesTest extends PluginContract {
  private static final StrategyType FLOODING =
      StrategyType.of("scoped-flooding", "Searches ring by ring.", ScopedFlooding::new);
  private static final StrategyType BREADCRUMBS =
      StrategyType.of("breadcrumbs", "Follows the trail of the last copy.", Breadcrumbs::new);
  private static final StrategyType FILTERED =
      StrategyType.of("filtered-lcd", "lcd for names seen before.", FilteredLcd::new);
  private static final EvictionType BY_WAITERS =
      EvictionType.of("by-waiters", "Evicts what was wanted least.", ByWaiters::new);

  HookSchemesTest() {
    super(
        new Plugin() {
          @Override
          public List<StrategyType> strategies() {
            return List.of(FLOODING, BREADCRUMBS, FILTERED);
          }

          @Override
          public List<EvictionType> evictions() {
            return List.of(BY_WAITERS);
          }
        });
  }

  /** The ingress asks the stores one hop away, then those two hops away, and then the origin. */
  private record ScopedFlooding(StrategyContext context) implements CachingStrategy {
    @Override
    public Route onMiss(Request request) {
      return context
          .domain()
          .filter(domain -> request.source() == Request.Source.CONSUMER)
          .map(in -> Route.byFib().afterSearching(ring(in, 2)).afterSearching(ring(in, 1)))
          .orElse(Route.byFib());
    }

    private static int[] ring(Domain domain, int hops) {
      return IntStream.range(0, domain.network().size())
          .filter(other -> domain.paths().hops(domain.self(), other) == hops)
          .toArray();
    }

    @Override
    public boolean shouldStore(Delivery delivery) {
      return delivery.request().source() == Request.Source.CONSUMER;
    }
  }

  /** Only the consumer's router stores. The others remember where each Data went, and ask there. */
  private static final class Breadcrumbs implements CachingStrategy {
    private final Map<Name, Integer> sentTo = boundedMap();

    Breadcrumbs(StrategyContext context) {}

    @Override
    public Route onMiss(Request request) {
      Integer next = sentTo.remove(request.name());
      return next == null || next == request.from() ? Route.byFib() : Route.toCache(next, 8);
    }

    @Override
    public boolean shouldStore(Delivery delivery) {
      if (delivery.request().source() == Request.Source.NEIGHBOUR) {
        sentTo.put(delivery.name(), delivery.request().from());
      }
      return delivery.request().source() == Request.Source.CONSUMER;
    }
  }

  private static final class FilteredLcd extends DerivedStrategy {
    private final Set<Name> seen = Collections.newSetFromMap(boundedMap());

    FilteredLcd(StrategyContext context) {
      super(context.builtIn("lcd"));
    }

    @Override
    public boolean shouldStore(Delivery delivery) {
      return !seen.add(delivery.name()) && super.shouldStore(delivery);
    }
  }

  /** An entry costs the number of requests that joined its fetch, plus one for each hit. */
  private static final class ByWaiters implements MissAwarePolicy {
    private final EvictionContext context;
    private final Map<Name, Integer> waiters = boundedMap();
    private final Set<Integer> slots = new LinkedHashSet<>();

    ByWaiters(EvictionContext context) {
      this.context = context;
    }

    @Override
    public void onMiss(Name name, boolean isAggregated) {
      waiters.put(name, isAggregated ? waiters.getOrDefault(name, 0) + 1 : 0);
    }

    @Override
    public void onInsert(int slot, Name name) {
      slots.add(slot);
      context.setCost(slot, waiters.getOrDefault(name, 0));
    }

    @Override
    public void onAccess(int slot) {
      context.setCost(slot, context.cost(slot) + 1);
    }

    @Override
    public void onRemove(int slot, boolean evicted) {
      slots.remove(slot);
    }

    @Override
    public int victim() {
      return Collections.min(slots, Comparator.comparingDouble(context::cost));
    }
  }

  private static <V> Map<Name, V> boundedMap() {
    return CacheBuilder.newBuilder().concurrencyLevel(1).maximumSize(1000).<Name, V>build().asMap();
  }

  private static TestDomain run(StrategyType type, Network network) {
    return new TestDomain(network, Plugins.LRU, new StrategySpec(type), 1);
  }

  @Test
  void floodingFindsACopyOffThePathOnlyWithinItsScope() {
    TestDomain domain = run(FLOODING, TestDomain.line(5, 5, 5, 5));
    domain.fetch("r0", "/o/near");
    domain.fetch("r0", "/o/far");
    assertThat(domain.fetch("r2", "/o/near")).isTrue();
    assertThat(domain.originFetches()).isEqualTo(2);
    assertThat(domain.fetch("r3", "/o/far")).isTrue();
    assertThat(domain.originFetches()).isEqualTo(3);
  }

  @Test
  void breadcrumbsFollowsATrailOfFiveSteps() {
    TestDomain domain = run(BREADCRUMBS, TestDomain.line(5, 5, 5, 5, 5, 5));
    domain.fetch("r0", "/o/a");
    assertThat(domain.fetch("r5", "/o/a")).isTrue();
    assertThat(domain.originFetches()).isOne();
    assertThat(domain.total(Counter.STEERING_CUT_SHORT)).isZero();
  }

  @Test
  void theFilterDelaysLcdsFirstCopyByOneRequest() {
    TestDomain domain = run(FILTERED, TestDomain.line(5, 5, 5));
    for (List<String> holders : List.of(List.<String>of(), List.of("r2"), List.of("r1", "r2"))) {
      domain.fetch("r0", "/o/a");
      assertThat(domain.holders("/o/a")).isEqualTo(holders);
    }
  }

  @Test
  void aPolicySeesAggregatedRequestsAndChangesCostsOnHits() {
    TestDomain domain = new TestDomain(TestDomain.line(2), BY_WAITERS, Plugins.STORE_ALL, 1);
    IntStream.range(0, 3).forEach(i -> domain.attach("r0").ask("/o/burst"));
    Stream.of("a", "a", "b").forEach(name -> domain.fetch("r0", "/o/" + name));
    assertThat(domain.holders("/o/burst")).as("two waiters outweigh one hit").isNotEmpty();
    Stream.of("b", "b", "b", "c").forEach(name -> domain.fetch("r0", "/o/" + name));
    assertThat(domain.holders("/o/burst")).as("three hits outweigh two waiters").isEmpty();
  }

  private static TestDomain derivedFrom(String base, Network network) {
    return run(
        StrategyType.of("derived", "", context -> new DerivedStrategy(context.builtIn(base)) {}),
        network);
  }

  /** These have parameters, packet marks, timers, messages and next hops of their own. */
  @ParameterizedTest
  @ValueSource(
      strings = {"{name: hash-routing, scheme: multicast}", "{name: dicc, period: 1s}", "vip"})
  void aStrategyThatOverridesNothingActsAsItsBase(String base) {
    Network network = TestDomain.random(new Random(3), 6, router -> 3);
    StrategySpec spec = RunningDomain.CATALOGUE.strategy(base);
    assertThat(play(derivedFrom(base, network)))
        .isEqualTo(play(new TestDomain(network, Plugins.LRU, spec, 1)));
  }

  private static List<Long> play(TestDomain domain) {
    Random random = new Random(1);
    for (int i = 0; i < 300; i++) {
      domain.attach("r" + random.nextInt(6)).ask("/o0/" + (int) Math.pow(30, random.nextDouble()));
      domain.advance(Duration.ofMillis(20));
    }
    return domain.routers().stream().map(router -> router.counters().get(Counter.HITS)).toList();
  }

  @Test
  void aDerivedStrategyPassesOnEveryMethod() throws NoSuchMethodException {
    for (Method method : CachingStrategy.class.getMethods()) {
      assertThat(DerivedStrategy.class.getMethod(method.getName(), method.getParameterTypes()))
          .extracting(Method::getDeclaringClass)
          .isEqualTo(DerivedStrategy.class);
    }
  }

  @Test
  void aMisspeltBaseIsRefusedWithItsName() {
    assertThatThrownBy(() -> derivedFrom("lcdd", TestDomain.line(1)))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("derived", "cannot start", "lcdd");
  }
}
