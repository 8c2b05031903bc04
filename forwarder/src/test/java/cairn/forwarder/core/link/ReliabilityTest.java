package cairn.forwarder.core.link;

import static cairn.forwarder.core.face.End.data;
import static cairn.forwarder.core.face.End.interest;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.core.face.End;
import cairn.forwarder.core.face.FaceSpec;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Marks;
import cairn.forwarder.packet.TlvReader;
import cairn.forwarder.packet.TlvWriter;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.accounting.Limit;
import cairn.forwarder.util.time.VirtualScheduler;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReliabilityTest {
  private static final long MS = 1_000_000;

  private final VirtualScheduler clock = new VirtualScheduler();
  private final End.Host near = new End.Host(clock);
  private final End.Host far = new End.Host(clock);
  private final End a = near.udp();
  private final End b = far.udp();

  @BeforeEach
  void join() {
    setDelay(() -> 5 * MS);
    a.face.link().setReliability(true);
    a.face.link().setMtu(1232);
    b.face.link().setMtu(1232);
  }

  private void setDelay(LongSupplier nanos) {
    a.wireTo(b, nanos);
    b.wireTo(a, nanos);
  }

  /** Gives the sender a round trip of 12 ms: 5 each way, and 2 for which the Ack is held. */
  private void measureRoundTrip() {
    for (int i = 0; i < 60; i++) {
      a.send(interest("/warm/" + i));
      clock.advance(ofMillis(20));
    }
    a.sent.clear();
    b.sent.clear();
    b.received.clear();
  }

  private List<Long> millisBetweenFrames() {
    return IntStream.range(1, a.sent.size())
        .mapToObj(i -> (a.sent.get(i).at() - a.sent.get(i - 1).at()) / MS)
        .toList();
  }

  @ParameterizedTest
  @CsvSource({"1, 0.05, 0", "2, 0.2, 0", "3, 0.05, 8"})
  void everyPacketArrivesWholeAndOnce(long seed, double loss, int jitterMillis) {
    Random random = new Random(seed);
    setDelay(() -> 5 * MS + random.nextLong(1 + jitterMillis * MS));
    b.face.link().setReliability(true);
    a.isLost = frame -> random.nextDouble() < loss;
    b.isLost = a.isLost;
    List<Data> packets = IntStream.range(0, 150).mapToObj(i -> data("/d/" + i, 8000)).toList();
    for (Data packet : packets) {
      a.send(packet);
      b.send(interest(packet.name().toString()));
      clock.advance(ofMillis(1));
    }
    clock.advance(ofSeconds(10));
    assertThat(b.received.stream().map(each -> each.packet().toBytes()))
        .containsExactlyInAnyOrderElementsOf(packets.stream().map(Data::toBytes).toList());
    assertThat(a.namesReceived()).hasSize(150).doesNotHaveDuplicates();
    assertThat(a.sent).allMatch(frame -> frame.bytes().length <= 1232);
    assertThat(a.face.counters().retransmissions).isBetween(20L, (long) (150 * 7 * 4 * loss));
    assertThat(a.face.counters().contentData).isEqualTo(150);
  }

  @Test
  void aLinkThatLosesNothingRepeatsNothing() {
    IntStream.range(0, 300).forEach(i -> a.send(data("/d/" + i, 3000)));
    clock.advance(ofSeconds(10));
    assertThat(a.sent).hasSize(900);
    assertThat(b.sent)
        .hasSize(9)
        .allMatch(acks -> acks.bytes().length <= 1232 && acks.kind() == Frame.Kind.REPAIR);
    assertThat(b.face.counters().controlBytes).isZero();
    assertThat(clock.nextDue()).as("no timer is left").isEqualTo(Long.MAX_VALUE);
  }

  @Test
  void aGapIsRepairedAsSoonAsALaterFrameIsAcknowledged() {
    measureRoundTrip();
    a.isLost = frame -> a.sent.size() == 1;
    a.send(interest("/lost"));
    a.send(interest("/next"));
    clock.advance(ofSeconds(1));
    assertThat(millisBetweenFrames()).containsExactly(0L, 13L);
    assertThat(b.namesReceived()).containsExactly("/next", "/lost");
    LinkFrame first = a.sent.get(0).frame();
    LinkFrame again = a.sent.get(2).frame();
    assertThat(again.sequence()).isEqualTo(first.sequence());
    assertThat(again.txSequence()).isEqualTo(first.txSequence() + 2);
    assertThat(near.counters.get(Counter.LINK_RETRANSMISSIONS)).isOne();
  }

  @Test
  void aLoneFrameIsSentAgainEverMoreSlowlyAndThenGivenUp() {
    measureRoundTrip();
    a.isLost = frame -> true;
    a.send(interest("/lost"));
    clock.advance(ofSeconds(10));
    assertThat(millisBetweenFrames()).containsExactly(32L, 64L, 128L, 256L, 512L);
    assertThat(a.face.counters().losses).isOne();
    assertThat(near.counters.get(Counter.LINK_LOSSES)).isOne();
  }

  @Test
  void aFrameThatNeverGetsThroughIsGivenUpWhileOthersDo() {
    a.isLost = frame -> frame.bytes().length > 500;
    a.send(data("/large", 1000));
    measureRoundTrip();
    assertThat(a.face.counters().retransmissions).isEqualTo(Retransmitter.MAX_RETRANSMISSIONS);
    assertThat(a.face.counters().losses).isOne();
  }

  @Test
  void aPeerThatNeverAcknowledgesGetsFewCopiesUntilItDoes() {
    b.isLost = frame -> true;
    IntStream.range(0, 100).forEach(i -> a.send(interest("/i/" + i)));
    clock.advance(ofSeconds(10));
    assertThat(millisBetweenFrames()).endsWith(200L, 400L, 800L, 1000L, 1000L).hasSize(104);
    assertThat(a.face.counters().losses).isEqualTo(100);
    a.send(interest("/once"));
    clock.advance(ofSeconds(10));
    assertThat(a.sent).hasSize(106);

    b.isLost = frame -> false;
    measureRoundTrip();
    a.isLost = frame -> a.sent.size() == 1;
    a.send(interest("/repaired"));
    clock.advance(ofSeconds(1));
    assertThat(b.namesReceived()).containsExactly("/repaired");
  }

  @Test
  void aDeepQueueIsNotTakenForLoss() {
    measureRoundTrip();
    long[] free = {0};
    a.wireTo(b, () -> (free[0] = Math.max(free[0], clock.now()) + 10 * MS) - clock.now());
    IntStream.range(0, 200).forEach(i -> a.send(data("/d/" + i, 1000)));
    clock.advance(ofSeconds(10));
    assertThat(a.sent).hasSize(200);
  }

  @Test
  void aLongLinkIsLearntFromTheAckOfAFrameThatWasSentAgain() {
    setDelay(() -> 300 * MS);
    for (int i = 0; i < 10; i++) {
      a.send(interest("/i/" + i));
      clock.advance(ofSeconds(1));
    }
    assertThat(a.face.counters().retransmissions).isEqualTo(2);
    assertThat(b.received).hasSize(10);
    assertThat(far.counters.get(Counter.LINK_DUPLICATES)).isEqualTo(2);
  }

  @Test
  void acksTravelWithAPacketThatLeavesInTime() {
    b.face.link().setReliability(true);
    a.send(interest("/i"));
    clock.advance(ofMillis(6));
    b.send(data("/i", 10));
    clock.advance(ofMillis(6));
    assertThat(b.sent).hasSize(1);
    assertThat(b.sent.get(0).frame().ack(0)).isEqualTo(a.sent.get(0).frame().txSequence());
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 700, 1100, 1140, 1160, 3000})
  void headersAreInNdnlpOrderAndAcksNeverOverfillAFrame(int size) {
    a.face.setNeighbour(true);
    b.face.setNeighbour(true);
    b.face.link().setReliability(true);
    IntStream.range(0, 200).forEach(i -> b.send(interest("/i/" + i)));
    clock.advance(ofMillis(5));
    LinkHeaders headers = new LinkHeaders();
    headers.pitToken = new byte[] {7};
    headers.congestionMark = 1;
    headers.marks = Marks.of(3);
    a.face.send(data("/d", size), headers);
    List<Integer> types = new ArrayList<>();
    byte[] first = a.sent.get(0).bytes();
    for (TlvReader field = new TlvReader(first).expect(LinkFrame.LP_PACKET).children();
        field.next(); ) {
      types.add(field.type());
    }
    assertThat(types.subList(0, types.size() - 1)).isSorted().contains(81, 98, 832, 840, 944);
    assertThat(first.length).isBetween(1232 - 2 * LinkFrame.ACK_SIZE, 1232);
    clock.advance(ofMillis(5));
    assertThat(b.received.get(0).headers().marks).isEqualTo(Marks.of(3));
  }

  @Test
  void retransmissionsAndAcksWaitForRoomAndThenGoFirst() {
    b.face.link().setReliability(true);
    a.isLost = frame -> a.sent.size() == 1;
    a.room = 1;
    a.send(interest("/lost"));
    a.send(interest("/queued"));
    b.send(interest("/from-b"));
    clock.advance(ofMillis(250));
    assertThat(a.sent).hasSize(1);
    a.makeRoom(10);
    assertThat(a.sent)
        .extracting(End.Sent::kind)
        .containsExactly(
            Frame.Kind.INTEREST, Frame.Kind.REPAIR, Frame.Kind.REPAIR, Frame.Kind.INTEREST);
    assertThat(a.sent.get(1).frame().isIdle()).isTrue();
  }

  @Test
  void framesPastTheMemoryLimitGoOutUnprotected() {
    near.limits.set(Map.of(Limit.SEND_QUEUE, 65_536L));
    IntStream.range(0, 100).forEach(i -> a.send(data("/d/" + i, 1000)));
    assertThat(a.sent.stream().filter(each -> each.frame().hasTxSequence())).hasSize(53);
    clock.advance(ofSeconds(1));
    assertThat(b.received).hasSize(100);
    a.send(data("/later", 1000));
    assertThat(a.sent.get(100).frame().hasTxSequence()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void turningItOffOrClosingForgetsWhatWasKept(boolean closes) {
    a.isLost = frame -> true;
    a.send(interest("/i"));
    if (closes) {
      a.face.close();
    } else {
      a.face.link().setReliability(false);
    }
    clock.advance(ofSeconds(10));
    assertThat(a.sent).hasSize(1);
    assertThat(a.face.counters().losses).isZero();
    assertThat(near.budget().canReserve(0, Limit.SEND_QUEUES.byDefault())).isTrue();
  }

  @Test
  void anAckOfWhatWasNeverSentChangesNothing() {
    a.isLost = frame -> a.sent.size() == 1;
    a.send(interest("/i"));
    long sentAs = a.sent.get(0).frame().txSequence();
    for (long wrong : new long[] {sentAs + 1, sentAs + 16, sentAs - 16, -1}) {
      a.face.receive(
          new TlvWriter().header(LinkFrame.ACK, 8).fixed(wrong, 8).wrap(LinkFrame.LP_PACKET));
    }
    clock.advance(ofSeconds(1));
    assertThat(b.namesReceived()).containsExactly("/i");
  }

  /** A frame as NFD numbers it, from zero at each start. */
  private static byte[] numbered(long number, String name) {
    return new TlvWriter()
        .header(LinkFrame.SEQUENCE, 8)
        .fixed(number, 8)
        .header(LinkFrame.TX_SEQUENCE, 8)
        .fixed(number, 8)
        .element(LinkFrame.FRAGMENT, interest(name).toBytes())
        .wrap(LinkFrame.LP_PACKET);
  }

  @Test
  void aRestartedPeersNumbersAreNoDuplicates() {
    b.face.receive(numbered(0, "/before"));
    b.face.receive(numbered(0, "/after"));
    clock.advance(ofSeconds(2));
    b.face.receive(numbered(0, "/after"));
    clock.advance(ofMillis(2001));
    b.face.receive(numbered(0, "/after"));
    assertThat(b.namesReceived()).containsExactly("/before", "/after", "/after");
  }

  @Test
  void duplicatesAreKnownAndAcksKeptUpToTheirLimits() {
    int count = DuplicateFilter.MAX_REMEMBERED + 1;
    IntStream.range(0, count).forEach(i -> b.face.receive(numbered(i, "/i")));
    b.face.receive(numbered(1, "/i"));
    assertThat(b.received).hasSize(count);
    b.face.receive(numbered(0, "/i"));
    assertThat(b.received).hasSize(count + 1);
    clock.advance(ofMillis(2));
    assertThat(b.sent.stream().mapToInt(each -> each.frame().ackCount()).sum())
        .isEqualTo(PendingAcks.MAX_PENDING);
  }

  @Test
  void aStreamOnlyAcknowledgesAndAGroupDoesNeither() {
    End stream = near.add(FaceSpec.local("tcp://peer"));
    End group = near.add(new FaceSpec("udp://group", "udp://self", false, true, 8800));
    for (End end : List.of(stream, group)) {
      end.face.link().setReliability(true);
      end.send(data("/out", 10));
      end.face.receive(numbered(0, "/in"));
      assertThat(end.sent.get(0).bytes()).isEqualTo(data("/out", 10).toBytes());
    }
    clock.advance(ofSeconds(1));
    assertThat(stream.face.link().hasReliability()).isTrue();
    assertThat(stream.sent).hasSize(2);
    assertThat(group.face.link().hasReliability()).isFalse();
    assertThat(group.sent).hasSize(1);
  }

  @Test
  void theWaitsFollowTheSmoothedRoundTripAndItsVariation() {
    RoundTrip roundTrip = new RoundTrip();
    roundTrip.add(80 * MS);
    assertThat(roundTrip.timeout()).isEqualTo((80 + 4 * 40 + 20) * MS);
    roundTrip.add(160 * MS);
    assertThat(roundTrip.timeout()).isEqualTo((90 + 4 * 50 + 20) * MS);
    assertThat(roundTrip.lossDelay()).isEqualTo((160 + 2 * 50) * MS);
  }
}
