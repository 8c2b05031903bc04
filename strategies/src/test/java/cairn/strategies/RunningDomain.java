package cairn.strategies;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.bench.Endpoint;
import cairn.forwarder.bench.TestDomain;
import cairn.forwarder.core.plugin.loading.Catalogue;
import cairn.forwarder.core.plugin.loading.StrategySpec;
import cairn.forwarder.network.Network;
import cairn.forwarder.network.NetworkBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.router.Router;
import cairn.forwarder.util.accounting.Counter;
import cairn.strategies.demand.NameRate;
import cairn.strategies.placement.Algorithm;
import cairn.strategies.placement.Demand;
import cairn.strategies.placement.Placement;
import cairn.strategies.placement.Problem;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Routers that run one strategy in rounds of ten seconds, under a demand that is the same in each
 * round.
 */
public final class RunningDomain {
  public static final Duration PERIOD = Duration.ofSeconds(10);
  public static final Catalogue CATALOGUE = Catalogue.load(List.of());

  public final TestDomain domain;
  private final StrategySpec strategy;
  private final Map<Integer, List<NameRate>> demand = new TreeMap<>();
  private final Random random = new Random(1);

  /** Takes the strategy's name, and then any parameters, as in {@code "dicc, lifetime: 5s"}. */
  public RunningDomain(Network network, String strategy) {
    this(network, CATALOGUE.strategy("{name: " + strategy + ", period: 10s}"));
  }

  /** For a strategy that sets its own pace. */
  public RunningDomain(Network network, StrategySpec strategy) {
    this.strategy = strategy;
    domain = new TestDomain(network, CATALOGUE.eviction("lru"), strategy, 1);
    domain.advance(Duration.ofMillis(500));
  }

  /**
   * Two leaves that reach the gateway through "mid", the first router, and without it over longer
   * links.
   */
  public static Network diamond() {
    Duration hop = Duration.ofMillis(2);
    return new NetworkBuilder()
        .router("mid", 2)
        .router("gate", 2)
        .router("a", 1)
        .router("b", 1)
        .link("mid", "gate", hop, 1)
        .link("a", "mid", hop, 1)
        .link("b", "mid", hop, 1)
        .link("a", "gate", hop.multipliedBy(3), 3)
        .link("b", "gate", hop.multipliedBy(3), 3)
        .origin(Name.of("/o"), "gate", Duration.ofMillis(40))
        .build();
  }

  /**
   * The router's consumers ask for these names, the first 32 times a round and each next half as
   * often.
   */
  public RunningDomain wants(String router, String... names) {
    demand.put(
        domain.network().indexOf(router),
        IntStream.range(0, names.length)
            .mapToObj(i -> new NameRate(Name.of(names[i]), 1, 32 >> i))
            .toList());
    return this;
  }

  /** Plays whole rounds, and expects an answer to every request. */
  public RunningDomain play(int rounds) {
    for (int round = 0; round < rounds; round++) {
      long end = domain.clock().now() + PERIOD.toNanos();
      List<Runnable> requests = new ArrayList<>();
      demand.forEach(
          (router, rates) ->
              rates.forEach(
                  one ->
                      requests.addAll(
                          Collections.nCopies((int) one.rate(), () -> ask(router, one.name())))));
      Collections.shuffle(requests, random);
      requests.forEach(Runnable::run);
      domain.clock().runUntil(Math.max(end, domain.clock().now()));
    }
    assertThat(domain.total(Counter.STRATEGY_ERRORS)).isZero();
    return this;
  }

  private void ask(int router, Name name) {
    Endpoint consumer = domain.attach(domain.network().name(router)).ask(name.toString());
    for (int waited = 0; waited < 400 && consumer.data().isEmpty(); waited++) {
      domain.advance(Duration.ofMillis(10));
    }
    assertThat(consumer.data()).containsExactly(name.toString());
    consumer.face().close();
  }

  /** The names that the router has marked, each with its mark. */
  public Map<String, String> marks(String router) {
    Map<String, String> marks = new TreeMap<>();
    domain
        .router(router)
        .strategies()
        .notes(Name.ROOT, Integer.MAX_VALUE)
        .forEach((name, mark) -> marks.put(name.toString(), mark));
    return marks;
  }

  /** The router has marked and stored just these names. */
  public void assertHolds(String router, String... names) {
    assertThat(marks(router))
        .as(router)
        .isEqualTo(Stream.of(names).collect(Collectors.toMap(name -> name, name -> "update")));
  }

  /** Every router holds what the planner gives it for the same demand. */
  public void assertHoldsThePlanOf(Algorithm algorithm) {
    Demand exact = Demand.of(demand);
    Placement plan = algorithm.place(Problem.of(domain.network(), exact, algorithm.routing()));
    for (int router = 0; router < plan.routers(); router++) {
      assertHolds(
          domain.network().name(router),
          IntStream.of(plan.at(router))
              .mapToObj(k -> exact.name(k).toString())
              .toArray(String[]::new));
    }
  }

  /**
   * Sends a signed message as one router's strategy would, and says whether the other's refused it.
   */
  public boolean isRefused(String from, String to, byte[] message) {
    long before = domain.router(to).counters().get(Counter.MESSAGES_REFUSED);
    int topic = (int) Name.ROOT.append(strategy.type().name()).crc32();
    domain
        .router(from)
        .member()
        .orElseThrow()
        .viewFor(topic)
        .send(domain.network().indexOf(to), message);
    domain.advance(Duration.ofMillis(200));
    return domain.router(to).counters().get(Counter.MESSAGES_REFUSED) == before + 1;
  }

  /**
   * While muted the router forwards as ever, but all messages to and from its strategy are lost.
   */
  public void setMuted(String name, boolean muted) {
    Router router = domain.router(name);
    router.configure(
        router.cache().withStrategy(Name.ROOT, muted ? CATALOGUE.strategy("none") : strategy));
  }

  /** One of the strategy's own counters at the router. */
  public long counter(String router, String counter) {
    return domain
        .router(router)
        .strategies()
        .statuses()
        .get(0)
        .counters()
        .getOrDefault(counter, 0L);
  }
}
