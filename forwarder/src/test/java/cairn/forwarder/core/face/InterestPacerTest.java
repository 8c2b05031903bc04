package cairn.forwarder.core.face;

import static cairn.forwarder.core.face.End.data;
import static cairn.forwarder.core.face.End.interest;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.core.link.LinkFrame;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.TlvWriter;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.accounting.Limit;
import cairn.forwarder.util.time.VirtualScheduler;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class InterestPacerTest {
  /** The answers that fit half of the default {@code send-queues}. */
  private static final int WINDOW = 3603;

  private final VirtualScheduler clock = new VirtualScheduler();
  private final End.Host host = new End.Host(clock);
  private final Data large = data("/d", 8000);
  private final End app = application();

  private End application() {
    End end = host.add(FaceSpec.local("fd://1"));
    end.face.paceInterests();
    return end;
  }

  private static void ask(End end, int count, long lifetimeMillis) {
    for (int i = 0; i < count; i++) {
      end.face.receive(
          new InterestBuilder(Name.of("/i/" + i)).lifetimeMillis(lifetimeMillis).encode());
    }
  }

  /** Leaves the application with more unread than it may have. */
  private void stall() {
    app.room = 0;
    IntStream.range(0, 32).forEach(i -> app.send(large));
  }

  @Test
  void anApplicationThatReadsLateGetsAllItAskedFor() {
    int count = 10_000;
    app.room = 0;
    ask(app, count, 600_000);
    for (int answered = 0, millis = 0; app.sent.size() < count && millis < 20_000; millis += 50) {
      for (; answered < app.received.size(); answered++) {
        app.send(large);
      }
      clock.advance(ofMillis(50));
      app.makeRoom(millis < 2000 ? 0 : 500);
    }
    assertThat(app.sent).hasSize(count);
    assertThat(app.namesReceived())
        .isEqualTo(IntStream.range(0, count).mapToObj(i -> "/i/" + i).toList());
    assertThat(host.counters.get(Counter.INTERESTS_HELD)).isEqualTo(count - WINDOW);
    assertThat(host.counters.get(Counter.SEND_QUEUE_FULL)).isZero();
  }

  @Test
  void eachAnswerLetsOneMoreInterestGo() {
    ask(app, WINDOW + 10, 4000);
    clock.advance(ofMillis(125));
    assertThat(app.received).hasSize(WINDOW);
    app.send(large);
    app.send(interest("/not-an-answer"));
    assertThat(app.received).as("never from within a send").hasSize(WINDOW);
    clock.advance(Duration.ZERO);
    assertThat(app.received).hasSize(WINDOW + 1);
  }

  @Test
  void interestsThatGetNoAnswerStopCounting() {
    ask(app, 3 * WINDOW, 4000);
    clock.advance(ofMillis(249));
    assertThat(app.received).hasSize(WINDOW);
    clock.advance(ofMillis(1));
    assertThat(app.received).hasSizeBetween(2 * WINDOW - 50, 2 * WINDOW);
    clock.advance(ofSeconds(1));
    assertThat(app.received).hasSize(3 * WINDOW);
    assertThat(clock.nextDue()).isEqualTo(Long.MAX_VALUE);
  }

  @Test
  void itsDataAndNacksAreNotHeldAndHeldInterestsKeepTheirHeaders() {
    stall();
    app.face.receive(
        new TlvWriter()
            .element(98, new byte[] {9})
            .element(LinkFrame.FRAGMENT, interest("/held").toBytes())
            .wrap(LinkFrame.LP_PACKET));
    app.face.receive(data("/data", 1).toBytes());
    app.face.receive(
        new TlvWriter()
            .header(800, 0)
            .element(LinkFrame.FRAGMENT, interest("/nack").toBytes())
            .wrap(LinkFrame.LP_PACKET));
    assertThat(app.namesReceived()).containsExactly("/data", "/nack");
    app.makeRoom(1);
    clock.advance(Duration.ZERO);
    assertThat(app.namesReceived()).containsExactly("/data", "/nack", "/held");
    assertThat(app.received.get(2).headers().pitToken).containsExactly(9);
  }

  @Test
  void anInterestThatLapsesWhileHeldIsNotSent() {
    stall();
    ask(app, 2, 1000);
    ask(app, 1, 1001);
    clock.advance(ofSeconds(1));
    app.makeRoom(100);
    clock.advance(Duration.ZERO);
    assertThat(app.received).hasSize(1);
  }

  @Test
  void readingStopsOnlyWhileTheHeldInterestsFillTheirLimit() {
    host.limits.set(Map.of(Limit.SEND_QUEUE, 65_536L));
    stall();
    ask(app, 700, 4000);
    assertThat(app.isReading).isTrue();
    ask(app, 200, 4000);
    assertThat(app.isReading).isFalse();
    app.makeRoom(100);
    clock.advance(Duration.ZERO);
    assertThat(app.isReading).isTrue();
    assertThat(app.received).hasSize(900);
  }

  @Test
  void othersThatHoldAllTheRoomLeaveAFewAndGiveItBackWhenTheyClose() {
    List<End> greedy = Stream.generate(this::application).limit(12).toList();
    greedy.forEach(end -> ask(end, WINDOW + 1, 4000));
    ask(app, 100, 4000);
    assertThat(app.received).hasSize(InterestPacer.MIN_WINDOW);
    clock.advance(ofMillis(125));
    greedy.forEach(end -> end.face.close());
    app.face.close();
    End next = application();
    ask(next, 2 * WINDOW, 4000);
    assertThat(next.received).hasSize(WINDOW);
  }

  @Test
  void answersAreStillBoundedByAllTheQueuesTogether() {
    host.limits.set(Map.of(Limit.SEND_QUEUES, 100_000L));
    stall();
    assertThat(app.face.counters().queueDrops).isEqualTo(20);
  }
}
