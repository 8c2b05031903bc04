package cairn.strategies;

import static cairn.strategies.RunningDomain.CATALOGUE;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import cairn.forwarder.bench.Endpoint;
import cairn.forwarder.bench.TestHosts;
import cairn.forwarder.caching.StrategyType;
import cairn.forwarder.core.plugin.loading.ForwardingSpec;
import cairn.forwarder.network.Network;
import cairn.forwarder.network.NetworkBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.accounting.Counter;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every strategy on hosts whose network file has only routers and links. */
class MovingProducersTest {
  private static final Network LINE = TestHosts.file("a b c d", "a-b b-c c-d").build();
  private static final Duration MOMENT = ofMillis(50);

  static Stream<String> strategies() {
    return CATALOGUE.strategies().stream()
        .map(StrategyType::name)
        .filter(name -> !name.equals("planned"));
  }

  private static TestHosts running(String strategy, Network file) {
    TestHosts hosts = new TestHosts(file, CATALOGUE.eviction("lru"), CATALOGUE.strategy(strategy));
    hosts.advance(ofSeconds(4));
    return hosts;
  }

  /** Asks often enough, and for long enough, that a strategy which plans has placed the names. */
  private static void warm(TestHosts hosts, List<String> names, String... routers) {
    for (int round = 0; round < 12; round++) {
      Stream.of(routers).forEach(router -> hosts.ask(router, names));
      hosts.advance(ofSeconds(5));
    }
  }

  @ParameterizedTest
  @MethodSource("strategies")
  void producersComeMoveAndGoAndTheNearestAnswers(String strategy) {
    TestHosts hosts = running(strategy, LINE);
    Endpoint first = hosts.serve("d", "/p");
    hosts.advance(MOMENT);
    warm(hosts, hosts.unused("/p", 5), "a", "b");
    assertThat(hosts.answersTo("/p")).containsOnly("d");
    Endpoint second = hosts.serve("a", "/p");
    hosts.advance(MOMENT);
    assertThat(hosts.answersTo("/p")).containsExactly("a", "a", "d", "d");
    warm(hosts, hosts.unused("/p", 5), "b", "c");
    first.face().close();
    hosts.advance(MOMENT);
    assertThat(hosts.answersTo("/p")).containsOnly("a");
    second.face().close();
    hosts.advance(ofSeconds(60));
    assertThat(hosts.answersTo("/p")).containsOnly(TestHosts.NO_ROUTE);
    assertThat(hosts.total(Counter.STRATEGY_ERRORS) + hosts.total(Counter.MESSAGES_REFUSED))
        .isZero();
  }

