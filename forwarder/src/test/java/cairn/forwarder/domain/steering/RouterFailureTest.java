package cairn.forwarder.domain.steering;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.bench.Endpoint;
import cairn.forwarder.bench.Plugins;
import cairn.forwarder.bench.TestHosts;
import cairn.forwarder.caching.CachingStrategy;
import cairn.forwarder.caching.Delivery;
import cairn.forwarder.caching.Request;
import cairn.forwarder.caching.Route;
import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.link.LinkHeaders;
import cairn.forwarder.core.link.Steering;
import cairn.forwarder.core.table.RibRoute;
import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.accounting.Counter;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Interests that a failed router has lost are sent again, with no help from their consumers. */
class RouterFailureTest {
  /** The shortest way from "in" to the producer at "out" leads through "cache". */
  private static final Network FILE =
      TestHosts.file("in near cache out side", "in-near near-cache cache-out in-side:3 side-out:3")
          .build();

  private TestHosts hosts;
  private Endpoint producer;

  /** Starts the routers in this order, some time apart, so that their ticks differ. */
  private void start(Network file, Route route, List<String> order, Duration gap) {
    CachingStrategy strategy =
        new CachingStrategy() {
          @Override
          public Route onMiss(Request request) {
            return request.source() == Request.Source.CONSUMER ? route : Route.byFib();
          }

          @Override
          public boolean shouldStore(Delivery delivery) {
            return false;
          }
        };
    hosts = new TestHosts(file, Plugins.LRU, Plugins.strategy("fixed", context -> strategy));
    for (String router : order) {
      hosts.start(router, file);
      hosts.advance(gap);
    }
    producer = hosts.serve("out", "/p");
    hosts.advance(ofSeconds(4));
  }

  private static Route route(boolean isSteered) {
    return isSteered ? Route.toCache(FILE.indexOf("cache")) : Route.byFib();
  }

  @ParameterizedTest
  @CsvSource({"true, near, out", "true, out, near", "false, near, out", "false, out, near"})
  void theNeighboursOfADeadRouterMayNoticeAtDifferentTicks(
      boolean isSteered, String first, String second) {
    start(FILE, route(isSteered), List.of(first, second), ofMillis(200));
    hosts.kill("cache");
    Endpoint consumer = hosts.attach("in").ask("/p/a");
    hosts.advance(ofSeconds(3));
    assertThat(consumer.data()).containsExactly("/p/a");
  }

  @ParameterizedTest
  @CsvSource({"true, false", "true, true", "false, false", "false, true"})
  void aRouterMayRestartBeforeItIsMissed(boolean isSteered, boolean isPinned) {
    Network.Origin pin = new Network.Origin(Name.of("/p"), FILE.indexOf("out"), ofMillis(5));
    Network file = isPinned ? FILE.withOrigins(List.of(pin)) : FILE;
    start(file, route(isSteered), List.of(), Duration.ZERO);
    hosts.kill("cache");
    Endpoint consumer = hosts.attach("in").ask("/p/a");
    hosts.advance(ofMillis(500));
    hosts.start("cache", file);
    hosts.advance(ofMillis(300));
    assertThat(consumer.data()).containsExactly("/p/a");
  }

