package cairn.forwarder.core.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.bench.Endpoint;
import cairn.forwarder.bench.OneRouter;
import cairn.forwarder.bench.Plugins;
import cairn.forwarder.bench.TestDomain;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.util.accounting.Counter;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DataPipelineTest extends OneRouter {
  private final Endpoint producer = upstream("/p", 0);

  @Test
  void dataReachesEveryRequesterOnceAndUnchanged() {
    Data answer = data("/p/a").content(new byte[99]).build();
    List<Endpoint> requesters = List.of(consumer.ask("/p/a"), remote().ask("/p/a"));
    producer.send(answer).send(answer);
    for (Endpoint requester : requesters) {
      assertThat(requester.received()).hasSize(1);
      assertThat(requester.last().packet().toBytes()).isEqualTo(answer.toBytes());
    }
    assertThat(router.pit().size()).isZero();
    assertThat(List.of(count(Counter.IN_DATA), count(Counter.OUT_DATA))).containsOnly(2L);
  }

  @Test
  void unsolicitedDataIsNotStored() {
    producer.answer("/p/a");
    assertThat(router.store().size()).isZero();
    assertThat(count(Counter.UNSOLICITED_DATA)).isOne();
  }

  @Test
  void aFaceCannotFillTheStoreByAnsweringItself() {
    assertThat(consumer.ask("/p/a").answer("/p/a").received()).isEmpty();
    assertThat(router.store().size()).isZero();
  }

  @Test
  void lateDataReachesOnlyThoseWhoStillWait() {
    consumer.ask(interest("/p/a").lifetimeMillis(100));
    Endpoint patient = app().ask("/p/a");
    passMillis(100);
    producer.answer("/p/a");
    assertThat(consumer.data()).isEmpty();
    assertThat(patient.data()).hasSize(1);
  }

  @Test
  void aLongerNameAnswersOnlyThoseWhoAllowIt() {
    consumer.ask("/p/a");
    Endpoint byPrefix = app().ask(interest("/p/a").canBePrefix(true));
    producer.answer("/p/a/1");
    assertThat(consumer.data()).isEmpty();
    assertThat(byPrefix.data()).containsExactly("/p/a/1");
  }

  @Test
  void aFaceWithSeveralMatchingInterestsGetsTheDataOnce() {
    consumer
        .ask("/p/a")
        .ask(interest("/p").canBePrefix(true))
        .ask(interest("/p/a").mustBeFresh(true));
    producer.answer("/p/a");
    assertThat(consumer.data()).hasSize(1);
    assertThat(router.pit().size()).isZero();
  }

  @Test
  void eachPitTokenIsEchoedAndNoneGoesUpstream() {
    consumer.send(interest("/p/a").build(), headers(link -> link.pitToken = new byte[] {1}));
    consumer.send(
        interest("/p").canBePrefix(true).build(), headers(link -> link.pitToken = new byte[] {2}));
    producer.answer("/p/a");
    consumer.send(interest("/p/a").build(), headers(link -> link.pitToken = new byte[] {3}));
    consumer.send(interest("/nowhere").build(), headers(link -> link.pitToken = new byte[] {4}));
    assertThat(consumer.received())
        .extracting(each -> (int) each.headers().pitToken[0])
        .containsExactlyInAnyOrder(1, 2, 3, 4);
    assertThat(producer.received()).allMatch(each -> each.headers().pitToken == null);
  }

  @Test
  void dataWithoutFreshnessSatisfiesOnceAndIsNeverFresh() {
    consumer.ask(interest("/p/a").mustBeFresh(true));
    producer.answer("/p/a");
    consumer.ask(interest("/p/a").mustBeFresh(true));
    assertThat(consumer.data()).hasSize(1);
    assertThat(producer.interests()).hasSize(2);
  }

  @Test
  void eachDigestOfANameHasItsOwnAnswerAndAllAreStored() {
    List<Data> packets =
        Stream.of(1, 2, 3).map(size -> data("/p/a").content(new byte[size]).build()).toList();
    List<Endpoint> requesters =
        packets.stream().map(each -> app().ask(new InterestBuilder(each.fullName()))).toList();
    packets.forEach(producer::send);
    for (int i = 0; i < 3; i++) {
      requesters.get(i).ask(new InterestBuilder(packets.get(i).fullName()));
      assertThat(requesters.get(i).received())
          .extracting(each -> each.packet().size())
          .containsExactly(packets.get(i).size(), packets.get(i).size());
    }
    assertThat(producer.interests()).hasSize(3);
  }

  @Test
  void noCacheIsHonouredAndPassedOnlyToNeighbours() {
    Endpoint neighbour = remote();
    neighbour.face().setNeighbour(true);
    List.of(consumer, neighbour).forEach(each -> each.ask("/p/a"));
    producer.send(data("/p/a").build(), headers(link -> link.noCache = true));
    assertThat(router.store().size()).isZero();
    assertThat(consumer.last().headers().noCache).isFalse();
    assertThat(neighbour.last().headers().noCache).isTrue();
  }

  @Test
  void aCongestionMarkIsPassedOnBothWaysAndNotStored() {
    consumer.send(interest("/p/a").build(), headers(link -> link.congestionMark = 1));
    producer.send(data("/p/a").build(), headers(link -> link.congestionMark = 1));
    assertThat(producer.last().headers().congestionMark).isOne();
    assertThat(consumer.last().headers().congestionMark).isOne();
    assertThat(consumer.ask("/p/a").last().headers().congestionMark).isZero();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 3999})
  void dataIsStoredAlthoughItsConsumerHasLeft(int millis) {
    consumer.ask("/p/a").face().close();
    passMillis(millis);
    producer.answer("/p/a");
    assertThat(network.holders("/p/a")).containsExactly("r");
    assertThat(count(Counter.OUT_DATA)).isZero();
  }

  @Property(seed = "1", tries = 20)
  void dataCrossesALinkOfAnyMtu(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    TestDomain line = new TestDomain(TestDomain.line(0, 0), Plugins.LRU, Plugins.STORE_ALL, 1);
    int mtu = 64 + random.nextInt(1500);
    line.face("r1", "r0").link().setMtu(mtu);
    line.setContent(
        interest ->
            new DataBuilder(interest.name()).content(new byte[random.nextInt(8700)]).build());
    line.setTap((from, to, frame) -> from == 0 || frame.size() <= mtu);
    assertThat(line.fetch("r0", "/o/a")).isTrue();
  }
}
