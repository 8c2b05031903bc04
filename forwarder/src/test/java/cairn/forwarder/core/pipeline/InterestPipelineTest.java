package cairn.forwarder.core.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.bench.Endpoint;
import cairn.forwarder.bench.OneRouter;
import cairn.forwarder.core.face.FaceTable;
import cairn.forwarder.core.face.Persistency;
import cairn.forwarder.core.link.LinkHeaders;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.NackReason;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.accounting.Counter;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class InterestPipelineTest extends OneRouter {
  private final Endpoint producer = upstream("/p", 0);

  @Test
  void anInterestLeavesWithTheBytesThatItCameWith() {
    producer.face().setPersistency(Persistency.ON_DEMAND);
    Interest sent =
        interest("/p/a")
            .canBePrefix(true)
            .mustBeFresh(true)
            .nonce(-1)
            .lifetimeMillis(1234)
            .parameters(new byte[3])
            .build();
    consumer.send(sent);
    assertThat(producer.last().packet().toBytes()).isEqualTo(sent.toBytes());
    assertThat(producer.last().headers().isEmpty()).isTrue();
    assertThat(
            List.of(
                count(Counter.IN_INTERESTS), count(Counter.OUT_INTERESTS), count(Counter.MISSES)))
        .containsOnly(1L);
  }

  @Test
  void aMissingNonceIsSupplied() {
    consumer.send(interest("/p/a").build());
    assertThat(producer.interests()).singleElement().matches(Interest::hasNonce);
  }

  @Test
  void aSecondRequestIsServedFromTheStore() {
    consumer.ask("/p/a");
    producer.answer("/p/a");
    Endpoint second = app();
    second.face().link().setLocalFields(true);
    assertThat(second.ask("/p/a").data()).containsExactly("/p/a");
    assertThat(second.last().headers().incomingFaceId).isEqualTo(FaceTable.CONTENT_STORE_ID);
    assertThat(producer.interests()).hasSize(1);
    assertThat(count(Counter.HITS)).isOne();
    assertThat(count(Counter.HIT_BYTES)).isEqualTo(second.last().packet().size());
    assertThat(List.of(count(Counter.SATISFIED), count(Counter.OUT_DATA))).containsOnly(2L);
  }

  @Test
  void staleDataServesOnlyThoseWhoAcceptIt() {
    consumer.ask("/p/a");
    producer.send(data("/p/a").freshnessMillis(300).build());
    passMillis(299);
    assertThat(app().ask(interest("/p/a").mustBeFresh(true)).data()).hasSize(1);
    passMillis(1);
    assertThat(app().ask("/p/a").data()).hasSize(1);
    assertThat(app().ask(interest("/p/a").mustBeFresh(true)).data()).isEmpty();
    assertThat(producer.interests()).hasSize(2);
  }

  @Test
  void aHopLimitCountsDownAndItsLastHopReachesOnlyApplications() {
    Endpoint local = app().register("/local", 0);
    consumer.ask(interest("/p/a").hopLimit(5)).ask(interest("/p/b").hopLimit(1));
    consumer.ask(interest("/local/a").hopLimit(1)).ask(interest("/local/b").hopLimit(0));
    assertThat(producer.interests()).extracting(Interest::hopLimit).containsExactly(4);
    assertThat(local.interests()).extracting(Interest::hopLimit).containsExactly(0);
    assertThat(consumer.received()).isEmpty();
    assertThat(count(Counter.HOP_LIMIT)).isEqualTo(2);
  }

  @Test
  void theDefaultHopLimitGoesOnlyToInterestsWithoutOne() {
    router.forwardingRules().setDefaultHopLimit(9);
    consumer.ask("/p/a").ask(interest("/p/b").hopLimit(50));
    assertThat(producer.interests()).extracting(Interest::hopLimit).containsExactly(9, 49);
  }

  @Test
  void localhostStaysOnTheHost() {
    Endpoint local = app().register("/localhost/near", 0);
    producer.register("/localhost/far", 0);
    assertThat(remote().ask("/localhost/near/1").received()).isEmpty();
    assertThat(consumer.ask("/localhost/far/1").nacks()).containsExactly(NackReason.NO_ROUTE);
    consumer.ask("/localhost/near/2");
    assertThat(producer.answer("/localhost/near/2").interests()).isEmpty();
    assertThat(consumer.data()).isEmpty();
    assertThat(count(Counter.OUT_OF_SCOPE)).isEqualTo(2);
    assertThat(local.answer("/localhost/near/2").interests()).hasSize(1);
    assertThat(consumer.data()).hasSize(1);
    assertThat(router.store().size()).isZero();
  }

  @Test
  void localhopTravelsOneHop() {
    producer.register("/localhop/far", 0);
    Endpoint local = app().register("/localhop/near", 0);
    remote().ask("/localhop/far/1").ask("/localhop/near/1");
    assertThat(interestsAt(producer, local)).containsExactly(0, 1);
    consumer.ask("/localhop/far/2");
    assertThat(producer.interests()).hasSize(1);
  }

  @Test
  void aNonceFromASecondFaceIsALoopAndFromTheSameFaceIsNot() {
    Interest sent = interest("/p/a").nonce(7).build();
    consumer.send(sent);
    assertThat(remote().send(sent).nacks()).containsExactly(NackReason.DUPLICATE);
    passMillis(20);
    assertThat(consumer.send(sent).nacks()).isEmpty();
    assertThat(producer.interests()).hasSize(2);
    assertThat(count(Counter.LOOPED)).isOne();
  }

  @Test
  void aNonceThatWasSentIsALoopAlsoAfterItsRequesterHasUsedAnother() {
    consumer.ask("/p/a").ask("/p/a");
    assertThat(remote().send(producer.interests().get(0)).nacks())
        .containsExactly(NackReason.DUPLICATE);
  }

  @Test
  void onAMultiAccessFaceARepeatedNonceIsDroppedWithoutANack() {
    Interest sent = interest("/p/a").nonce(7).build();
    Endpoint group = multiAccess().send(sent);
    passMillis(20);
    assertThat(group.send(sent).received()).isEmpty();
    assertThat(producer.interests()).hasSize(1);
  }

  @Test
  void aLoopIsNackedAlsoAfterItsEntryHasExpired() {
    consumer.ask("/p/a");
    Interest sent = producer.interests().get(0);
    passMillis(5000);
    assertThat(router.pit().size()).isZero();
    assertThat(producer.send(sent).nacks()).containsExactly(NackReason.DUPLICATE);
    passMillis(12_000);
    consumer.send(sent);
    assertThat(producer.interests()).hasSize(2);
  }

  @Test
  void aRingOfRoutesEndsInANack() {
    List<String> ring = List.of("r", "s", "t");
    ring.subList(1, 3).forEach(network::add);
    for (int i = 0; i < 3; i++) {
      network.join(ring.get(i), ring.get((i + 1) % 3), Duration.ofMillis(1));
      network.route(ring.get(i), "/ring", ring.get((i + 1) % 3), 0);
    }
    consumer.ask("/ring/a");
    passMillis(6);
    assertThat(consumer.nacks()).containsExactly(NackReason.DUPLICATE);
    assertThat(network.routers()).allMatch(each -> each.pit().size() == 0);
  }

  @Test
  void theFirstHintWithARouteChoosesUntilItsRegionIsReached() {
    Endpoint gateway = upstream("/region", 0);
    List<Name> hint = List.of(Name.of("/unknown"), Name.of("/region"));
    router.forwardingRules().setRegions(List.of(Name.of("/elsewhere")));
    consumer.ask(interest("/p/a").forwardingHint(hint));
    router.forwardingRules().setRegions(List.of(Name.of("/region/east")));
    consumer.ask(interest("/p/b").forwardingHint(hint));
    assertThat(gateway.interests()).extracting(Interest::forwardingHint).containsExactly(hint);
    assertThat(producer.interests())
        .extracting(Interest::forwardingHint)
        .containsExactly(List.of());
  }

  @Test
  void anApplicationMayNameTheNextHopOnceItHasLocalFields() {
    Endpoint chosen = remote();
    LinkHeaders toChosen = headers(link -> link.nextHopFaceId = chosen.face().id());
    consumer.send(interest("/p/refused").build(), toChosen);
    assertThat(count(Counter.LOCAL_FIELDS_OFF)).isOne();
    consumer.face().link().setLocalFields(true);
    consumer.send(interest("/p/a").build(), toChosen);
    consumer.send(interest("/p/nowhere").build(), headers(link -> link.nextHopFaceId = 999));
    assertThat(interestsAt(producer, chosen)).containsExactly(0, 1);
    chosen.answer("/p/a");
    assertThat(consumer.last().headers().incomingFaceId).isEqualTo(chosen.face().id());
  }
}
