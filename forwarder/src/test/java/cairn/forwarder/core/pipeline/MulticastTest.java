package cairn.forwarder.core.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.bench.Endpoint;
import cairn.forwarder.bench.OneRouter;
import cairn.forwarder.core.plugin.loading.ForwardingSpec;
import cairn.forwarder.core.table.RibRoute;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.NackReason;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Scopes;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.time.SlicedTask;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MulticastTest extends OneRouter {
  @BeforeEach
  void chooseMulticast() {
    router.forwardingRules().choose(Name.of("/p/sync"), ForwardingSpec.MULTICAST);
  }

  @Test
  void anInterestReachesEveryHopButItsSender() {
    Endpoint[] peers = {upstream("/p", 1), upstream("/p", 2), upstream("/p", 3)};
    peers[1].ask("/p/sync/a");
    assertThat(interestsAt(peers)).containsExactly(1, 0, 1);
    consumer.ask("/p/sync/a");
    assertThat(interestsAt(peers)).containsOnly(1);
    assertThat(count(Counter.AGGREGATED)).isZero();
    consumer.ask("/p/sync/a");
    assertThat(count(Counter.AGGREGATED)).isOne();
  }

  @Test
  void aPrefixFollowsItsParentAgainWhenItsChoiceIsTakenBack() {
    Endpoint[] peers = {upstream("/p", 1), upstream("/p", 2)};
    router.forwardingRules().choose(Name.ROOT, ForwardingSpec.MULTICAST);
    router.forwardingRules().unchoose(Name.of("/p/sync"));
    assertThat(router.forwardingRules().choices()).containsOnlyKeys(Name.ROOT);
    consumer.ask("/p/sync/a");
    router.forwardingRules().unchoose(Name.ROOT);
    consumer.ask("/p/sync/b");
    assertThat(interestsAt(peers)).containsExactly(2, 1);
  }

  @Test
  void aRetransmissionReachesEveryUpstreamAndIsHeldBackEverLonger() {
    Endpoint[] peers = Stream.generate(() -> upstream("/p", 0)).limit(8).toArray(Endpoint[]::new);
    consumer.ask("/p/sync/a");
    int sent = 1;
    for (int interval : List.of(10, 20, 40, 80, 160, 250, 250)) {
      passMillis(interval - 1);
      consumer.ask("/p/sync/a");
      assertThat(interestsAt(peers)).containsOnly(sent);
      passMillis(1);
      consumer.ask("/p/sync/a");
      assertThat(interestsAt(peers)).containsOnly(++sent);
    }
  }

  @Test
  void eachUpstreamHasItsOwnInterval() {
    Endpoint early = upstream("/p", 0);
    consumer.ask("/p/sync/a");
    passMillis(10);
    consumer.ask("/p/sync/a");
    Endpoint late = upstream("/p", 0);
    passMillis(10);
    consumer.ask("/p/sync/a");
    assertThat(interestsAt(early, late)).containsExactly(2, 2);
  }

  @ParameterizedTest
  @CsvSource({"/, 1", "/p, 1", "/p/sync, 1", "/p/sync/a, 1", "/p/sync/b, 0", "/q, 0"})
  void aPendingInterestTakesANewRouteForAnyOfItsPrefixes(String prefix, int expected) {
    assertThat(consumer.ask("/p/sync/a").nacks()).isEmpty();
    Endpoint late = upstream(prefix, 0);
    late.register(prefix, 5);
    assertThat(late.interests()).hasSize(expected);
  }

  @Test
  void anInheritedRouteTakesPendingInterestsUnlessItIsCaptured() {
    Endpoint open = upstream("/p/sync/open", 0);
    router
        .rib()
        .register(
            Name.of("/p/sync/shut"),
            new RibRoute(open.face(), 0, 0, RibRoute.CAPTURE, RibRoute.NEVER));
    consumer.ask("/p/sync/open/1").ask("/p/sync/shut/1");
    assertThat(upstream("/", 0).interests())
        .extracting(Interest::name)
        .containsExactly(Name.of("/p/sync/open/1"));
    assertThat(open.interests()).hasSize(2);
  }

  @Test
  void aNewHopThatHasAskedItselfGetsAnotherRequestersInterest() {
    Endpoint peer = remote().ask("/p/sync/a").ask("/p/sync/b");
    consumer.ask("/p/sync/a");
    assertThat(peer.register("/p", 0).interests())
        .extracting(Interest::name)
        .containsExactly(Name.of("/p/sync/a"));
  }

  @Test
  void aNewHopGetsNothingThatMustNotTravelOrHasAWayOfItsOwn() {
    router.forwardingRules().choose(Scopes.LOCALHOP, ForwardingSpec.MULTICAST);
    remote().ask("/localhop/a").ask(interest("/p/sync/a").hopLimit(1));
    consumer.face().link().setLocalFields(true);
    consumer.send(interest("/p/sync/b").build(), headers(link -> link.nextHopFaceId = 999));
    assertThat(upstream("/", 0).interests()).isEmpty();
    assertThat(app().register("/", 0).interests()).hasSize(2);
  }

  @Test
  void aHopThatLeftAndCameBackGetsThePendingInterestAgain() {
    Endpoint rerouted = upstream("/p", 0);
    Endpoint flapping = upstream("/p", 0);
    consumer.ask("/p/sync/a");
    router.rib().unregister(Name.of("/p"), rerouted.face(), RibRoute.ORIGIN_STATIC);
    flapping.face().setUp(false);
    passMillis(1);
    flapping.face().setUp(true);
    rerouted.register("/p", 0);
    assertThat(interestsAt(rerouted, flapping)).containsExactly(2, 2);
  }

  @Test
  void nacksEndTheEntryWhenAllHaveRefusedAndAreNotPassedOn() {
    Endpoint first = upstream("/p", 0);
    Endpoint second = upstream("/p", 0);
    consumer.ask("/p/sync/a");
    first.nack(NackReason.NO_ROUTE);
    assertThat(router.pit().size()).isOne();
    second.nack(NackReason.NO_ROUTE);
    assertThat(router.pit().size()).isZero();
    assertThat(consumer.received()).isEmpty();
  }

  @Test
  void aCopyThatArrivesASecondWayIsDroppedWithoutANack() {
    Interest sent = interest("/p/sync/a").nonce(1).build();
    consumer.send(sent);
    assertThat(remote().send(sent).received()).isEmpty();
    assertThat(count(Counter.LOOPED)).isOne();
  }

  @Test
  void manyPendingInterestsReachANewHopInSlicesAndOnce() {
    int pending = 2 * SlicedTask.STEPS + 100;
    IntStream.range(0, pending).forEach(i -> consumer.ask("/p/sync/" + i));
    Endpoint late = upstream("/p", 0);
    assertThat(late.interests()).hasSize(SlicedTask.STEPS);
    late.answer("/p/sync/" + (pending - 1));
    Endpoint later = upstream("/", 0);
    passMillis(10);
    assertThat(interestsAt(late, later)).containsOnly(pending - 1);
  }
}
