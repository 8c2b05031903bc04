package cairn.forwarder.core.pipeline;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.bench.Plugins;
import cairn.forwarder.bench.TestDomain;
import cairn.forwarder.caching.CachingStrategy;
import cairn.forwarder.caching.StrategyContext;
import cairn.forwarder.core.link.LinkHeaders;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.router.Router;
import cairn.forwarder.router.StoreOptions;
import cairn.forwarder.util.accounting.Counter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a strategy learns of objects, and what it may fetch ahead of demand. */
class PrefetchTest {
  private static final Name A = Name.of("/o/a");

  private final Map<Integer, StrategyContext> contexts = new HashMap<>();
  private final List<String> seen = new ArrayList<>();
  private Consumer<StrategyContext> onDelivery = context -> {};
  private final TestDomain domain =
      new TestDomain(TestDomain.line(9, 9, 9), Plugins.LRU, Plugins.strategy("x", this::start), 1);

  private CachingStrategy start(StrategyContext context) {
    contexts.put(context.domain().orElseThrow().self(), context);
    return delivery -> {
      onDelivery.accept(context);
      seen.add(
          "%s %d %d %d"
              .formatted(
                  delivery.request().isPrefetch(),
                  delivery.lastSegment(),
                  delivery.freshness().toMillis(),
                  delivery.fetchTime().toMillis()));
      return false;
    };
  }

  @Test
  void aPrefetchIsSentOnceStoredHereAndCountedApartAllTheWay() {
    assertThat(at(1).prefetch(A)).isTrue();
    assertThat(at(1).prefetch(A)).as("queued").isFalse();
    domain.advance(Duration.ofMillis(1));
    assertThat(at(1).prefetch(A)).as("pending").isFalse();
    settle();
    assertThat(at(1).prefetch(A)).as("stored").isFalse();
    assertThat(at(0).prefetch(A)).isTrue();
    settle();

    assertThat(domain.holders("/o/a")).containsExactly("r0", "r1");
    assertThat(seen).containsExactly("true -1 0 20", "true -1 0 22", "true -1 0 2");
    assertThat(Stream.of(Counter.PREFETCHES, Counter.PREFETCH_HITS, Counter.HITS, Counter.MISSES))
        .map(domain::total)
        .containsExactly(2L, 1L, 0L, 0L);
  }

  @Test
  void aConsumerJoinsAPrefetchUnderWay() {
    at(0).prefetch(A);
    domain.advance(Duration.ofMillis(1));
    assertThat(domain.fetch("r0", "/o/a")).isTrue();
    assertThat(domain.originFetches()).isOne();
  }

  @Test
  void anObjectsEndIsLearntAndNotPassed() {
    Name first = A.withSegment(0);
    assertThat(at(0).lastSegment(first)).isEqualTo(-1);
    domain.setContent(i -> new DataBuilder(i.name()).finalSegment(3).freshnessMillis(500).build());
    domain.fetch("r0", first.toString());

    assertThat(seen).endsWith("false 3 500 24");
    assertThat(at(0).lastSegment(A.withSegment(2))).isEqualTo(3);
    assertThat(at(0).prefetch(A.withSegment(3))).isTrue();
    assertThat(at(0).prefetch(A.withSegment(4))).isFalse();
  }

  @Test
  void whatHasGoneStaleIsFetchedAgainPastOtherStaleCopies() {
    domain.setContent(i -> new DataBuilder(i.name()).freshnessMillis(500).build());
    at(1).prefetch(A);
    at(0).prefetch(A);
    settle();
    assertThat(at(0).prefetch(A)).isTrue();
    settle();
    assertThat(domain.originFetches()).isEqualTo(2);
  }

  @Test
  void aPeerFetchesFromTheAskerWhatThatHoldsAndTheRestFromTheOrigin() {
    assertThat(at(2).prefetchAt(0, A)).isTrue();
    settle();
    assertThat(at(0).prefetchAt(2, A)).isTrue();
    settle();
    assertThat(domain.holders("/o/a")).containsExactly("r0", "r2");
    assertThat(domain.originFetches()).isOne();
    assertThat(at(0).prefetchAt(7, A)).isFalse();
  }

  @ParameterizedTest
  @CsvSource({"at once", "later", "at a peer"})
  void aPrefetchIsMustBeFreshIfItsRequestIs(String how) {
    Map<Name, Boolean> wasFresh = new HashMap<>();
    domain.setContent(
        interest -> {
          wasFresh.put(interest.name(), interest.mustBeFresh());
          return new DataBuilder(interest.name()).build();
        });
    for (boolean fresh : new boolean[] {false, true, how.equals("later")}) {
      Name next = A.withSegment(wasFresh.size());
      onDelivery =
          context -> {
            onDelivery = unused -> {};
            switch (how) {
              case "at once" -> context.prefetch(next);
              case "later" -> context.after(Duration.ofMillis(300), () -> context.prefetch(next));
              default -> context.prefetchAt(0, next);
            }
          };
      domain.attach("r2").ask(new InterestBuilder(next.append("cause")).mustBeFresh(fresh));
      settle();
      assertThat(wasFresh).containsEntry(next, fresh);
    }
  }

  @Test
  void theRateIsKeptAndManagementIsOutOfReach() {
    Router router = domain.router("r0");
    router.configure(router.cache().withOptions(new StoreOptions(1 << 20, Map.of(), 3)));
    assertThat(at(0).prefetch(Name.of("/localhost/nfd/status"))).isFalse();
    for (int second = 0; second < 2; second++) {
      Name object = A.append("s" + second);
      IntStream.range(0, 5).forEach(i -> at(0).prefetch(object.withSegment(i)));
      settle();
    }
    assertThat(domain.originFetches()).isEqualTo(6);
    assertThat(domain.total(Counter.PREFETCHES_REFUSED)).isEqualTo(4);
  }

  @Test
  void anApplicationCannotPassItsInterestsOffAsPrefetches() {
    LinkHeaders headers = new LinkHeaders();
    headers.prefetch = true;
    domain.attach("r2").send(new InterestBuilder(A).nonce(1).build(), headers);
    settle();
    assertThat(seen).containsExactly("false -1 0 20");
  }

  @ParameterizedTest
  @CsvSource({
    "/a/v=1/seg=300, 300, /a/v=1/seg=7",
    "/a/%00%01%02, 258, /a/%00%07",
    "/a/b, -1, /a/b/seg=7",
    "/, -1, /seg=7",
    "/50=%01%02%03, -1, /50=%01%02%03/seg=7"
  })
  void segmentsAreReadAndWrittenInEitherConvention(String name, long segment, String seventh) {
    assertThat(Name.of(name).segment()).isEqualTo(segment);
    assertThat(Name.of(name).withSegment(7)).isEqualTo(Name.of(seventh));
  }

  private StrategyContext at(int router) {
    return requireNonNull(contexts.get(router));
  }

  private void settle() {
    domain.advance(Duration.ofSeconds(1));
  }
}
