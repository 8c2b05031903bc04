package cairn.forwarder.core.plugin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import cairn.forwarder.bench.Plugins;
import cairn.forwarder.bench.TestDomain;
import cairn.forwarder.caching.CachingStrategy;
import cairn.forwarder.caching.Delivery;
import cairn.forwarder.caching.EvictionPolicy;
import cairn.forwarder.caching.EvictionType;
import cairn.forwarder.caching.ForwardingContext;
import cairn.forwarder.caching.ForwardingType;
import cairn.forwarder.caching.PluginSettings;
import cairn.forwarder.caching.Request;
import cairn.forwarder.caching.Route;
import cairn.forwarder.caching.StrategyContext;
import cairn.forwarder.core.plugin.loading.ForwardingSpec;
import cairn.forwarder.core.plugin.loading.StrategySpec;
import cairn.forwarder.forwarding.ForwardingStrategy;
import cairn.forwarder.packet.Name;
import cairn.forwarder.router.CacheSettings;
import cairn.forwarder.router.Router;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.input.InputException;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Every kind of plug-in code throws every kind of fault, and the router carries on. */
class FaultyPluginTest {
  enum Fault {
    RUNTIME_EXCEPTION,
    ERROR,
    STACK_OVERFLOW,
    LINKAGE_ERROR,
    CHECKED_EXCEPTION,
    UNPRINTABLE;

    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
    <T, X extends Throwable> T raise() throws X {
      throw (X)
          switch (this) {
            case RUNTIME_EXCEPTION -> new IllegalStateException();
            case ERROR -> new Error("not written yet");
            case STACK_OVERFLOW -> new StackOverflowError();
            case LINKAGE_ERROR -> new NoSuchMethodError();
            case CHECKED_EXCEPTION -> new IOException();
            case UNPRINTABLE -> new Unprintable();
          };
    }

    /** An object whose every method throws this fault. */
    <T> T inEveryMethodOf(Class<T> type) {
      return type.cast(
          Proxy.newProxyInstance(
              type.getClassLoader(), new Class<?>[] {type}, (proxy, method, arguments) -> raise()));
    }
  }

