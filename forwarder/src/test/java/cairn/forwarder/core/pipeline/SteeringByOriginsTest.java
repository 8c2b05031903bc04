package cairn.forwarder.core.pipeline;

import static cairn.forwarder.bench.TestHosts.NO_ROUTE;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.bench.Endpoint;
import cairn.forwarder.bench.Plugins;
import cairn.forwarder.bench.TestHosts;
import cairn.forwarder.caching.CachingStrategy;
import cairn.forwarder.caching.Delivery;
import cairn.forwarder.caching.Request;
import cairn.forwarder.caching.Route;
import cairn.forwarder.network.Network;
import cairn.forwarder.util.accounting.Counter;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Steering goes by the table of origins. On a - b - c - d, every request is steered to c. */
class SteeringByOriginsTest {
  private static final Duration MOMENT = ofMillis(50);
  private static final Network LINE = TestHosts.file("a b c d", "a-b b-c c-d").build();
  private static final CachingStrategy TO_C =
      new CachingStrategy() {
        @Override
        public Route onMiss(Request request) {
          return request.source() == Request.Source.CONSUMER ? Route.toCache(2) : Route.byFib();
        }

        @Override
        public boolean shouldStore(Delivery delivery) {
          return delivery.request().source() == Request.Source.STEERED;
        }
      };

  private final TestHosts hosts =
      new TestHosts(LINE, Plugins.LRU, Plugins.strategy("to-c", context -> TO_C));

  @Test
  void aMissGoesToTheOriginNearestItsIngress() {
    hosts.serve("a", "/p");
    hosts.serve("d", "/p");
    hosts.advance(MOMENT);
    assertThat(hosts.answersTo("/p")).containsExactly("a", "a", "d", "d");
    assertThat(hosts.router("c").store().size()).isEqualTo(3 * 12);
  }

  @Test
  void aGatewaysOwnConsumersUseTheCacheOnceItsPrefixHasSpread() {
    hosts.serve("d", "/p");
    hosts.advance(MOMENT);
    hosts.routeOut("a", "/p/far", 0);
    assertThat(hosts.ask("a", hosts.unused("/p/far", 3))).containsOnly("beyond a");
    assertThat(hosts.router("c").store().size()).isZero();
    hosts.advance(ofSeconds(2));
    assertThat(hosts.ask("a", hosts.unused("/p/far", 3))).containsOnly("beyond a");
    assertThat(hosts.router("c").store().size()).isEqualTo(3);
  }

  @Test
  void aRequestThatFindsItsProducerGoneFromTheEgressReachesTheNext() {
    Endpoint first = hosts.serve("a", "/p");
    hosts.serve("d", "/p");
    hosts.advance(MOMENT);
    Endpoint consumer = hosts.attach("b").ask("/p/1");
    first.face().close();
    hosts.advance(MOMENT);
    assertThat(consumer.data()).containsExactly("/p/1");
    assertThat(hosts.total(Counter.STEERING_FALLBACKS)).isPositive();
  }

  @Test
  void theCacheAnswersWhileTheOriginsRouterIsDead() {
    hosts.serve("d", "/p");
    hosts.advance(MOMENT);
    hosts.ask("b", List.of("/p/held"));
    hosts.kill("d");
    hosts.advance(ofSeconds(3));
    assertThat(hosts.ask("a", List.of("/p/held", "/p/new"))).containsExactly("d", NO_ROUTE);
    assertThat(hosts.running()).allMatch(router -> hosts.router(router).pit().size() == 0);
  }
}
