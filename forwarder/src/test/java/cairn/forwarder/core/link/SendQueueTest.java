package cairn.forwarder.core.link;

import static cairn.forwarder.core.face.End.data;
import static cairn.forwarder.core.face.End.interest;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.core.face.End;
import cairn.forwarder.packet.Data;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.accounting.Limit;
import cairn.forwarder.util.time.VirtualScheduler;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SendQueueTest {
  private final VirtualScheduler clock = new VirtualScheduler();
  private final End.Host host = new End.Host(clock);
  private final End slow = host.udp();

  private static void flood(End end, int count) {
    Data packet = data("/d", 8000);
    IntStream.range(0, count).forEach(i -> end.send(packet));
  }

  /** Sends a Data each millisecond, and returns the times of those that were marked. */
  private List<Long> markedWithin(int millis) {
    slow.sent.clear();
    long start = clock.now();
    Data packet = data("/d", 1);
    for (int i = 0; i < millis; i++) {
      slow.send(packet);
      clock.advance(ofMillis(1));
    }
    return slow.sent.stream()
        .filter(each -> each.frame().headers().congestionMark > 0)
        .map(each -> (each.at() - start) / 1_000_000)
        .toList();
  }

  @Test
  void packetsWaitInOrderForAsMuchRoomAsThereIs() {
    slow.room = 1;
    Stream.of("/1", "/2", "/3").map(End::interest).forEach(slow::send);
    slow.room = 1;
    slow.send(interest("/4"));
    assertThat(slow.namesSent()).containsExactly("/1");
    slow.makeRoom(2);
    assertThat(slow.namesSent()).containsExactly("/1", "/2", "/3");
    slow.makeRoom(2);
    assertThat(slow.namesSent()).containsExactly("/1", "/2", "/3", "/4");
  }

  @Test
  void aFullQueueDropsOnlyItsOwnPackets() {
    slow.room = 0;
    flood(slow, 600);
    End other = host.udp();
    flood(other, 600);
    slow.makeRoom(1000);
    assertThat(other.sent).hasSize(600);
    assertThat(slow.sent).hasSize(504);
    assertThat(slow.face.counters().queueDrops).isEqualTo(96);
    assertThat(host.counters.get(Counter.SEND_QUEUE_FULL)).isEqualTo(96);
  }

  @Test
  void aHelloPassesAFullQueue() {
    slow.face.setNeighbour(true);
    slow.room = 0;
    flood(slow, 600);
    slow.send(interest("/32=cairn/hello"));
    slow.face.link().sendIdle();
    slow.makeRoom(2);
    assertThat(slow.namesSent()).containsExactly("/32=cairn/hello", "/d");
  }

  @Test
  void stalledPeersShareOneLimitAndGiveItBackWhenTheyGo() {
    host.limits.set(Map.of(Limit.SEND_QUEUES, 1_000_000L));
    List<End> stalled = Stream.generate(host::udp).limit(3).toList();
    for (End end : stalled) {
      end.room = 0;
      flood(end, 100);
    }
    assertThat(stalled)
        .extracting(end -> 100 - end.face.counters().queueDrops)
        .containsExactly(60L, 30L, 15L);
    stalled.get(0).face.close();
    stalled.get(1).face.setUp(false);
    stalled.get(2).makeRoom(100);
    slow.room = 0;
    flood(slow, 100);
    assertThat(slow.face.counters().queueDrops).isEqualTo(40);
  }

  @Test
  void marksStartAfterAnIntervalOverTheThresholdAndComeEverFaster() {
    slow.inKernel = 65_536;
    assertThat(markedWithin(300)).isEmpty();
    slow.inKernel++;
    assertThat(markedWithin(300)).containsExactly(100L, 171L, 229L, 279L);
    assertThat(slow.face.counters().congestionMarks).isEqualTo(4);
    assertThat(host.counters.get(Counter.CONGESTION_MARKS)).isEqualTo(4);
    slow.inKernel = 0;
    assertThat(markedWithin(1)).isEmpty();
    slow.inKernel = 100_000;
    assertThat(markedWithin(200)).containsExactly(100L, 171L);
  }

  @Test
  void theFacesQueueAndTheKernelsCountTogether() {
    slow.inKernel = 40_000;
    slow.room = 0;
    flood(slow, 5);
    clock.advance(ofMillis(100));
    LinkHeaders shared = new LinkHeaders();
    slow.face.send(data("/marked", 1), shared);
    slow.makeRoom(10);
    assertThat(slow.sent)
        .extracting(each -> each.frame().headers().congestionMark)
        .containsExactly(0L, 0L, 0L, 0L, 0L, 1L);
    assertThat(shared.congestionMark).as("for the next face").isZero();
  }

  @Test
  void markingCanBeTunedAndTurnedOff() {
    CongestionMarker marker = slow.face.link().congestion();
    marker.setIntervalNanos(10_000_000);
    marker.setThresholdBytes(10);
    slow.inKernel = 11;
    assertThat(markedWithin(20)).containsExactly(10L, 18L);
    assertThat(List.of(marker.intervalNanos(), marker.thresholdBytes()))
        .containsExactly(10_000_000L, 10L);
    assertThat(marker.isEnabled()).isTrue();
    marker.setEnabled(false);
    assertThat(markedWithin(200)).isEmpty();
    assertThat(marker.isEnabled()).isFalse();
  }
}
