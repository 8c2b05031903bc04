package cairn.forwarder.core.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.bench.Endpoint;
import cairn.forwarder.bench.Plugins;
import cairn.forwarder.bench.TestDomain;
import cairn.forwarder.caching.CachingStrategy;
import cairn.forwarder.caching.Delivery;
import cairn.forwarder.caching.Request;
import cairn.forwarder.caching.Route;
import cairn.forwarder.caching.StrategyContext;
import cairn.forwarder.core.face.InternalClient;
import cairn.forwarder.core.link.LinkHeaders;
import cairn.forwarder.core.table.Outcome;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.accounting.Counter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.NullSource;

/** The line r0 - r1 - r2 - r3, with the origin beyond r3. Only r2 stores. */
class RequestOutcomeTest {
  private final Map<Integer, Route> routes = new HashMap<>();
  private final List<Outcome> outcomes = new ArrayList<>();
  private final TestDomain domain =
      new TestDomain(
          TestDomain.line(9, 9, 9, 9), Plugins.LRU, Plugins.strategy("set", this::strategy), 1);

  private CachingStrategy strategy(StrategyContext context) {
    int self = context.domain().orElseThrow().self();
    return new CachingStrategy() {
      @Override
      public Route onMiss(Request request) {
        return routes.getOrDefault(self, Route.byFib());
      }

      @Override
      public boolean shouldStore(Delivery delivery) {
        return self == 2;
      }
    };
  }

  @BeforeEach
  void listen() {
    domain.advance(Duration.ofSeconds(1));
    domain
        .routers()
        .forEach(
            router ->
                router
                    .pit()
                    .consumerRequests()
                    .setListener((request, outcome, data) -> outcomes.add(outcome)));
  }

  private List<Outcome> finish() {
    domain.advance(Duration.ofSeconds(10));
    assertThat(domain.total(Counter.REQUESTS)).isEqualTo(outcomes.size());
    return outcomes;
  }

  @ParameterizedTest
  @NullSource
  @EnumSource(Route.Return.class)
  void eachRequestCountsOnceWhereverItIsSteered(Route.Return way) {
    if (way != null) {
      routes.putAll(Map.of(0, Route.toCache(2), 1, Route.toCache(2), 2, Route.toOrigin(way)));
    }
    domain.attach("r1").ask("/o/a");
    domain.attach("r1").ask("/o/a");
    domain.attach("r0").ask("/o/a");
    assertThat(finish()).containsExactly(Outcome.ORIGIN, Outcome.JOINED, Outcome.JOINED);
    assertThat(domain.originFetches()).isOne();

    domain.router("r2").store().insert(new DataBuilder(Name.of("/o/b")).build());
    domain.fetch("r0", "/o/b");
    domain.fetch("r2", "/o/b");
    assertThat(finish()).endsWith(Outcome.DOMAIN_HIT, Outcome.HIT).hasSize(5);
    assertThat(domain.total(Counter.REQUEST_HITS)).isEqualTo(2);
    assertThat(domain.total(Counter.REQUEST_ORIGIN_FETCHES)).isOne();
  }

  @Test
  void aRetransmissionBelongsToItsRequest() {
    domain.attach("r0").ask("/o/a").ask("/o/a");
    assertThat(finish()).containsExactly(Outcome.ORIGIN);
  }

  @Test
  void unansweredRequestsAreCounted() {
    domain.attach("r0").register("/silent", 0);
    domain.attach("r0").ask("/nowhere").ask("/silent/a");
    domain.attach("r0").ask("/silent/b").face().close();
    assertThat(finish()).containsExactly(Outcome.NACK, Outcome.TIMEOUT, Outcome.TIMEOUT);
  }

  @Test
  void aRequestWhoseCacheDiesStillCountsOnce() {
    routes.put(2, Route.toCache(0));
    domain.kill("r0");
    domain.attach("r2").ask(new InterestBuilder(Name.of("/o/a")).lifetimeMillis(9000));
    assertThat(finish()).containsExactly(Outcome.ORIGIN);
  }

  @Test
  void aProducerCannotPassForAStore() {
    Endpoint producer = domain.attach("r0").register("/p", 0);
    domain.attach("r0").ask("/p/a");
    LinkHeaders claim = new LinkHeaders();
    claim.fromStore = true;
    producer.send(new DataBuilder(Name.of("/p/a")).build(), claim);
    assertThat(finish()).containsExactly(Outcome.ORIGIN);
  }

  @Test
  void managementAndTheRoutersOwnInterestsAreNotRequests() {
    domain.attach("r0").ask("/localhost/nfd/status/general").ask("/localhop/ndn/nlsr");
    new InternalClient(domain.router("r0").faces(), domain.clock())
        .express(
            new InterestBuilder(Name.of("/o/key")).build(),
            List.of(InternalClient.BY_FIB),
            answer -> {});
    assertThat(finish()).isEmpty();
    assertThat(domain.originFetches()).isOne();
  }
}
