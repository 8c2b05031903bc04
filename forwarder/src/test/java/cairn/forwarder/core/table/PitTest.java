package cairn.forwarder.core.table;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.bench.Endpoint;
import cairn.forwarder.bench.OneRouter;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.NackReason;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.accounting.Limit;
import cairn.forwarder.util.time.SlicedTask;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PitTest extends OneRouter {
  private static final long HOUR = 3_600_000;

  private final Endpoint producer = upstream("/p", 0);
  private final Pit pit = router.pit();

  private void flood(Endpoint from, int count) {
    for (int i = 0; i < count; i++) {
      from.ask(interest("/p/" + from.face().id() + "/" + i).lifetimeMillis(HOUR));
    }
  }

  @Test
  void selectorsAndHintsKeepEntriesApart() {
    consumer
        .ask("/p/a")
        .ask(interest("/p/a").canBePrefix(true))
        .ask(interest("/p/a").mustBeFresh(true));
    consumer
        .ask(interest("/p/a").forwardingHint(List.of(Name.of("/p"))))
        .ask(interest("/p/a").lifetimeMillis(9));
    assertThat(pit.size()).isEqualTo(4);
    producer.answer("/p/a");
    assertThat(pit.size()).isZero();
    assertThat(count(Counter.SATISFIED)).isEqualTo(4);
    assertThat(pit.bytesOf(consumer.face())).isZero();
  }

  @Test
  void anEntryLastsAsLongAsItsMostPatientRequest() {
    consumer.ask(interest("/p/a").lifetimeMillis(900));
    app().ask(interest("/p/a").lifetimeMillis(500));
    consumer.ask(interest("/p/a").lifetimeMillis(100));
    passMillis(499);
    assertThat(pit.size()).isOne();
    passMillis(1);
    assertThat(pit.size()).isZero();
    assertThat(count(Counter.UNSATISFIED)).isOne();
  }

  @Test
  void entriesExpireOnTimeInAnyOrder() {
    SplittableRandom random = new SplittableRandom(1);
    Map<String, Long> deadlines = new HashMap<>();
    for (long now = 0; now < 600; now++) {
      String name = "/p/" + random.nextInt(150);
      if (now % 5 == 0) {
        producer.send(data(name).build());
        deadlines.remove(name);
      } else {
        long lifetime = 1 + random.nextInt(200);
        consumer.ask(interest(name).mustBeFresh(true).lifetimeMillis(lifetime));
        deadlines.put(name, now + lifetime);
      }
      passMillis(1);
      long next = now + 1;
      deadlines.values().removeIf(deadline -> deadline <= next);
      assertThat(pit.size()).isEqualTo(deadlines.size());
    }
  }

  @Test
  void manyEntriesExpireInSlices() {
    flood(consumer, SlicedTask.STEPS + 10);
    passMillis(HOUR);
    assertThat(pit.size()).isEqualTo(10);
    passMillis(1);
    assertThat(pit.size()).isZero();
  }

  @ParameterizedTest
  @CsvSource({"true, 5999, 1", "true, 6000, 0", "false, 1, 0"})
  void aSatisfiedNonceIsRememberedOnlyIfTheStoreMayNotStopItsLoop(
      boolean fresh, long freshness, int nacks) {
    consumer.ask(interest("/p/a").mustBeFresh(fresh));
    producer.send(data("/p/a").freshnessMillis(freshness).build());
    assertThat(remote().send(producer.interests().get(0)).nacks()).hasSize(nacks);
  }

  @Test
  void oneNameHasALimitedNumberOfEntries() {
    consumer.ask("/p/other");
    for (int i = 0; i < 70; i++) {
      consumer.ask(new InterestBuilder(data("/p/a").content(new byte[i]).build().fullName()));
    }
    assertThat(consumer.nacks()).hasSize(6).containsOnly(NackReason.CONGESTION);
    assertThat(app().ask("/p/a").nacks()).isEmpty();
  }

  @Test
  void aFloodingFaceGetsHalfAndLosesItWhenItCloses() {
    router.limits().set(Map.of(Limit.PIT_SIZE, 100_000L));
    Endpoint flooder = remote();
    flood(flooder, 200);
    assertThat(pit.bytesOf(flooder.face())).isBetween(49_000L, 51_000L);
    assertThat(flooder.nacks())
        .hasSize((int) count(Counter.PIT_FULL))
        .containsOnly(NackReason.CONGESTION);
    assertThat(consumer.ask("/p/a").nacks()).isEmpty();
    flooder.face().close();
    passMillis(99);
    assertThat(pit.size()).isGreaterThan(50);
    passMillis(1);
    assertThat(pit.size()).isOne();
  }

  @Test
  void closedFacesTogetherHoldAnEighthAtMost() {
    router.limits().set(Map.of(Limit.PIT_SIZE, 100_000L));
    for (int expected : List.of(8, 16, 0, 8, 16, 0)) {
      Endpoint leaver = remote();
      flood(leaver, 8);
      leaver.face().close();
      passMillis(1000);
      assertThat(pit.size()).isEqualTo(expected);
    }
  }

  @Test
  void facesThatFloodInTurnGiveRoomBackToALatecomer() {
    router.limits().set(Map.of(Limit.PIT_SIZE, 200_000L));
    Endpoint first = remote();
    flood(first, 200);
    IntStream.range(0, 6).forEach(i -> flood(remote(), 100));
    flood(consumer, 20);
    assertThat(consumer.nacks()).hasSizeBetween(1, 19);
    passMillis(100);
    assertThat(pit.bytesOf(first.face())).isBetween(21_000L, 23_000L);
    consumer.received().clear();
    flood(consumer, 20);
    assertThat(consumer.nacks()).isEmpty();
  }

  @Test
  void aRequestIsChargedForAllThatItHolds() {
    Endpoint hinted = app().ask(interest("/p/a").forwardingHint(List.of(Name.of("/p"))));
    Endpoint large = app().ask(interest("/p/b").parameters(new byte[5000]));
    Endpoint deep = app().ask("/p" + "/a".repeat(1000));
    consumer.ask("/p/c");
    assertThat(pit.bytesOf(consumer.face())).isBetween(500L, 600L);
    assertThat(pit.bytesOf(hinted.face())).isGreaterThan(1000);
    assertThat(pit.bytesOf(large.face())).isGreaterThan(5500);
    assertThat(pit.bytesOf(deep.face())).isGreaterThan(14_000);
  }
}
