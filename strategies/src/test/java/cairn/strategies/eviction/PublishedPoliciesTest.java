package cairn.strategies.eviction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import cairn.forwarder.bench.Endpoint;
import cairn.forwarder.bench.Plugins;
import cairn.forwarder.bench.TestDomain;
import cairn.forwarder.bench.TestNetwork;
import cairn.forwarder.core.plugin.hosting.StoreGate;
import cairn.forwarder.core.plugin.loading.Catalogue;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.router.CacheSettings;
import cairn.forwarder.router.Router;
import cairn.forwarder.util.accounting.Counter;
import cairn.strategies.SkewedTrace;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each policy against its source. */
class PublishedPoliciesTest {
  private static final Catalogue CATALOGUE = Catalogue.load(List.of());
  private static final int ITEMS = 2000;
  private static final int[] TRACE = SkewedTrace.of(40_000, ITEMS);

  private final TestDomain domain =
      new TestDomain(
          TestDomain.line(3), CATALOGUE.eviction("priority_fifo"), CATALOGUE.strategy("lce"), 1);

  /** Icarus leaves upper segments empty until entries are promoted, so both start with all full. */
  @ParameterizedTest
  @CsvSource({"2, 11545", "4, 12635"})
  void slruHitsAsIcarusDoes(int segments, int hits) {
    PolicyDriver store = new PolicyDriver("{name: slru, segments: " + segments + "}", 100);
    for (int item = 0; item < 100; item++) {
      for (int level = item * segments / 100; level < segments; level++) {
        store.request(ITEMS + item);
      }
    }
    assertThat(hits(store, 0)).isEqualTo(hits);
  }

  @Test
  void gdsfHitsAsLibCacheSimDoes() {
    PolicyDriver store = new PolicyDriver("gdsf", ITEMS);
    store.maxBytes = 50_000;
    assertThat(hits(store, 0)).isEqualTo(12422);
  }

  /** The counts are those of libCacheSim at commit aa0fc40, with objects of one size. */
  @ParameterizedTest
  @CsvSource({
    "arc, 10, 5565",
    "arc, 100, 12541",
    "arc, 500, 21601",
    "sieve, 10, 5542",
    "sieve, 100, 12979",
    "sieve, 500, 22604"
  })
  void hitsAsLibCacheSimDoes(String policy, int capacity, int hits) {
    assertThat(hits(new PolicyDriver(policy, capacity), 0)).isEqualTo(hits);
  }

  /**
   * The counts are those of the authors' simulator (cmu-snap/Delayed-Hits at commit 450e6f0), with
   * one request in each tick and a fetch time of so many ticks. Here a tick is 0.125 ms.
   */
  @ParameterizedTest
  @CsvSource({"20, 10, 3916, 34816", "200, 50, 9057, 26945", "1000, 50, 9981, 19448"})
  void lruMadOnARouterHitsAsItsAuthorsSimulatorDoes(
      int ticks, int capacity, int hits, int fetches) {
    Duration tick = Duration.ofNanos(125_000);
    TestNetwork network = new TestNetwork();
    Router router = network.add("r");
    router.configure(CacheSettings.of(capacity, CATALOGUE.eviction("lru-mad"), Plugins.STORE_ALL));
    Endpoint producer =
        network
            .attach("r")
            .register("/o", 0)
            .serve(tick.multipliedBy(ticks), interest -> new DataBuilder(interest.name()).build());
    // Requests from one face would be retransmissions, so no face asks twice within a fetch.
    List<Endpoint> consumers = Stream.generate(() -> network.attach("r")).limit(ticks).toList();
    for (int i = 0; i < TRACE.length; i++) {
      consumers.get(i % ticks).ask("/o/" + TRACE[i]);
      network.advance(tick);
    }
    assertThat(List.of(network.total(Counter.HITS), (long) producer.interests().size()))
        .containsExactly((long) hits, (long) fetches);
    assertThat(network.total(Counter.STRATEGY_ERRORS)).isZero();
  }

  @Test
  void twoLruHitsAsChesApproximationSays() {
    double[] p = new double[ITEMS];
    Arrays.setAll(p, i -> Math.cbrt((i + 1.0) / ITEMS) - Math.cbrt((double) i / ITEMS));
    double names = timeToFill(time -> Arrays.stream(p).map(rate -> seen(rate, time)).sum());
    double packets = timeToFill(time -> Arrays.stream(p).map(r -> held(r, names, time)).sum());
    double expected = Arrays.stream(p).map(rate -> rate * held(rate, names, packets)).sum();

    assertThat(hits(new PolicyDriver("2-lru", 100), 10_000) / 30_000.0)
        .isCloseTo(expected, within(0.005));
  }

  @Test
  void priorityFifoEvictsUnsolicitedThenStaleThenOldestAsNfdDoes() {
    fetch("a", 99_999);
    fetch("b", 10);
    domain.router("r0").strategies().gate().setUnsolicited(StoreGate.Unsolicited.ADMIT_ALL);
    domain.attach("r0").send(new DataBuilder(Name.of("/o/c")).freshnessMillis(99_999).build());
    assertThat(stored()).isEqualTo("abc");
    assertThat(fetch("d", 99_999)).isEqualTo("abd");
    assertThat(fetch("e", 99_999)).isEqualTo("ade");
    assertThat(fetch("f", 99_999)).isEqualTo("def");
    assertThat(fetch("g", 0)).as("stale from the start, it is its own victim").isEqualTo("def");
  }

  @Test
  void priorityFifoTakesAnEntryStoredAgainForNew() {
    fetch("a", 99_999);
    fetch("b", 10);
    fetch("c", 10);
    fetch("b", 10);
    assertThat(fetch("d", 99_999)).isEqualTo("abd");
  }

  private String fetch(String name, long freshness) {
    domain.setContent(
        interest -> new DataBuilder(interest.name()).freshnessMillis(freshness).build());
    domain.attach("r0").ask(new InterestBuilder(Name.of("/o/" + name)).mustBeFresh(true));
    domain.advance(Duration.ofSeconds(1));
    return stored();
  }

  private String stored() {
    return domain.router("r0").store().list(Name.ROOT, 9).stream()
        .map(entry -> entry.name().toString().substring("/o/".length()))
        .collect(Collectors.joining());
  }

  private static long hits(PolicyDriver store, int warmup) {
    Arrays.stream(TRACE, 0, warmup).forEach(store::request);
    return Arrays.stream(TRACE, warmup, TRACE.length).filter(store::request).count();
  }

  private static double seen(double rate, double time) {
    return 1 - Math.exp(-rate * time);
  }

  /** A request leaves it stored if its name was remembered, or it was still stored. */
  private static double held(double rate, double names, double packets) {
    return seen(rate, packets) * seen(rate, names) / (1 - seen(rate, packets) + seen(rate, names));
  }

  private static double timeToFill(DoubleUnaryOperator occupancy) {
    double time = 1;
    while (occupancy.applyAsDouble(time) < 100) {
      time *= 1.005;
    }
    return time;
  }
}
