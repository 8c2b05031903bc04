package cairn.forwarder.core.link;

import static cairn.forwarder.core.face.End.data;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.core.face.End;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.TlvWriter;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.accounting.Limit;
import cairn.forwarder.util.time.VirtualScheduler;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class FragmentationTest {
  private final VirtualScheduler clock = new VirtualScheduler();
  private final End.Host host = new End.Host(clock);
  private final End a = new End.Host(clock).udp();
  private final End b = host.udp();

  private List<byte[]> fragmentsOf(Data packet, int mtu) {
    a.sent.clear();
    a.face.link().setMtu(mtu);
    a.send(packet);
    return a.sent.stream().map(End.Sent::bytes).toList();
  }

  private static byte[] fragment(long sequence, int index, int count, int size) {
    return new TlvWriter()
        .number(LinkFrame.SEQUENCE, sequence)
        .number(LinkFrame.FRAG_INDEX, index)
        .number(LinkFrame.FRAG_COUNT, count)
        .element(LinkFrame.FRAGMENT, new byte[size])
        .wrap(LinkFrame.LP_PACKET);
  }

  @Property(tries = 200, seed = "1")
  void anyPacketCrossesAnyMtuInAnyOrder(
      @ForAll @IntRange(max = 8700) int size,
      @ForAll @IntRange(min = 80, max = 2000) int mtu,
      @ForAll boolean reliable) {
    End from = new End.Host(clock).udp();
    End to = host.udp();
    from.face.link().setMtu(mtu);
    from.face.link().setReliability(reliable);
    LinkHeaders headers = new LinkHeaders();
    headers.pitToken = new byte[] {1, 2, 3};
    Data packet = data("/d", size);
    from.face.send(packet, headers);
    assertThat(from.sent).allMatch(frame -> frame.bytes().length <= mtu);
    assertThat(from.sent.size()).isLessThanOrEqualTo(1 + (packet.size() + 5) / (mtu - 38));
    assertThat(from.face.counters().contentData).isOne();
    Collections.shuffle(from.sent, new Random(size));
    from.sent.forEach(frame -> to.face.receive(frame.bytes()));
    assertThat(to.received).hasSize(1);
    assertThat(to.received.get(0).packet().toBytes()).isEqualTo(packet.toBytes());
    assertThat(to.received.get(0).headers().pitToken).containsExactly(1, 2, 3);
    assertThat(to.face.link().reassemblyBytes).isZero();
  }

  @Test
  void aPacketThatJustFitsGoesBare() {
    Data packet = data("/d", 1000);
    assertThat(fragmentsOf(packet, packet.size())).containsExactly(packet.toBytes());
    assertThat(fragmentsOf(packet, packet.size() - 1)).hasSize(2);
  }

  @Test
  void allFragmentsButTheLastAreOneSize() {
    assertThat(fragmentsOf(data("/d", 8000), 1232).stream().map(bytes -> bytes.length).limit(6))
        .containsOnly(1230);
  }

  @Test
  void theTimeoutRunsFromTheLastFragment() {
    for (byte[] fragment : fragmentsOf(data("/slow", 8000), 1232)) {
      b.face.receive(fragment);
      clock.advance(ofMillis(499));
    }
    assertThat(b.namesReceived()).containsExactly("/slow");
    List<byte[]> late = fragmentsOf(data("/late", 2000), 1232);
    b.face.receive(late.get(0));
    clock.advance(ofMillis(625));
    assertThat(host.counters.get(Counter.REASSEMBLY_EXPIRED)).isOne();
    assertThat(b.face.link().reassemblyBytes).isZero();
    b.face.receive(late.get(1));
    assertThat(b.namesReceived()).containsExactly("/slow");
  }

  @Test
  void aReliablePeerIsGivenTimeToRepair() {
    a.face.link().setReliability(true);
    List<byte[]> fragments = fragmentsOf(data("/d", 2000), 1232);
    b.face.receive(fragments.get(0));
    clock.advance(ofMillis(2900));
    b.face.receive(fragments.get(1));
    assertThat(b.namesReceived()).containsExactly("/d");
  }

  @Test
  void aRepeatedFragmentCountsOnceAndSendersAreKeptApart() {
    List<byte[]> fragments = fragmentsOf(data("/d", 2000), 1232);
    b.face.receive(fragments.get(0), 1);
    b.face.receive(fragments.get(0), 1);
    b.face.receive(fragments.get(1), 2);
    host.udp().face.receive(fragments.get(1), 1);
    assertThat(b.received).isEmpty();
    b.face.receive(fragments.get(1), 1);
    assertThat(b.namesReceived()).containsExactly("/d");
  }

  @Test
  void countsThatDisagreeOrAreTooHighAreRefused() {
    b.face.receive(fragment(0, 0, Reassembler.MAX_FRAGMENTS, 1));
    assertThat(b.face.counters().inInvalid).isZero();
    b.face.receive(fragment(1, 1, 3, 1));
    b.face.receive(fragment(1000, 0, Reassembler.MAX_FRAGMENTS + 1, 1));
    assertThat(host.counters.get(Counter.MALFORMED)).isEqualTo(2);
  }

  @Test
  void aPacketIsRefusedAsSoonAsItIsTooLarge() {
    b.face.receive(fragment(0, 0, 3, 4400));
    b.face.receive(fragment(1, 1, 3, 4401));
    b.face.receive(new byte[LinkFrame.MAX_SIZE + 1]);
    assertThat(host.counters.get(Counter.OVERSIZED)).isEqualTo(2);
    assertThat(b.face.link().reassemblyBytes).isZero();
  }

  @Test
  void oneFacesPartialPacketsLeaveRoomForAnothers() {
    host.limits.set(Map.of(Limit.REASSEMBLY, 65_536L));
    IntStream.range(0, 100).forEach(i -> b.face.receive(fragment(2L * i, 0, 2, 1000)));
    assertThat(host.counters.get(Counter.REASSEMBLY_FULL)).isEqualTo(81);
    End other = host.udp();
    fragmentsOf(data("/d", 8000), 1232).forEach(other.face::receive);
    assertThat(other.namesReceived()).containsExactly("/d");
  }
}