  @Test
  void aRelayDoesNotReportSuccessOnAFaceThatIsDown() {
    start(FILE, route(true), List.of(), Duration.ZERO);
    SteeringRelay relay = hosts.member("near").relay();
    int cache = FILE.indexOf("cache");
    Steering header = relay.header(Steering.Kind.TO_CACHE, cache, relay.self(), Steering.NOBODY);
    requireNonNull(relay.faceTowards(cache)).setUp(false);
    Interest interest = new InterestBuilder(Name.of("/p/a")).build();
    assertThat(relay.pass(interest, new LinkHeaders(), header)).isFalse();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aFaceMayGoDownDuringThePauseAfterAFlood(boolean isSteered) {
    start(FILE, route(isSteered), List.of(), Duration.ZERO);
    Endpoint consumer = hosts.attach("in").ask("/p/a");
    hosts.serve("near", "/other");
    hosts.advance(ofMillis(1));
    requireNonNull(hosts.member("near").relay().faceTowards(FILE.indexOf("cache"))).setUp(false);
    hosts.advance(ofMillis(200));
    assertThat(consumer.data()).containsExactly("/p/a");
  }

  @Test
  void aFallbackIsCountedOnlyAtTheIngress() {
    start(FILE, Route.toCache(FILE.indexOf("near")), List.of(), Duration.ZERO);
    producer.serve(Duration.ZERO, interest -> null);
    hosts.attach("in").ask("/p/a");
    hosts.advance(ofMillis(50));
    hosts.stop("cache");
    hosts.advance(ofMillis(200));
    assertThat(hosts.total(Counter.STEERING_FALLBACKS)).isOne();
  }

  @Test
  void aStaticRouteAvoidsANeighbourThatIsDown() {
    start(FILE, route(false), List.of(), Duration.ZERO);
    Endpoint standby = hosts.routeOut("near", "/local", 9);
    Face toCache = requireNonNull(hosts.member("near").relay().faceTo(FILE.indexOf("cache")));
    hosts
        .router("near")
        .rib()
        .register(
            Name.of("/local"), new RibRoute(toCache, RibRoute.ORIGIN_STATIC, 1, 0, RibRoute.NEVER));
    hosts.kill("cache");
    Endpoint consumer = hosts.attach("near").ask("/local/a");
    hosts.advance(ofMillis(100));
    assertThat(standby.interests()).isEmpty();
    hosts.advance(ofSeconds(3));
    consumer.ask("/local/b");
    hosts.advance(ofMillis(100));
    assertThat(consumer.data()).containsExactly("/local/a", "/local/b");
  }

  @Test
  void anApplicationThatUnregistersStillAnswersWhatItWasAsked() {
    start(FILE, route(false), List.of(), Duration.ZERO);
    Endpoint other = hosts.serve("out", "/p");
    Endpoint consumer = hosts.attach("out").ask("/p/a");
    hosts.advance(ofMillis(1));
    hosts.router("out").rib().unregister(Name.of("/p"), producer.face(), RibRoute.ORIGIN_APP);
    hosts.advance(ofMillis(100));
    assertThat(consumer.data()).containsExactly("/p/a");
    assertThat(other.interests()).isEmpty();
  }

  @Test
  void anOrdinaryInterestWhosePathIsUnharmedIsNotSentAgain() {
    start(FILE, route(false), List.of(), Duration.ZERO);
    producer.serve(Duration.ZERO, interest -> null);
    hosts.attach("in").ask("/p/a");
    hosts.stop("side");
    hosts.advance(ofSeconds(1));
    assertThat(producer.interests()).hasSize(1);
  }

  static IntStream seeds() {
    return IntStream.range(0, 60);
  }

  /** A ring with chords stays connected when any one router fails. */
  @ParameterizedTest
  @MethodSource("seeds")
  void everyRequestIsAnsweredWhileAnotherPathRemains(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    StringBuilder links = new StringBuilder();
    for (String link : List.of("out-a", "a-b", "b-c", "c-d", "d-e", "e-out", "a-d", "b-e")) {
      links.append(link).append(':').append(1 + random.nextInt(5)).append(' ');
    }
    Network file = TestHosts.file("out a b c d e", links.toString()).build();
    Route route = seed % 3 == 0 ? Route.byFib() : Route.toCache(random.nextInt(file.size()));
    start(file, route, file.names(), ofMillis(random.nextInt(400)));
    String failing = file.name(1 + random.nextInt(file.size() - 1));
    hosts.kill(failing);
    List<Endpoint> consumers = hosts.running().stream().map(hosts::attach).toList();
    List<String> names = hosts.unused("/p", 10);
    for (String name : names) {
      consumers.forEach(consumer -> consumer.ask(name));
      hosts.advance(ofMillis(random.nextInt(200)));
    }
    if (random.nextBoolean()) {
      hosts.start(failing, file);
    }
    hosts.advance(ofSeconds(4));
    for (Endpoint consumer : consumers) {
      assertThat(consumer.data()).containsExactlyInAnyOrderElementsOf(names);
    }
  }
}
