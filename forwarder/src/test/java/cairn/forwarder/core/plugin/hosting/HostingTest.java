package cairn.forwarder.core.plugin.hosting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.Mockito.mock;

import cairn.forwarder.bench.Endpoint;
import cairn.forwarder.bench.Plugins;
import cairn.forwarder.bench.TestDomain;
import cairn.forwarder.caching.CachingStrategy;
import cairn.forwarder.caching.Delivery;
import cairn.forwarder.caching.Request;
import cairn.forwarder.core.link.LinkHeaders;
import cairn.forwarder.core.link.Steering;
import cairn.forwarder.core.plugin.loading.StrategySpec;
import cairn.forwarder.core.store.ContentStore;
import cairn.forwarder.core.store.common.StoreMemory;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.Marks;
import cairn.forwarder.packet.Name;
import cairn.forwarder.router.CacheSettings;
import cairn.forwarder.router.Router;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.input.InputException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class HostingTest {
  private static TestDomain line(StrategySpec strategy, int... capacities) {
    return new TestDomain(TestDomain.line(capacities), Plugins.LRU, strategy, 1);
  }

  @Test
  void notesAreListedInOrderFromThePrefixUpToTheLimit() {
    Map<Name, String> notes = new LinkedHashMap<>();
    Stream.of("/b/4", "/a/1", "/b/2", "/c/1", "/b/3", "/b/1")
        .forEach(name -> notes.put(Name.of(name), "kept"));
    StrategySpec noting =
        Plugins.strategy(
            "noting",
            context ->
                new CachingStrategy() {
                  @Override
                  public boolean shouldStore(Delivery delivery) {
                    return false;
                  }

                  @Override
                  public Map<Name, String> notes() {
                    return notes;
                  }
                });
    StrategyTable table = line(noting, 1, 1).router("r0").strategies();
    assertThat(table.notes(Name.of("/b"), 2).keySet())
        .containsExactly(Name.of("/b/1"), Name.of("/b/2"));
    assertThat(table.notes(Name.ROOT, 0)).isEmpty();
  }

  /** Counts routers in the marks, both ways, and notes what each Data found. */
  private static StrategySpec counting(String name, List<String> seen) {
    return Plugins.strategy(
        name,
        context ->
            new CachingStrategy() {
              @Override
              public void onInterest(Request request) {
                request.mark(Marks.of(request.marks().get(0) + 1));
              }

              @Override
              public boolean shouldStore(Delivery delivery) {
                seen.add(
                    delivery.request().marks().get(0)
                        + " below, "
                        + delivery.marks().get(0)
                        + " above");
                delivery.mark(Marks.of(delivery.marks().get(0) + 1));
                return false;
              }
            });
  }

  @Test
  void marksTravelBetweenNeighboursAndNowhereElse() {
    List<String> seen = new ArrayList<>();
    TestDomain domain = line(counting("counting", seen), 1, 1, 1);
    LinkHeaders forged = new LinkHeaders();
    forged.marks = Marks.of(9);
    forged.marksTag = domain.router("r0").strategies().strategyFor(Name.ROOT).marksTag();
    forged.steering =
        new Steering(
            domain.network().topologyFingerprint(),
            Steering.Kind.TO_EGRESS,
            9,
            2,
            1,
            Steering.NOBODY);
    Endpoint stranger =
        domain.attachRemote("r0").send(new InterestBuilder(Name.of("/o/a")).build(), forged);
    domain.advance(Duration.ofSeconds(1));
    assertThat(seen).containsExactly("2 below, 0 above", "1 below, 1 above", "0 below, 2 above");
    assertThat(stranger.received())
        .singleElement()
        .matches(received -> received.headers().isEmpty());
    assertThat(domain.total(Counter.UNTRUSTED_FIELDS)).isEqualTo(1);
  }

  @Test
  void anotherStrategysMarksCountAsMissing() {
    List<String> seen = new ArrayList<>();
    TestDomain domain = line(counting("one", seen), 1, 1);
    domain.router("r1").configure(CacheSettings.of(1, Plugins.LRU, counting("other", seen)));
    domain.fetch("r0", "/o/a");
    assertThat(seen).containsExactly("0 below, 0 above", "0 below, 0 above");
  }

  @Test
  void aStrategyThatThrowsCostsNoDelivery() {
    TestDomain domain =
        line(
            Plugins.strategy(
                "broken",
                context ->
                    mock(
                        CachingStrategy.class,
                        call -> {
                          throw new IllegalStateException("broken");
                        })),
            5);
    assertThat(domain.fetch("r0", "/o/a")).isTrue();
    assertThat(domain.total(Counter.STRATEGY_ERRORS)).isEqualTo(3);
  }

  @Test
  void aSwapKeepsPendingInterestsAndDataAndEndsTheOldStrategy() {
    AtomicInteger ticks = new AtomicInteger();
    TestDomain domain =
        line(
            Plugins.strategy(
                "keeping",
                context -> {
                  context.every(
                      Duration.ofMillis(100),
                      () -> {
                        ticks.incrementAndGet();
                        context.store().names().forEach(context.store()::keep);
                      });
                  return delivery -> true;
                }),
            5);
    Router router = domain.router("r0");
    domain.fetch("r0", "/o/a");
    assertThat(router.store().list(Name.ROOT, 9))
        .singleElement()
        .matches(ContentStore.StoredEntry::kept);
    Endpoint consumer = domain.attach("r0").ask("/o/b");
    router.configure(router.cache().withStrategy(Name.ROOT, Plugins.STORE_ALL));
    domain.advance(Duration.ofSeconds(1));
    assertThat(consumer.data()).containsExactly("/o/b");
    assertThat(router.store().list(Name.ROOT, 9))
        .hasSize(2)
        .noneMatch(ContentStore.StoredEntry::kept);
    assertThat(ticks).hasValue(2);
  }

  @Test
  void aStrategyThatRefusesToStartChangesNothing() {
    Router router = line(Plugins.STORE_ALL, 5).router("r0");
    CacheSettings before = router.cache();
    StrategySpec refusing =
        Plugins.strategy(
            "refusing",
            context -> {
              throw new IllegalArgumentException("not today");
            });
    assertThatThrownBy(
            () -> router.configure(before.withCapacity(1).withStrategy(Name.of("/x"), refusing)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("not today");
    assertThat(router.cache()).isEqualTo(before);
    assertThat(router.store().capacity()).isEqualTo(5);
  }

  @Test
  void eachPrefixHasItsOwnStrategyAndCounts() {
    TestDomain domain = line(Plugins.STORE_ALL, 1);
    Router router = domain.router("r0");
    router.configure(
        router
            .cache()
            .withStrategy(
                Name.of("/o/live"), Plugins.strategy("never", context -> delivery -> false)));
    Stream.of("/o/a", "/o/a", "/o/b", "/o/live/1", "/o/live/1", "/localhost/x")
        .forEach(name -> domain.fetch("r0", name));
    assertThat(
            router.strategies().statuses().stream()
                .map(s -> List.of(s.hits(), s.misses(), s.stores(), s.evictions())))
        .containsExactly(List.of(1L, 2L, 2L, 1L), List.of(0L, 2L, 0L, 0L));
  }

  @Test
  void aStrategyIsToldWhatFitsInTheHostsMemory() {
    Router router = line(Plugins.STORE_ALL, 1_000_000).router("r0");
    StoreMemory memory = new StoreMemory(1 << 20, 50_000);
    router.store().fitInto(memory);
    List<Long> told = new ArrayList<>();
    router.configure(
        router
            .cache()
            .withStrategy(
                Name.ROOT,
                Plugins.strategy(
                    "asking",
                    context -> {
                      told.addAll(
                          List.of((long) context.store().capacity(), context.store().maxBytes()));
                      return delivery -> true;
                    })));
    assertThat(told).containsExactly(memory.maxNodes(), 50_000L);
  }
}
