package cairn.integration.protocol;

import static cairn.integration.protocol.Peer.data;
import static cairn.integration.protocol.Peer.digest;
import static cairn.integration.protocol.Peer.frame;
import static cairn.integration.protocol.Peer.interest;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

/** How Interests, Data and Nacks are forwarded, as seen on the wire. */
class ForwardingIT extends ProtocolFixture {
  private static final Element CAN_BE_PREFIX = Element.of(Types.CAN_BE_PREFIX);

  @Test
  void anyTransportFetchesFromAnyOther() throws IOException {
    for (Transport upstream : Transport.values()) {
      Peer producer = producer(upstream, prefix + "/" + upstream);
      for (Transport downstream : Transport.values()) {
        exchange(connect(downstream), under("/" + upstream + "/" + downstream), producer);
      }
    }
  }

  @Test
  void storedDataAnswersItsNameItsFullNameAndAPrefixThatAllowsIt() throws IOException {
    Peer producer = producer();
    Peer consumer = remoteHost();
    exchange(consumer, name, producer);
    for (Element request :
        List.of(
            interest(name),
            interest(name.plus(digest(Types.IMPLICIT_DIGEST, data(name)))),
            interest(under(""), CAN_BE_PREFIX))) {
      assertThat(consumer.send(request).nextPacket()).isEqualTo(data(name));
    }
    exchange(consumer, under(""), producer);
  }

  @Test
  void dataThatDoesNotMatchIsNeitherDeliveredNorStored() throws IOException {
    Peer producer = producer();
    Peer consumer = remoteHost();
    consumer.send(interest(name.plus(new Element(Types.IMPLICIT_DIGEST, new byte[32]))));
    consumer.send(interest(under("")));
    producer.nextPacket();
    producer.nextPacket();
    producer.send(data(name));
    exchange(consumer, under("/next"), producer);
    exchange(consumer, name, producer);
  }

  @Test
  void dataWithoutAFreshnessPeriodAnswersMustBeFreshOnlyOnce() throws IOException {
    Peer producer = producer();
    for (byte version = 1; version <= 2; version++) {
      Element request = interest(name, Element.of(Types.MUST_BE_FRESH));
      exchange(remoteHost(), request, producer, data(name, new byte[] {version}));
    }
  }

  @Test
  void oneDataAnswersEveryoneWhoWaits() throws IOException {
    Peer producer = producer();
    List<Peer> consumers = List.of(remoteHost(), application(), connect(Transport.TCP));
    for (Peer consumer : consumers) {
      consumer.send(interest(name)).send(interest(Element.name("/nowhere"))).nextNackReason();
    }
    producer.send(data(producer.nextName()));
    for (Peer consumer : consumers) {
      assertThat(consumer.nextPacket()).isEqualTo(data(name));
    }
  }

  @Test
  void anInterestWithoutARouteReturnsInANack() throws IOException {
    Element request = interest(name);
    assertThat(remoteHost().send(request).nextFrame()).isEqualTo(nack(request, NO_ROUTE));
  }

  @Test
  void anInterestIsNotSentToTheFaceThatItCameFrom() throws IOException {
    Peer producer = producer(Transport.UNIX, prefix);
    assertThat(producer.send(interest(name)).nextNackReason()).isEqualTo(NO_ROUTE);
  }

  @Test
  void aNonceSeenOnAnotherFaceIsADuplicate() throws IOException {
    Peer producer = producer();
    remoteHost().send(interest(name));
    assertThat(remoteHost().send(producer.nextPacket()).nextNackReason()).isEqualTo(DUPLICATE);
  }

  @Test
  void aProducersNackKeepsItsReason() throws IOException {
    Peer producer = producer();
    Peer consumer = remoteHost().send(interest(name));
    producer.send(nack(producer.nextPacket(), CONGESTION));
    assertThat(consumer.nextNackReason()).isEqualTo(CONGESTION);
  }

  @Test
  void theLastHopOfAHopLimitReachesOnlyApplications() throws IOException {
    Peer remote = producer();
    Peer local = producer(Transport.UNIX, prefix + "/local");
    Peer consumer = remoteHost();
    consumer.send(withHopLimit("/1", 1)).send(withHopLimit("/2", 2));
    assertThat(remote.nextPacket().children()).contains(under("/2"), hopLimit(1));
    consumer.send(withHopLimit("/local/0", 0)).send(withHopLimit("/local/1", 1));
    assertThat(local.nextPacket().children()).contains(under("/local/1"), hopLimit(0));
  }

  @Test
  void localhostNamesNeitherEnterNorLeaveTheHost() throws IOException {
    String scoped = "/localhost" + prefix;
    Peer local = producer(Transport.UNIX, scoped + "/in");
    Peer remote = producer(Transport.UDP, scoped + "/out");
    remote.send(interest(Element.name(scoped + "/in/1"))).send(interest(name));
    assertThat(remote.nextName()).isEqualTo(name);
    exchange(application(), Element.name(scoped + "/in/2"), local);
    assertThat(local.send(interest(Element.name(scoped + "/out"))).nextNackReason())
        .isEqualTo(NO_ROUTE);
  }

  @Test
  void localhopNamesCrossOneLink() throws IOException {
    Element scoped = Element.name("/localhop" + prefix);
    Peer producer = producer(Transport.UDP, "/localhop" + prefix);
    assertThat(remoteHost().send(interest(scoped)).nextNackReason()).isEqualTo(NO_ROUTE);
    exchange(application(), scoped, producer);
  }

  @Test
  void theLongestPrefixWinsAndThenTheLowestCost() throws IOException {
    Peer shorter = producer(Transport.UDP, prefix, Element.of(Types.FLAGS, 0));
    producer(Transport.UDP, prefix + "/a", Element.of(Types.COST, 7));
    Peer cheaper = producer(Transport.UDP, prefix + "/a", Element.of(Types.COST, 6));
    exchange(remoteHost(), under("/a/1"), cheaper);
    exchange(remoteHost(), under("/a1"), shorter);
  }

  @Test
  void aForwardingHintChoosesTheRoute() throws IOException {
    Element request = interest(name, Element.of(Types.FORWARDING_HINT, under("/provider")));
    exchange(remoteHost(), request, producer(Transport.UDP, prefix + "/provider"), data(name));
  }

  @Test
  void anInterestKeepsItsBytesAndGainsOnlyAMissingNonce() throws IOException {
    Peer producer = producer();
    Element parameters = Element.of(Types.PARAMETERS, "x=1");
    Element withDigest = name.plus(digest(Types.PARAMETERS_DIGEST, parameters));
    Element request =
        interest(withDigest, CAN_BE_PREFIX).plus(Element.of(200, "unknown"), parameters);
    assertThat(
            Peer.packetOf(exchange(remoteHost(), request, producer, data(withDigest)).interest()))
        .isEqualTo(request);
    remoteHost().send(Element.of(Types.INTEREST, name));
    assertThat(producer.nextPacket().get(Types.NONCE).value()).hasSize(4);
  }

  private Element withHopLimit(String suffix, int hops) {
    return interest(under(suffix)).plus(hopLimit(hops));
  }

  private static Element hopLimit(int hops) {
    return Element.of(Types.HOP_LIMIT, hops);
  }

  private static Element nack(Element interest, int reason) {
    return frame(interest, Element.of(Types.NACK, Element.of(Types.NACK_REASON, reason)));
  }
}
