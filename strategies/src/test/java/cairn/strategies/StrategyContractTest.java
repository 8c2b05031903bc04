package cairn.strategies;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import cairn.forwarder.accounting.Counter;
import cairn.forwarder.bench.Endpoint;
import cairn.forwarder.bench.TestDomain;
import cairn.forwarder.caching.EvictionType;
import cairn.forwarder.caching.Parameter;
import cairn.forwarder.caching.StrategyType;
import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.plugins.Catalogue;
import cairn.forwarder.plugins.StrategySpec;
import cairn.forwarder.router.Router;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** What every installed strategy owes its users, with its default parameters. */
@ParameterizedClass(name = "{0}")
@MethodSource("installed")
class StrategyContractTest {
  private static final Catalogue CATALOGUE = Catalogue.load(List.of());
  private static final EvictionType LRU = CATALOGUE.eviction("lru");
  private static final StrategySpec LCE = CATALOGUE.strategy("lce");
  private static final Duration GAP = Duration.ofMillis(150);
  private static final Network NETWORK =
      TestDomain.random(new Random(3), 8, router -> router % 4 == 1 ? 0 : 3 + router);

  private final StrategyType type;

  StrategyContractTest(String name) {
    type = CATALOGUE.strategies().stream().filter(t -> t.name().equals(name)).findAny().get();
  }

  static Stream<String> installed() {
    return CATALOGUE.strategies().stream().map(StrategyType::name);
  }

  @Test
  void describesItself() {
    assertThat(type.summary()).isNotBlank();
    assertThat(type.parameters()).extracting(Parameter::name).doesNotHaveDuplicates();
    assertThat(type.parameters()).allSatisfy(p -> assertThat(p.description()).isNotBlank());
  }

  @Test
  void answersEveryRequestOnceAndRepeatsItselfFromASeed() {
    TestDomain first = domain();
    TestDomain second = domain();
    play(first, 400, step -> {});
    play(second, 400, step -> {});
    assertThat(second.originFetches()).isEqualTo(first.originFetches());
    for (int object = 0; object < 60; object++) {
      assertThat(second.holders(nameOf(object))).isEqualTo(first.holders(nameOf(object)));
    }
  }

  @Test
  void answersAnInterestForAPrefix() {
    TestDomain domain = domain();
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

  @Test
  void neverServesStaleDataAsFresh() {
    TestDomain domain = domain();
    play(domain, 150, step -> {});
    int before = domain.originFetches();
    for (String router : NETWORK.names()) {
      domain.attach(router).ask(new InterestBuilder(Name.of(nameOf(1))).mustBeFresh(true));
      domain.advance(Duration.ofSeconds(1));
    }
    assertThat(domain.originFetches() - before).isGreaterThanOrEqualTo(NETWORK.size());
  }

  @Test
  void losesNothingWhileRoutersSwapOneByOne() {
    TestDomain domain = new TestDomain(NETWORK, LRU, LCE, 1);
    StrategySpec strategy = spec();
    play(
        domain,
        320,
        step -> {
          if (step % 10 == 0 && step / 80 % 3 == 0) {
            Router router = domain.routers().get(step / 10 % NETWORK.size());
            router.configure(router.cache().withStrategy(Name.ROOT, step < 80 ? strategy : LCE));
          }
        });
  }

  @Test
  void carriesOnWithoutTheFirstRouter() {
    Network line = TestDomain.line(5, 5, 5, 5);
    TestDomain domain = new TestDomain(line, LRU, spec(), 1);
    IntStream.range(0, 150).forEach(i -> domain.fetch("r" + i % 4, "/o/" + i % 15));
    domain.kill("r0");
    domain.advance(Duration.ofSeconds(10));
    for (int i = 0; i < 150; i++) {
      assertThat(domain.fetch("r" + (1 + i % 3), "/o/" + i % 20)).as("request %d", i).isTrue();
    }
    assertSound(domain.routers().subList(1, 4));
  }

  @Test
  void worksWithoutANetworkFile() {
    TestDomain domain = new TestDomain(TestDomain.line(5), LRU, LCE, 1);
    Router router = domain.router("r0");
    router.configure(router.cache().withStrategy(Name.ROOT, spec()), null);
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
      assertThat(router.counters().get(Counter.STRATEGY_ERRORS)).isZero();
    }
  }

  private static String nameOf(int object) {
    return "/o" + object % 2 + "/" + object;
  }

  private TestDomain domain() {
    return new TestDomain(NETWORK, LRU, spec(), 1);
  }

  private StrategySpec spec() {
    assumeTrue(
        type.parameters().stream().allMatch(parameter -> parameter.defaultText().isPresent()),
        "it has a parameter without a default");
    return CATALOGUE.strategy(type.name());
  }
}