  private static final class Unprintable extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    @Override
    public String getMessage() {
      throw new Unprintable();
    }
  }

  private static TestDomain line(EvictionType eviction, StrategySpec strategy) {
    return new TestDomain(TestDomain.line(2, 2), eviction, strategy, 1);
  }

  private static ForwardingSpec forwarding(
      Function<ForwardingContext, ForwardingStrategy> factory) {
    ForwardingType type = ForwardingType.of("faulty", "", factory);
    return new ForwardingSpec(type, PluginSettings.defaultsOf(type));
  }

  private static void assertDelivers(TestDomain domain) {
    for (int i : new int[] {0, 0, 1, 2, 3, 4}) {
      assertThat(domain.fetch("r0", "/o/" + i)).isTrue();
    }
  }

  private static void assertDeliversAndCounts(TestDomain domain) {
    assertDelivers(domain);
    assertThat(domain.total(Counter.STRATEGY_ERRORS)).isPositive();
  }

  @ParameterizedTest
  @EnumSource
  void aCachingStrategyCostsNoDeliveryAndCanBeReplaced(Fault fault) {
    TestDomain domain =
        line(
            Plugins.LRU,
            Plugins.strategy(
                "faulty",
                context -> {
                  context.every(Duration.ofMillis(10), fault::raise);
                  context.after(
                      Duration.ZERO, () -> context.domain().orElseThrow().send(0, new byte[1]));
                  return fault.inEveryMethodOf(CachingStrategy.class);
                }));
    assertDeliversAndCounts(domain);
    assertThat(domain.router("r0").strategies().notes(Name.ROOT, 10)).isEmpty();

    domain.router("r0").configure(CacheSettings.of(2, Plugins.LRU, Plugins.STORE_ALL));
    assertDelivers(domain);
    assertThat(domain.holders("/o/4")).containsExactly("r0");
  }

  @ParameterizedTest
  @EnumSource
  void anEvictionPolicyCostsNoDeliveryAndTheStoreKeepsItsLimit(Fault fault) {
    EvictionType faulty =
        EvictionType.of(
            "faulty", "", (capacity, random) -> fault.inEveryMethodOf(EvictionPolicy.class));
    TestDomain domain = line(faulty, Plugins.STORE_ALL);
    assertDeliversAndCounts(domain);
    assertThat(domain.router("r0").store().size()).isEqualTo(2);
  }

  @Test
  void aRouteToARouterThatDoesNotExistCostsNoDelivery() {
    Route nowhere = Route.toCache(Integer.MAX_VALUE);
    StrategySpec lost =
        Plugins.strategy(
            "lost",
            context ->
                new CachingStrategy() {
                  @Override
                  public Route onMiss(Request request) {
                    context.prefetch(Name.of("/o/ahead"), nowhere);
                    return nowhere;
                  }

                  @Override
                  public boolean shouldStore(Delivery delivery) {
                    return true;
                  }
                });
    TestDomain domain = line(Plugins.LRU, lost);
    domain.router("r0").strategies().tracers().add(decision -> {});
    assertDelivers(domain);
  }

  @ParameterizedTest
  @EnumSource
  void aForwardingStrategyCostsNoDelivery(Fault fault) {
    TestDomain domain = line(Plugins.LRU, Plugins.STORE_ALL);
    domain
        .router("r0")
        .forwardingRules()
        .choose(Name.ROOT, forwarding(context -> fault.inEveryMethodOf(ForwardingStrategy.class)));
    assertDeliversAndCounts(domain);
  }

  @ParameterizedTest
  @EnumSource
  void aDelayedForwardingDecisionCostsNoDelivery(Fault fault) {
    TestDomain domain = line(Plugins.LRU, Plugins.STORE_ALL);
    ForwardingStrategy delaying = interest -> interest.after(Duration.ofMillis(1), fault::raise);
    domain.router("r0").forwardingRules().choose(Name.ROOT, forwarding(context -> delaying));
    assertDeliversAndCounts(domain);
  }

  @ParameterizedTest
  @EnumSource
  void aFactoryRefusesTheChangeAndLeavesTheRouterAsItWas(Fault fault) {
    TestDomain domain = line(Plugins.LRU, Plugins.STORE_ALL);
    Router router = domain.router("r0");
    StrategySpec strategy =
        Plugins.strategy(
            "faulty",
            context -> {
              context.every(Duration.ofMillis(1), fault::raise);
              return fault.raise();
            });
    EvictionType eviction = EvictionType.of("faulty", "", (capacity, random) -> fault.raise());
    List<Runnable> changes =
        List.of(
            () -> router.configure(CacheSettings.of(1, Plugins.LRU, strategy)),
            () -> router.configure(CacheSettings.of(1, eviction, Plugins.STORE_ALL)),
            () -> router.forwardingRules().choose(Name.ROOT, forwarding(context -> fault.raise())));
    for (Runnable change : changes) {
      assertThatThrownBy(change::run)
          .isInstanceOf(InputException.class)
          .hasMessageMatching(".* faulty .*cannot start: .+");
    }
    assertDelivers(domain);
    assertThat(router.store().size()).isEqualTo(2);
    assertThat(domain.total(Counter.STRATEGY_ERRORS)).isZero();
  }

  @ParameterizedTest
  @EnumSource
  void aStrategyLearnsOfOffloadedWorkThatFailedOrWasDropped(Fault fault) {
    List<StrategyContext> contexts = new ArrayList<>();
    TestDomain domain =
        line(
            Plugins.LRU,
            Plugins.strategy(
                "planning",
                context -> {
                  contexts.add(context);
                  return delivery -> true;
                }));
    StrategyContext context = contexts.get(0);
    List<String> outcomes = new ArrayList<>();
    context.<String>offload(fault::raise, outcomes::add, () -> outcomes.add("work failed"));
    context.offload(() -> "done", result -> fault.raise(), () -> outcomes.add("then failed"));
    for (int i = 0; i < 15; i++) {
      context.offload(() -> "done", outcomes::add, () -> outcomes.add("dropped"));
    }
    domain.advance(Duration.ofSeconds(1));
    assertThat(outcomes).hasSize(17).containsOnlyOnce("work failed", "then failed", "dropped");
    assertThat(domain.total(Counter.STRATEGY_ERRORS)).isEqualTo(3);
  }
}
