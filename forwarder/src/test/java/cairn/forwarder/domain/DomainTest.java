package cairn.forwarder.domain;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.bench.Endpoint;
import cairn.forwarder.bench.Plugins;
import cairn.forwarder.bench.TestDomain;
import cairn.forwarder.caching.CachingStrategy;
import cairn.forwarder.caching.Delivery;
import cairn.forwarder.caching.Domain;
import cairn.forwarder.caching.Request;
import cairn.forwarder.caching.Route;
import cairn.forwarder.core.link.LinkHeaders;
import cairn.forwarder.core.link.Steering;
import cairn.forwarder.core.plugin.loading.StrategySpec;
import cairn.forwarder.core.table.NextHop;
import cairn.forwarder.core.table.RibRoute;
import cairn.forwarder.domain.hello.LinkStatus;
import cairn.forwarder.domain.messaging.DomainKey;
import cairn.forwarder.network.Network;
import cairn.forwarder.network.NetworkBuilder;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.NackReason;
import cairn.forwarder.packet.Name;
import cairn.forwarder.router.Router;
import cairn.forwarder.util.accounting.Counter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DomainTest {
  private static final Duration MS = Duration.ofMillis(1);

  private final Map<Integer, Domain> views = new HashMap<>();
  private final List<byte[]> messages = new ArrayList<>();

  /** Steers its consumers' requests to the router called c. */
  private final StrategySpec steering =
      Plugins.strategy(
          "steering",
          context -> {
            Domain view = context.domain().orElseThrow();
            views.put(view.self(), view);
            return new CachingStrategy() {
              @Override
              public Route onMiss(Request request) {
                return request.source() == Request.Source.CONSUMER
                    ? Route.toCache(view.network().indexOf("c"))
                    : Route.byFib();
              }

              @Override
              public boolean shouldStore(Delivery delivery) {
                return delivery.request().source() == Request.Source.STEERED;
              }

              @Override
              public void onMessage(int fromRouter, byte[] message) {
                messages.add(message);
              }
            };
          });

  private final TestDomain domain = new TestDomain(ring(5), Plugins.LRU, steering, 1);

  /** a - b - c - d - a, with the origin behind d. */
  private static Network ring(int capacity) {
    return new NetworkBuilder()
        .router("a", capacity)
        .router("b", 5)
        .router("c", 5)
        .router("d", 5)
        .link("a", "b", MS, 1)
        .link("b", "c", MS, 1)
        .link("c", "d", MS, 1)
        .link("d", "a", MS, 2)
        .origin(Name.of("/o"), "d", MS)
        .build();
  }

  private List<LinkStatus> statuses(String router) {
    return domain.router(router).member().orElseThrow().neighbours().stream()
        .map(NeighbourStatus::status)
        .toList();
  }

  @Test
  void aDeadLinkIsRoutedAroundWithinThreeSecondsAndUsedAgainWhenBack() {
    domain.advance(Duration.ofMillis(1234));
    domain.setLinkUp("c", "d", false);
    domain.advance(Duration.ofSeconds(3));
    assertThat(views.get(1).paths().path(1, 3)).containsExactly(1, 0, 3);
    assertThat(domain.router("b").fib().lookup(Name.of("/o")))
        .extracting(NextHop::face)
        .containsExactly(domain.face("b", "a"));
    assertThat(domain.fetch("b", "/o/1")).isTrue();
    domain.setLinkUp("c", "d", true);
    domain.advance(Duration.ofSeconds(1));
    assertThat(views.get(1).paths().path(1, 3)).containsExactly(1, 2, 3);
  }

  @Test
  void aRestartedRouterRejoinsAndLearnsWhatItMissed() {
    domain.setLinkUp("a", "b", false);
    domain.advance(Duration.ofSeconds(4));
    domain.kill("a");
    domain.setLinkUp("a", "b", true);
    domain.setLinkUp("c", "d", false);
    domain.advance(Duration.ofSeconds(4));
    assertThat(views.get(2).coordinator()).isEqualTo(1);
    domain.start("a");
    domain.advance(Duration.ofSeconds(1));
    assertThat(views.values())
        .allSatisfy(
            view -> {
              assertThat(view.coordinator()).isZero();
              assertThat(view.paths().path(2, 3)).containsExactly(2, 1, 0, 3);
            });
  }

  @Test
  void anIdleHealthyDomainStaysUpAndQuiet() {
    domain.advance(Duration.ofSeconds(5));
    AtomicInteger bytes = new AtomicInteger();
    domain.setTap((from, to, frame) -> bytes.addAndGet(frame.size()) > 0);
    domain.advance(Duration.ofSeconds(600));
    assertThat(statuses("a")).containsOnly(LinkStatus.UP);
    assertThat(bytes.get() / 600 / 8).as("bytes a second, a link and direction").isLessThan(10);
    assertThat(domain.total(Counter.REPLAYED) + domain.total(Counter.MESSAGES_REFUSED)).isZero();
  }

  @Test
  void aConvergedStartLeavesRoutersWhereFloodingWould() {
    TestDomain cold = new TestDomain(ring(5));
    cold.network().names().forEach(cold::start);
    for (TestDomain each : List.of(domain, cold)) {
      each.advance(Duration.ofSeconds(1));
      each.setLinkUp("b", "c", false);
      each.advance(Duration.ofSeconds(4));
    }
    for (String router : cold.network().names()) {
      DomainAgent flooded = cold.router(router).member().orElseThrow();
      DomainAgent converged = domain.router(router).member().orElseThrow();
      assertThat(converged.prefixes()).isEqualTo(flooded.prefixes()).hasSize(1);
      assertThat(converged.viewFor(0).paths().path(1, 2))
          .isEqualTo(flooded.viewFor(0).paths().path(1, 2))
          .containsExactly(1, 0, 3, 2);
    }
  }

  @Test
  void aRouterWithAnotherFileSaysSoAndStillDelivers() {
    domain.start("c", ring(6), DomainKey.PUBLIC);
    Endpoint early = domain.attach("b").ask("/o/early");
    domain.advance(Duration.ofSeconds(1));
    assertThat(early.data()).hasSize(1);
    assertThat(statuses("b")).containsExactly(LinkStatus.UP, LinkStatus.FOREIGN);
    assertThat(statuses("c")).containsOnly(LinkStatus.FOREIGN);
    assertThat(domain.network().names()).allMatch(router -> domain.fetch(router, "/o/" + router));
  }

  @Test
  void aRouterWithAnotherKeyIsCountedAndLeftOut() {
    domain.start("c", domain.network(), DomainKey.generate());
    domain.advance(Duration.ofSeconds(10));
    assertThat(domain.router("b").counters().get(Counter.BAD_SIGNATURE)).isPositive();
    assertThat(views.get(0).isLive(2)).isFalse();
    assertThat(domain.network().names()).allMatch(router -> domain.fetch(router, "/o/" + router));
  }

  @Test
  void aLongMessageArrivesOnceOverLossyLinks() {
    SplittableRandom random = new SplittableRandom(1);
    byte[] message = new byte[200_000];
    random.nextBytes(message);
    domain.setTap((from, to, frame) -> random.nextInt(20) > 0);
    views.get(0).send(2, message);
    domain.advance(Duration.ofSeconds(30));
    assertThat(messages).containsExactly(message);
  }

  @Test
  void anOversizedMessageIsRefused() {
    views.get(0).send(2, new byte[Domain.MAX_MESSAGE_SIZE + 1]);
    domain.advance(Duration.ofSeconds(1));
    assertThat(messages).isEmpty();
    assertThat(domain.total(Counter.MESSAGES_REFUSED)).isEqualTo(1);
  }

  @Test
  void aReplayIsRefusedEvenAfterTheReceiverRestarts() {
    domain.advance(Duration.ofMillis(100));
    List<byte[]> recorded = new ArrayList<>();
    domain.setTap((from, to, frame) -> from != 0 || to != 1 || recorded.add(frame.toBytes()));
    views.get(0).send(1, new byte[] {7});
    domain.advance(Duration.ofMillis(100));
    byte[] request = recorded.get(0);
    for (int life = 0; life < 2; life++) {
      domain.face("b", "a").receive(request.clone());
      assertThat(domain.router("b").counters().get(Counter.REPLAYED)).isEqualTo(1);
      domain.start("b");
    }
    assertThat(messages).hasSize(1);
  }

  @Test
  void controlPacketsAndCopiesFromAStrangerAreIgnored() {
    LinkHeaders pushed = new LinkHeaders();
    pushed.steering =
        new Steering(
            domain.network().topologyFingerprint(),
            Steering.Kind.REPLY,
            5,
            Steering.NOBODY,
            Steering.NOBODY,
            2);
    Data data = new DataBuilder(Name.of("/o/forged")).build();
    domain.attachRemote("c").send(data, pushed).ask("/32=cairn/c/b");
    assertThat(domain.total(Counter.UNTRUSTED_FIELDS)).isEqualTo(2);
    domain.face("b", "c").send(data, pushed);
    domain.advance(MS);
    assertThat(domain.holders("/o/forged"))
        .as("even a neighbour's copy must follow a miss")
        .isEmpty();
  }

  @Test
  void aDetourThatUsesUpTheHopLimitFallsBackToTheFib() {
    Endpoint consumer = domain.attach("a").ask(new InterestBuilder(Name.of("/o/near")).hopLimit(2));
    domain.advance(Duration.ofMillis(100));
    assertThat(consumer.data()).containsExactly("/o/near");
  }

  @ParameterizedTest
  @ValueSource(ints = {NackReason.CONGESTION, NackReason.NO_ROUTE})
  void aProducersNackReachesEveryConsumerWithoutASecondTry(int reason) {
    Router egress = domain.router("d");
    egress.fib().lookup(Name.of("/o")).get(0).face().close();
    Endpoint producer = domain.attach("d");
    egress.rib().register(Name.of("/o"), RibRoute.fixed(producer.face(), 0));
    List<Endpoint> consumers =
        domain.network().names().stream().map(at -> domain.attach(at).ask("/o/busy")).toList();
    domain.advance(Duration.ofMillis(8));
    LinkHeaders nack = new LinkHeaders();
    nack.nackReason = reason;
    producer.send(producer.interests().get(0), nack);
    domain.advance(Duration.ofMillis(100));
    assertThat(consumers)
        .allSatisfy(consumer -> assertThat(consumer.nacks()).containsExactly(reason));
    assertThat(producer.interests()).hasSize(1);
    assertThat(domain.routers()).allMatch(router -> router.pit().size() == 0);
  }

  @Test
  void theOriginsNackReachesTheConsumer() {
    Router egress = domain.router("d");
    egress.fib().lookup(Name.of("/o")).get(0).face().close();
    Endpoint consumer = domain.attach("a").ask("/o/gone");
    domain.advance(Duration.ofMillis(100));
    assertThat(consumer.nacks()).containsExactly(NackReason.NO_ROUTE);
    assertThat(domain.routers()).allMatch(router -> router.pit().size() == 0);
  }
}
