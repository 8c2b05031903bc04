package cairn.integration.protocol;

import static cairn.integration.protocol.Peer.data;
import static cairn.integration.protocol.Peer.frame;
import static cairn.integration.protocol.Peer.interest;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.primitives.Bytes;
import com.google.common.primitives.Longs;
import java.io.IOException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Framing and NDNLPv2, as seen on the wire. */
class LinkProtocolIT extends ProtocolFixture {
  @Test
  void aStreamMayBeCutAnywhere() throws IOException {
    Peer producer = producer();
    Peer consumer = connect(Transport.TCP);
    for (byte next : Bytes.concat(interest(under("/1")).wire(), interest(under("/2")).wire())) {
      consumer.send(new byte[] {next});
    }
    assertThat(List.of(producer.nextName(), producer.nextName()))
        .containsExactly(under("/1"), under("/2"));
  }

  @Test
  void aPacketMayHave8800Bytes() throws IOException {
    int overhead = data(name, new byte[8000]).wire().length - 8000;
    Element largest = data(name, new byte[8800 - overhead]);
    exchange(connect(Transport.TCP), interest(name), producer(Transport.UNIX, prefix), largest);
  }

  @Test
  void malformedDatagramsAndUnknownCriticalElementsAreDropped() throws IOException {
    Peer producer = producer();
    Peer consumer = remoteHost();
    for (String hex : List.of("05", "0500", "0600", "05feffffffff", "050407020809", "6403500100")) {
      consumer.send(HexFormat.of().parseHex(hex));
    }
    consumer.send(interest(under("/critical")).plus(Element.of(201)));
    consumer.send(frame(interest(under("/critical-header")), Element.of(905)));
    exchange(consumer, frame(interest(name), Element.of(904)), producer, data(name));
  }

  @Test
  void aPitTokenReturnsWithAMissAndWithAHit() throws IOException {
    Element token = Element.of(Types.PIT_TOKEN, "t".repeat(32));
    Exchange miss = exchange(remoteHost(), frame(interest(name), token), producer(), data(name));
    Element hit = remoteHost().send(frame(interest(name), token)).nextFrame();
    assertThat(List.of(miss.data(), hit)).containsOnly(frame(data(name), token));
  }

  @Test
  void applicationsGetBarePacketsAlsoFromTheStore() throws IOException {
    Element fresh = data(name, new byte[1], Element.of(Types.FRESHNESS_PERIOD, 60_000));
    Element request = interest(name);
    assertThat(exchange(application(), request, producer(Transport.UNIX, prefix), fresh))
        .isEqualTo(new Exchange(request, fresh));
    assertThat(application().send(interest(name)).nextFrame()).isEqualTo(fresh);
  }

  @Test
  void dataMarkedNoCacheIsFetchedAgain() throws IOException {
    Peer producer = producer();
    Element noCache = Element.of(Types.CACHE_POLICY, Element.of(Types.CACHE_POLICY_TYPE, 1));
    exchange(remoteHost(), interest(name), producer, frame(data(name), noCache));
    exchange(remoteHost(), name, producer);
  }

  @Test
  void aCongestionMarkTravelsDownstream() throws IOException {
    Element marked = frame(data(name), Element.of(Types.CONGESTION_MARK, 1));
    assertThat(exchange(remoteHost(), interest(name), producer(), marked).data()).isEqualTo(marked);
  }

  @Test
  void fragmentsMayArriveInAnyOrder() throws IOException {
    Peer producer = producer();
    Peer consumer = application().send(interest(name));
    Element large = data(producer.nextName(), noise(2500));
    byte[] wire = large.wire();
    for (int index : new int[] {2, 0, 1}) {
      byte[] piece =
          Arrays.copyOfRange(wire, index * 1000, Math.min(wire.length, (index + 1) * 1000));
      producer.send(
          Element.of(
              Types.LP_PACKET,
              new Element(Types.SEQUENCE, Longs.toByteArray(40 + index)),
              Element.of(Types.FRAG_INDEX, index),
              Element.of(Types.FRAG_COUNT, 3),
              new Element(Types.FRAGMENT, piece)));
    }
    assertThat(consumer.nextPacket()).isEqualTo(large);
  }

  @Test
  void noFrameExceedsTheMtu() throws IOException {
    Peer producer = producer(Transport.UNIX, prefix);
    Peer consumer = remoteHost();
    application()
        .command(
            "faces/create", Element.of(Types.URI, consumer.udpUri()), Element.of(Types.MTU, 1000));
    consumer.send(interest(name));
    Element large = data(producer.nextName(), noise(6000));
    producer.send(large);
    byte[] joined = {};
    while (joined.length < large.wire().length) {
      Element fragment = consumer.nextFrame();
      assertThat(fragment.wire()).hasSizeLessThanOrEqualTo(1000);
      joined = Bytes.concat(joined, fragment.get(Types.FRAGMENT).value());
    }
    assertThat(joined).isEqualTo(large.wire());
  }

  @Test
  void anApplicationChoosesTheNextHopOnlyAfterEnablingLocalFields() throws IOException {
    producer();
    Peer chosen = producer(Transport.UDP, prefix, Element.of(Types.COST, 5));
    Element nextHop = Element.of(Types.NEXT_HOP_FACE_ID, chosen.faceId);
    Peer consumer = application().send(frame(interest(under("/too-early")), nextHop));
    consumer.command("faces/update", Element.of(Types.FLAGS, 1), Element.of(Types.MASK, 1));
    Element answer = exchange(consumer, frame(interest(name), nextHop), chosen, data(name)).data();
    assertThat(answer.get(Types.INCOMING_FACE_ID).number()).isEqualTo(chosen.faceId);
  }

  private static byte[] noise(int size) {
    byte[] bytes = new byte[size];
    new Random(size).nextBytes(bytes);
    return bytes;
  }
}
