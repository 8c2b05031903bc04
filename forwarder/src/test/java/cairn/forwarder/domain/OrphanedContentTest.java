package cairn.forwarder.domain;

import static cairn.forwarder.bench.TestHosts.NO_ROUTE;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.bench.Endpoint;
import cairn.forwarder.bench.Plugins;
import cairn.forwarder.bench.TestHosts;
import cairn.forwarder.network.Network;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.NackReason;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.accounting.Limit;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Stored content is served after its producer has gone. Only the router "keeper" has a store. */
class OrphanedContentTest {
  private static final Duration MOMENT = ofMillis(50);
  private static final List<String> KEPT = List.of("/p/q/kept");
  private static final Network FILE =
      TestHosts.file("keeper", "")
          .router("home", 0)
          .router("hub", 0)
          .router("edge", 0)
          .link("keeper", "hub", Duration.ZERO, 1)
          .link("home", "hub", Duration.ZERO, 1)
          .link("edge", "hub", Duration.ZERO, 1)
          .link("edge", "home", Duration.ZERO, 1)
          .build();
  private static final Network PINNED =
      FILE.withOrigins(List.of(new Network.Origin(Name.of("/p/q"), 1, ofMillis(5))));

  private TestHosts hosts;

  private Endpoint startAndStore(Network file) {
    hosts = new TestHosts(file, Plugins.LRU, Plugins.STORE_ALL);
    Endpoint producer = hosts.serve("home", "/p/q");
    hosts.advance(MOMENT);
    hosts.ask("keeper", KEPT);
    return producer;
  }

  private void leave(Endpoint producer) {
    producer.face().close();
    hosts.advance(MOMENT);
  }

  private void assertServedEverywhere() {
    assertThat(hosts.running()).allMatch(at -> hosts.ask(at, KEPT).equals(List.of("home")));
    assertThat(hosts.answersTo("/p/q")).containsOnly(NO_ROUTE);
  }

  @Test
  void aPrefixIsRememberedForTwoHours() {
    leave(startAndStore(FILE));
    hosts.advance(ofMinutes(119));
    assertServedEverywhere();
    hosts.advance(ofMinutes(2));
    assertThat(hosts.ask("edge", KEPT)).containsExactly(NO_ROUTE);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aLiveShorterPrefixTakesOver(boolean isPinned) {
    leave(startAndStore(isPinned ? PINNED : FILE));
    assertServedEverywhere();
    Endpoint shorter = hosts.serve("edge", "/p");
    hosts.advance(MOMENT);
    assertThat(hosts.answersTo("/p/q")).containsOnly("edge");
    leave(shorter);
    assertServedEverywhere();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theProducersRouterMayDieAndRestart(boolean hasLeftFirst) {
    Endpoint producer = startAndStore(FILE);
    if (hasLeftFirst) {
      leave(producer);
    }
    hosts.kill("home");
    hosts.advance(ofSeconds(4));
    assertServedEverywhere();
    hosts.start("edge", FILE);
    hosts.advance(ofSeconds(4));
    assertServedEverywhere();
    for (int restart = 0; restart < 2; restart++) {
      hosts.start("home", FILE);
      hosts.advance(ofSeconds(1));
      assertServedEverywhere();
    }
  }

  @Test
  void routersThatRestartOrReloadLaterKnowThePrefixToo() {
    leave(startAndStore(FILE));
    hosts.start("hub", FILE);
    hosts.start("edge", FILE);
    hosts.reload("home", FILE.withOrigins(List.of(new Network.Origin(Name.of("/x"), 0, MOMENT))));
    hosts.advance(ofSeconds(1));
    assertServedEverywhere();
  }

  @Test
  void searchesThatCrossEachOtherAreAllAnswered() {
    leave(startAndStore(FILE));
    for (int gap = 0; gap < 6; gap++) {
      List<Endpoint> consumers = hosts.running().stream().map(hosts::attach).toList();
      for (Endpoint consumer : consumers) {
        consumer.ask("/p/q/missing").ask(KEPT.get(0));
        hosts.advance(ofMillis(gap));
      }
      hosts.advance(MOMENT);
      for (Endpoint consumer : consumers) {
        assertThat(consumer.nacks()).containsExactly(NackReason.NO_ROUTE);
        assertThat(consumer.data()).isEqualTo(KEPT);
      }
    }
  }

  @Test
  void aSearchReachesEachRouterOnceAndAnUnknownPrefixNone() {
    leave(startAndStore(FILE));
    long before = hosts.total(Counter.OUT_INTERESTS);
    assertThat(hosts.ask("edge", List.of("/p/q/missing", "/never/served"))).containsOnly(NO_ROUTE);
    assertThat(hosts.total(Counter.OUT_INTERESTS) - before).isEqualTo(FILE.size() - 1);
  }

  @Test
  void aForwardingHintFindsTheCopyToo() {
    Endpoint producer = startAndStore(FILE);
    InterestBuilder hinted =
        new InterestBuilder(Name.of("/elsewhere")).forwardingHint(List.of(Name.of("/p/q")));
    hosts.attach("keeper").ask(hinted);
    hosts.advance(MOMENT);
    leave(producer);
    Endpoint consumer = hosts.attach("edge").ask(hinted);
    hosts.advance(MOMENT);
    assertThat(consumer.data()).containsExactly("/elsewhere");
  }

  @ParameterizedTest
  @CsvSource({"PREFIXES, 2", "REGISTRATIONS, 3000"})
  void pastTheLimitThePrefixThatLeftFirstIsForgotten(Limit limit, long value) {
    leave(startAndStore(FILE));
    hosts.router("home").limits().set(Map.of(limit, value));
    for (String prefix : List.of("/second", "/third")) {
      assertServedEverywhere();
      Endpoint producer = hosts.serve("home", prefix);
      hosts.advance(MOMENT);
      leave(producer);
    }
    assertThat(hosts.ask("edge", KEPT)).containsExactly(NO_ROUTE);
  }

  @Test
  void aPrefixThatIsNoLongerToBeAnnouncedIsNotSearchedFor() {
    startAndStore(FILE);
    hosts.announce("home");
    hosts.advance(MOMENT);
    assertThat(hosts.answersTo("/p/q")).containsExactly(NO_ROUTE, "home", NO_ROUTE, NO_ROUTE);
  }

  @Test
  void aPinLeadsStraightToAnUnannouncedProducerUnderIt() {
    leave(startAndStore(PINNED));
    hosts.announce("home");
    hosts.serve("home", "/p/q/part");
    hosts.advance(MOMENT);
    long before = hosts.total(Counter.OUT_INTERESTS);
    assertThat(hosts.ask("hub", List.of("/p/q/part/1"))).containsExactly("home");
    assertThat(hosts.total(Counter.OUT_INTERESTS) - before).isEqualTo(2);
  }
}
