package cairn.forwarder.core.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.bench.Endpoint;
import cairn.forwarder.bench.Link;
import cairn.forwarder.bench.OneRouter;
import cairn.forwarder.core.face.Persistency;
import cairn.forwarder.core.link.Frame;
import cairn.forwarder.core.table.RibRoute;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.NackReason;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.accounting.Counter;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BestRouteTest extends OneRouter {
  private final Endpoint dear = upstream("/p", 20);
  private final Endpoint cheap = upstream("/p", 10);

  @Test
  void theLongestPrefixDecidesAndThenTheLowestCost() {
    Endpoint root = remote();
    router.fib().add(Name.ROOT, root.face(), 0);
    consumer.ask("/p/a").ask("/px");
    assertThat(interestsAt(cheap, dear, root)).containsExactly(1, 0, 1);
  }

  @Test
  void anInterestIsNotSentBackOrToAFaceThatIsDown() {
    cheap.ask("/p/a");
    assertThat(interestsAt(cheap, dear)).containsExactly(0, 1);
    dear.face().setUp(false);
    assertThat(cheap.ask("/p/b").nacks()).containsExactly(NackReason.NO_ROUTE);
  }

  @Test
  void retransmissionsTakeTheHopsInTurnAndAreHeldBackEverLonger() {
    consumer.ask("/p/a");
    int sent = 1;
    for (int interval : List.of(10, 20, 40, 80, 160, 250, 250)) {
      passMillis(interval - 1);
      consumer.ask("/p/a");
      assertThat(count(Counter.OUT_INTERESTS)).isEqualTo(sent);
      passMillis(1);
      consumer.ask("/p/a");
      sent++;
      assertThat(interestsAt(cheap, dear)).containsExactly((sent + 1) / 2, sent / 2);
    }
  }

  @Test
  void aHopWhoseInterestHasLapsedCountsAsUntried() {
    consumer.ask(interest("/p/a").lifetimeMillis(100));
    app().ask("/p/a");
    passMillis(100);
    consumer.ask("/p/a");
    assertThat(interestsAt(cheap, dear)).containsExactly(2, 0);
  }

  @Test
  void aNewRequesterJoinsForAQuarterOfASecond() {
    consumer.ask("/p/a");
    passMillis(249);
    app().ask(interest("/p/a").lifetimeMillis(1000));
    assertThat(count(Counter.AGGREGATED)).isOne();
    passMillis(1);
    app().ask(interest("/p/a").lifetimeMillis(1000));
    assertThat(interestsAt(cheap, dear)).containsExactly(1, 1);
  }

  @Test
  void aRequesterDoesNotJoinAnInterestThatLapsesWellBeforeItsOwn() {
    consumer.ask(interest("/p/a").lifetimeMillis(1000));
    passMillis(20);
    app().ask(interest("/p/a").lifetimeMillis(1229));
    assertThat(interestsAt(cheap, dear)).containsExactly(1, 0);
    app().ask(interest("/p/a").lifetimeMillis(1230));
    assertThat(interestsAt(cheap, dear)).containsExactly(1, 1);
  }

  @Test
  void anInterestFromTheUpstreamDoesNotJoinTheOneSentToIt() {
    consumer.ask("/p/a");
    passMillis(10);
    dear.face().setUp(false);
    assertThat(cheap.ask("/p/a").received()).hasSize(1);
    assertThat(count(Counter.AGGREGATED)).isZero();
  }

  @Test
  void aBetterRouteLeavesAPendingInterestAloneAndTakesTheNextRequest() {
    consumer.ask("/p/a");
    Endpoint better = upstream("/p", 1);
    app().ask("/p/a");
    assertThat(better.interests()).isEmpty();
    passMillis(10);
    app().ask("/p/a");
    assertThat(interestsAt(better, cheap, dear)).containsExactly(1, 1, 0);
  }

  @Test
  void aRequesterStillWaitsForAPendingInterestWhoseRouteIsGone() {
    Endpoint only = upstream("/q", 0);
    consumer.ask("/q/a");
    router.rib().unregister(Name.of("/q"), only.face(), RibRoute.ORIGIN_STATIC);
    passMillis(20);
    Endpoint second = app().ask("/q/a");
    consumer.ask("/q/a");
    only.answer("/q/a");
    assertThat(consumer.data()).isEqualTo(second.data()).hasSize(1);
  }

  @Test
  void refreshingARouteMovesNoTrafficBetweenEqualCosts() {
    dear.register("/p", 10);
    for (Endpoint refreshed : List.of(cheap, dear, cheap, dear)) {
      refreshed.register("/p", 10);
      consumer.ask("/p/" + consumer.face().counters().inInterests);
    }
    assertThat(interestsAt(cheap, dear)).containsExactly(4, 0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"closes", "goes down", "is unreachable"})
  void aPendingInterestMovesOnWithANewNonceWhenItsUpstream(String fate) {
    consumer.ask("/p/a");
    cheap.face().setPersistency(Persistency.PERMANENT);
    switch (fate) {
      case "closes" -> cheap.face().close();
      case "goes down" -> cheap.face().setUp(false);
      default -> cheap.face().onUnreachable("refused");
    }
    passMillis(0);
    assertThat(dear.interests())
        .singleElement()
        .matches(again -> again.nonce() != cheap.interests().get(0).nonce());
    passMillis(20);
    app().ask("/p/a").ask("/p/b");
    assertThat(interestsAt(cheap, dear)).containsExactly(1, 2);
    dear.answer("/p/a");
    assertThat(consumer.data()).hasSize(1);
  }

  @Test
  void anInterestDoesNotMoveOnWhileAnotherUpstreamMayAnswerOrNobodyWaits() {
    consumer.ask("/p/a");
    passMillis(10);
    consumer.ask("/p/a");
    app().ask("/p/b").face().close();
    cheap.face().close();
    passMillis(0);
    assertThat(dear.interests()).hasSize(1);
  }

  @Test
  void anUnreachableHopIsUsedWhenThereIsNoOther() {
    Endpoint only = upstream("/q", 0);
    only.face().setPersistency(Persistency.PERMANENT);
    consumer.ask("/q/a");
    only.face().onUnreachable("refused");
    passMillis(0);
    consumer.ask("/q/b");
    assertThat(only.interests()).hasSize(2);
    assertThat(consumer.nacks()).isEmpty();
  }

  @Test
  void aPendingInterestOutlivesARestartOfItsProducer() {
    Endpoint producer = app().register("/q", 0);
    consumer.ask("/q/a");
    producer.face().close();
    passMillis(1000);
    Endpoint restarted = app().register("/q", 0);
    assertThat(restarted.interests()).hasSize(1);
    restarted.answer("/q/a");
    assertThat(consumer.received()).hasSize(1);
    assertThat(consumer.data()).hasSize(1);
  }

  @Test
  void aPendingInterestIsSentAgainWhenItsOnlyFaceComesBack() {
    Endpoint only = upstream("/q", 0);
    consumer.ask("/q/a");
    only.face().setUp(false);
    passMillis(1);
    only.face().setUp(true);
    passMillis(0);
    upstream("/unrelated", 0);
    assertThat(only.interests()).hasSize(2);
  }

  @Test
  void aRetransmissionRepairsLossTwoRoutersAway() {
    network.add("far");
    Link link = network.join("r", "far", Duration.ofMillis(5));
    network.route("r", "/q", "far", 0);
    Endpoint producer =
        network
            .attach("far")
            .register("/q", 0)
            .serve(Duration.ZERO, asked -> new DataBuilder(asked.name()).build());
    link.setDropFilter(
        (sender, frame) -> frame.kind() == Frame.Kind.DATA && network.clock().now() < 10_000_000);
    consumer.ask("/q/a");
    passMillis(50);
    assertThat(consumer.ask("/q/a").data()).isEmpty();
    passMillis(10);
    assertThat(consumer.data()).hasSize(1);
    assertThat(producer.interests()).hasSize(1);
  }
}