  @ParameterizedTest
  @MethodSource("strategies")
  void aLongerRouteOrLocalProducerWinsAtOnceAnnouncedOrNot(String strategy) {
    TestHosts hosts = running(strategy, LINE);
    hosts.serve("d", "/site");
    hosts.announce("a", "/site/told");
    hosts.advance(MOMENT);
    for (String prefix : List.of("/site/told", "/site/untold")) {
      hosts.serve("a", prefix + "/app");
      hosts.routeOut("a", prefix + "/route", 50);
      for (int round = 0; round < 3; round++) {
        assertThat(hosts.ask("a", hosts.unused(prefix + "/app", 12))).containsOnly("a");
        assertThat(hosts.ask("a", hosts.unused(prefix + "/route", 12))).containsOnly("beyond a");
        hosts.advance(ofSeconds(10));
      }
    }
    assertThat(hosts.answersTo("/site/told/route")).containsOnly("beyond a");
    assertThat(hosts.answersTo("/site/untold/app")).containsExactly("a", "d", "d", "d");
    hosts.serve("a", "/site");
    hosts.advance(MOMENT);
    assertThat(hosts.answersTo("/site")).containsExactly("a", "d", "d", "d");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "lce",
        "hash-routing",
        "adaptive",
        "nearest-replica",
        "cooperative-allocation",
        "dicc",
        "top-down",
        "asymp-opt",
        "greedy"
      })
  void whatIsCachedOutlivesAMoveOfItsProducerAndThenItsRouter(String strategy) {
    NetworkBuilder file = TestHosts.file("a b c", "a-b b-c").router("d", 0).router("e", 0);
    TestHosts hosts =
        running(
            strategy,
            file.link("c", "d", Duration.ZERO, 1).link("c", "e", Duration.ZERO, 1).build());
    Endpoint first = hosts.serve("d", "/p");
    hosts.advance(MOMENT);
    List<String> names = hosts.unused("/p", 30);
    warm(hosts, names, "c");
    first.face().close();
    Endpoint second = hosts.serve("e", "/p");
    hosts.advance(MOMENT);
    assertThat(hosts.ask("b", names)).containsOnly("d");
    assertThat(second.interests()).isEmpty();
    hosts.kill("e");
    hosts.advance(ofSeconds(3));
    assertThat(hosts.ask("a", names)).containsOnly("d");
    assertThat(hosts.answersTo("/p")).containsOnly(TestHosts.NO_ROUTE);
  }

  @ParameterizedTest
  @MethodSource("strategies")
  void whateverIsStoredIsServedEverywhereAfterItsProducerHasGone(String strategy) {
    TestHosts hosts = running(strategy, LINE);
    Endpoint producer = hosts.serve("d", "/p");
    hosts.advance(MOMENT);
    List<String> names = hosts.unused("/p", 10);
    warm(hosts, names, "a");
    producer.face().close();
    hosts.advance(MOMENT);
    List<String> stored = names.stream().filter(hosts::isStored).toList();
    for (String router : List.of("c", "d", "b", "a")) {
      assertThat(hosts.ask(router, stored)).as(router).allMatch("d"::equals);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"access", "asf", "random", "self-learning"})
  void aNameThatNoStoreHasIsRefusedAtOnceUnderOtherForwardingStrategies(String forwarding) {
    TestHosts hosts = running("lce", LINE);
    hosts
        .running()
        .forEach(
            at ->
                hosts
                    .router(at)
                    .forwardingRules()
                    .choose(Name.of("/p"), CATALOGUE.forwarding(forwarding)));
    Endpoint producer = hosts.serve("d", "/p");
    hosts.advance(MOMENT);
    producer.face().close();
    hosts.advance(MOMENT);
    assertThat(hosts.answersTo("/p")).containsOnly(TestHosts.NO_ROUTE);
  }

  static Stream<Arguments> strategiesPinnedOrNot() {
    return Stream.concat(
        strategies().filter(name -> !name.equals("none")).map(name -> arguments(name, false)),
        Stream.of("lce", "hash-routing", "nearest-replica", "adaptive")
            .map(name -> arguments(name, true)));
  }

  @ParameterizedTest
  @MethodSource("strategiesPinnedOrNot")
  void everyRouterIsServedWhatAnyStoreHoldsAfterTheProducerHasGone(
      String strategy, boolean isPinned) {
    NetworkBuilder file =
        TestHosts.file("a b c d", "a-b b-c c-d d-b")
            .router("home", 0)
            .link("c", "home", Duration.ZERO, 1);
    TestHosts hosts =
        running(
            strategy, (isPinned ? file.origin(Name.of("/p"), "home", ofMillis(5)) : file).build());
    Endpoint producer = hosts.serve("home", "/p");
    hosts.advance(MOMENT);
    List<String> names = hosts.unused("/p", 10);
    warm(hosts, names, "a");
    List<String> stored = names.stream().filter(hosts::isStored).toList();
    producer.face().close();
    hosts.advance(ofSeconds(60));
    // Under "edge", a store answers only its own router's consumers.
    for (String router : strategy.equals("edge") ? List.of("a") : List.of("d", "home", "a")) {
      assertThat(hosts.ask(router, stored)).as(router).containsOnly("home");
    }
    assertThat(hosts.ask("d", hosts.unused("/p", 3))).containsOnly(TestHosts.NO_ROUTE);
  }

  @ParameterizedTest
  @ValueSource(strings = {"lce", "hash-routing", "adaptive"})
  void anApplicationThatAsksUnderItsOwnPrefixIsAnsweredByAnother(String strategy) {
    TestHosts hosts = running(strategy, LINE);
    Endpoint both = hosts.serve("a", "/chat");
    hosts.serve("d", "/chat");
    hosts.advance(MOMENT);
    hosts.unused("/chat", 20).forEach(both::ask);
    hosts.advance(MOMENT);
    assertThat(both.interests()).isEmpty();
    assertThat(both.data()).hasSize(20);
  }

  @ParameterizedTest
  @ValueSource(strings = {"hash-routing", "adaptive"})
  void aSyncGroupIsNeverSteered(String strategy) {
    TestHosts hosts = running(strategy, LINE);
    hosts
        .running()
        .forEach(
            at ->
                hosts
                    .router(at)
                    .forwardingRules()
                    .choose(Name.of("/sync"), ForwardingSpec.MULTICAST));
    List<Endpoint> members =
        Stream.of("a", "b", "d")
            .map(at -> hosts.serve(at, "/sync").serve(Duration.ZERO, interest -> null))
            .toList();
    hosts.advance(MOMENT);
    hosts.ask("c", hosts.unused("/sync", 20));
    assertThat(members).allMatch(member -> member.interests().size() == 20);
  }

  @ParameterizedTest
  @ValueSource(strings = {"lce", "hash-routing", "adaptive"})
  void requestsUnderWaySurviveAReloadOfEachRouter(String strategy) {
    TestHosts hosts = running(strategy, LINE);
    hosts.serve("d", "/p");
    hosts.advance(MOMENT);
    Network reordered = TestHosts.file("c a d b", "a-b b-c c-d").build();
    Endpoint consumer = hosts.attach("a");
    List<String> names = hosts.unused("/p", 500);
    for (int i = 0; i < names.size(); i++) {
      consumer.ask(names.get(i));
      hosts.advance(ofMillis(1));
      if (i % 100 == 99 && i < 400) {
        hosts.reload(reordered.name(i / 100), reordered);
      }
    }
    hosts.advance(ofSeconds(1));
    assertThat(consumer.data()).containsExactlyInAnyOrderElementsOf(names);
  }

  @Test
  void hashRoutingMovesNothingOnAReorderAndOnlyItsShareToANewRouter() {
    TestHosts hosts = running("hash-routing", TestHosts.file("a b c", "a-b b-c").build());
    Endpoint producer = hosts.serve("c", "/p");
    hosts.advance(MOMENT);
    List<String> names = hosts.unused("/p", 400);
    hosts.ask("a", names);
    Network reordered = TestHosts.file("c a b", "b-c a-b").build();
    hosts.running().forEach(router -> hosts.reload(router, reordered));
    hosts.advance(ofSeconds(1));
    assertThat(hosts.ask("a", names)).containsOnly("c");
    assertThat(producer.interests()).hasSize(400);
    Network grown = TestHosts.file("d a b c", "a-b b-c c-d").build();
    hosts.running().forEach(router -> hosts.reload(router, grown));
    hosts.start("d", grown);
    hosts.advance(ofSeconds(1));
    assertThat(hosts.ask("a", names)).containsOnly("c");
    assertThat(producer.interests().size() - 400)
        .isEqualTo(hosts.router("d").store().size())
        .as("a quarter, less those that the ingress still holds")
        .isBetween(45, 90);
  }
}
