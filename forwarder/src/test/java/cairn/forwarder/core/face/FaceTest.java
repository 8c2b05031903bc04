package cairn.forwarder.core.face;

import static cairn.forwarder.core.face.End.data;
import static cairn.forwarder.core.face.End.interest;
import static cairn.forwarder.core.face.FaceTable.Event.CREATED;
import static cairn.forwarder.core.face.FaceTable.Event.DESTROYED;
import static cairn.forwarder.core.face.FaceTable.Event.DOWN;
import static cairn.forwarder.core.face.FaceTable.Event.REACHABILITY;
import static cairn.forwarder.core.face.FaceTable.Event.UP;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import cairn.forwarder.core.link.FaceCounters;
import cairn.forwarder.core.link.LinkFrame;
import cairn.forwarder.core.link.LinkHeaders;
import cairn.forwarder.core.link.Steering;
import cairn.forwarder.packet.Marks;
import cairn.forwarder.packet.NackReason;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.time.VirtualScheduler;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class FaceTest {
  private final VirtualScheduler clock = new VirtualScheduler();
  private final End.Host host = new End.Host(clock);
  private final End end = host.udp();
  private final Face face = end.face;

  private static LinkHeaders routerFields() {
    LinkHeaders headers = new LinkHeaders();
    headers.marks = Marks.of(1);
    headers.incomingFaceId = 300;
    return headers;
  }

  @Test
  void packetsAreCountedByKindInEachDirection() {
    End peer = new End.Host(clock).udp();
    end.wireTo(peer, () -> 0);
    face.setNeighbour(true);
    face.setRouter(0);
    LinkHeaders nack = new LinkHeaders();
    nack.nackReason = NackReason.NO_ROUTE;
    end.send(interest("/i"));
    end.send(data("/d", 100));
    end.send(data("/e", 100));
    face.send(interest("/n"), nack);
    end.send(interest("/32=cairn/hello"));
    face.link().sendIdle();
    clock.advance(ofMillis(1));
    FaceCounters out = face.counters();
    FaceCounters in = peer.face.counters();
    assertThat(List.of(out.outInterests, out.outData, out.outNacks, out.outFrames))
        .containsExactly(2L, 2L, 1L, 6L);
    assertThat(List.of(in.inInterests, in.inData, in.inNacks, in.inBytes))
        .containsExactly(2L, 2L, 1L, out.outBytes);
    assertThat(List.of(out.contentInterests, out.contentData)).containsExactly(1L, 2L);
    assertThat(out.contentInterestBytes).isEqualTo(interest("/i").size());
    assertThat(out.contentDataBytes).isEqualTo(2L * data("/d", 100).size());
    assertThat(out.controlBytes).isEqualTo(interest("/32=cairn/hello").size() + 2);
  }

  @Test
  void marksGoOnlyToNeighboursAndFaceIdsOnlyWhereAskedFor() {
    face.setPersistency(Persistency.ON_DEMAND);
    face.send(interest("/i"), routerFields());
    assertThat(end.sent.get(0).bytes()).isEqualTo(interest("/i").toBytes());
    face.setNeighbour(true);
    face.link().setLocalFields(true);
    face.send(interest("/i"), routerFields());
    LinkHeaders sent = end.sent.get(1).frame().headers();
    assertThat(sent.marks).isEqualTo(Marks.of(1));
    assertThat(sent.incomingFaceId).isEqualTo(300);
    assertThat(face.isNeighbour() && face.link().hasLocalFields()).isTrue();
  }

  @Test
  void marksAndSteeringAreBelievedOnlyFromNeighbours() {
    LinkHeaders steered = new LinkHeaders();
    steered.steering = new Steering(1, Steering.Kind.TO_CACHE, 5, 1, 2, Steering.NOBODY);
    End peer = new End.Host(clock).udp();
    peer.face.setNeighbour(true);
    peer.face.send(interest("/marked"), routerFields());
    peer.face.send(interest("/steered"), steered);
    peer.sent.forEach(frame -> face.receive(frame.bytes()));
    assertThat(end.received).hasSize(2).allMatch(each -> each.headers().isEmpty());
    assertThat(host.counters.get(Counter.UNTRUSTED_FIELDS)).isEqualTo(2);
    face.setNeighbour(true);
    face.receive(peer.sent.get(1).bytes());
    assertThat(end.received.get(2).headers().steering).isEqualTo(steered.steering);
  }

  @Test
  void onlyAWellFormedFrameShowsThatThePeerIsThere() {
    clock.advance(ofMillis(1));
    face.receive(new byte[] {LinkFrame.LP_PACKET, 5});
    assertThat(face.lastHeard()).isZero();
    assertThat(face.counters().inInvalid).isOne();
    face.receive(new byte[] {LinkFrame.LP_PACKET, 0});
    assertThat(face.lastHeard()).isEqualTo(clock.now());
    assertThat(end.received).isEmpty();
  }

  @Test
  void aFaceThatIsDownSendsNothingAndAClosedOneTakesNothing() {
    face.setUp(false);
    face.setUp(false);
    end.send(interest("/i"));
    face.link().sendIdle();
    face.link().sendHandshake(new byte[1]);
    face.setUp(true);
    assertThat(host.faces.get(face.id())).isSameAs(face);
    assertThat(face.isClosed()).isFalse();
    face.close();
    face.close();
    face.setUp(false);
    face.receive(interest("/i").toBytes());
    assertThat(end.sent).isEmpty();
    assertThat(end.received).isEmpty();
    assertThat(end.isClosed && face.isClosed()).isTrue();
    assertThat(host.faces.all()).isEmpty();
    assertThat(host.events).containsExactly(CREATED, DOWN, UP, DESTROYED);
  }

  @ParameterizedTest
  @EnumSource(names = {"ON_DEMAND", "PERSISTENT"})
  void anIcmpErrorClosesAFaceThatIsNotPermanent(Persistency persistency) {
    face.setPersistency(persistency);
    assertThat(face.persistency()).isEqualTo(persistency);
    face.onUnreachable("refused");
    assertThat(face.isClosed()).isTrue();
  }

  @Test
  void aPermanentFaceIsUnreachableForAWhileOrUntilItsPeerIsHeard() {
    face.onUnreachable("refused");
    face.onUnreachable("refused");
    assertThat(host.events).containsExactly(CREATED, REACHABILITY);
    clock.advance(ofMillis(4999));
    assertThat(face.isUp()).isTrue();
    assertThat(face.isReachable()).isFalse();
    clock.advance(ofMillis(1));
    assertThat(face.isReachable()).isTrue();
    face.onUnreachable("refused");
    assertThat(face.problem()).isEqualTo("refused");
    face.receive(interest("/i").toBytes());
    assertThat(face.isReachable()).isTrue();
    assertThat(face.problem()).isEmpty();
  }

  @Test
  void theMtuStaysInBoundsAndFollowsThePathUntilOneIsSet() {
    end.pathMtu = 972;
    face.link().setMtu(1);
    assertThat(face.link().mtu()).isEqualTo(64);
    face.link().setMtu(100_000);
    assertThat(face.link().mtu()).isEqualTo(8800);
    face.link().followPathMtu();
    assertThat(face.link().mtu()).isEqualTo(972);
    face.link().setMtu(1400);
    assertThat(face.link().mtu()).isEqualTo(1400);
    Face stream = host.add(FaceSpec.local("fd://1")).face;
    stream.link().setMtu(1400);
    assertThat(stream.link().mtu()).isEqualTo(FaceSpec.UNLIMITED);
    assertThat(List.of(stream.isLocal(), face.isLocal())).containsExactly(true, false);
  }

  @Test
  void aFaceKeepsItsIdAndScopeOverTheTransportThatItTakesOver() {
    face.setUp(false);
    face.setProblem("it has not dialled in");
    End newcomer = host.add(new FaceSpec("udp://behind-nat", "udp://self", true, false, 8800));
    Face temporary = newcomer.face;
    clock.advance(ofMillis(1));
    face.takeOver(temporary);
    end.send(interest("/i"));
    assertThat(newcomer.namesSent()).containsExactly("/i");
    assertThat(newcomer.face).isSameAs(face).hasToString("face 256 (udp://behind-nat)");
    assertThat(List.of(end.isClosed, newcomer.isClosed, temporary.isClosed(), face.isLocal()))
        .containsExactly(true, false, true, false);
    assertThat(face.lastHeard()).isEqualTo(clock.now());
    assertThat(host.faces.all()).containsExactly(face);
  }

  @Test
  void aHandshakeReachesItsListenerAndNoPipeline() {
    List<byte[]> heard = new ArrayList<>();
    host.faces.onHandshake((from, message) -> heard.add(message));
    face.link().sendHandshake(new byte[] {1, 2});
    face.receive(end.sent.get(0).bytes());
    assertThat(heard).containsExactly(new byte[] {1, 2});
    assertThat(end.received).isEmpty();
  }

  @Test
  void reservedIdsLieBelowTheOrdinaryOnesAndAreGivenOnce() {
    String uri = "internal://";
    assertThat(host.faces.addReserved(255, uri, frame -> {}).id()).isEqualTo(255);
    assertThat(host.udp().face.id()).isEqualTo(257);
    for (long id : new long[] {0, 255, 256}) {
      assertThatThrownBy(() -> host.faces.addReserved(id, uri, frame -> {}))
          .isInstanceOf(IllegalArgumentException.class);
    }
  }
}
