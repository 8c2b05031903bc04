package cairn.integration.protocol;

import static cairn.integration.protocol.Peer.interest;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** NFD's management protocol, as seen on the wire. */
class ManagementProtocolIT extends ProtocolFixture {
  private static final List<Integer> PACKET_COUNTS =
      List.of(Types.IN_INTERESTS, Types.IN_DATA, Types.OUT_INTERESTS, Types.OUT_DATA);

  @Test
  void theStatusOfTheRouterAndOfAFaceCountPackets() throws IOException {
    Peer producer = producer();
    exchange(remoteHost(), name, producer);
    Element filter =
        Element.of(Types.FACE_QUERY_FILTER, Element.of(Types.FACE_ID, producer.faceId));
    Element face = application().dataset("faces/query", Element.of(8, filter)).get(0);
    assertThat(face.get(Types.URI)).isEqualTo(Element.of(Types.URI, producer.udpUri()));
    assertThat(PACKET_COUNTS.stream().map(type -> face.get(type).number()))
        .containsExactly(0L, 1L, 1L, 0L);
    Element general = Element.of(0, application().dataset("status/general"));
    assertThat(PACKET_COUNTS).allMatch(type -> general.get(type).number() > 0);
  }

  @Test
  void aTableLongerThanOneSegmentIsListedWhole() throws IOException {
    Peer producer = application();
    List<Element> routes = new ArrayList<>();
    for (int i = 0; i < 50; i++) {
      routes.add(
          producer.command("rib/register", under("/" + i + "p".repeat(400))).get(Types.NAME));
    }
    for (String table : List.of("rib/list", "fib/list")) {
      assertThat(producer.dataset(table).stream().map(entry -> entry.get(Types.NAME)))
          .containsAll(routes);
    }
  }

  @Test
  void aRouteEndsWhenItIsUnregisteredOrItsFaceIsDestroyed() throws IOException {
    producer(Transport.UNIX, prefix).command("rib/unregister", under(""));
    application().command("faces/destroy", Element.of(Types.FACE_ID, producer().faceId));
    assertThat(remoteHost().send(interest(name)).nextNackReason()).isEqualTo(NO_ROUTE);
  }

  @Test
  void aCheaperRouteIsInheritedUnlessTheChildCaptures() throws IOException {
    Peer parent = producer();
    Element dear = Element.of(Types.COST, 9);
    producer(Transport.UDP, prefix + "/inherits", dear);
    Peer child = producer(Transport.UDP, prefix + "/captures", dear, Element.of(Types.FLAGS, 2));
    exchange(remoteHost(), under("/inherits"), parent);
    exchange(remoteHost(), under("/captures"), child);
  }

  @Test
  void theMulticastStrategyCanBeChosen() throws IOException {
    List<Peer> producers = List.of(producer(), producer());
    application().command("strategy-choice/set", under(""), strategy("multicast"));
    remoteHost().send(interest(name));
    for (Peer producer : producers) {
      assertThat(producer.nextName()).isEqualTo(name);
    }
  }

  @Test
  void erasedDataIsCountedAndFetchedAgain() throws IOException {
    Peer producer = producer();
    exchange(remoteHost(), name, producer);
    assertThat(application().command("cs/erase", under("")).get(Types.COUNT).number()).isOne();
    exchange(remoteHost(), name, producer);
  }

  @Test
  void faceEventsAreNotified() throws IOException {
    Element events = Element.name("/localhost/nfd/faces/events");
    Peer subscriber =
        application()
            .send(
                interest(events, Element.of(Types.CAN_BE_PREFIX), Element.of(Types.MUST_BE_FRESH)));
    subscriber.send(interest(name));
    Element first = subscriber.nextPacket();
    application();
    Element notification = first.type() == Types.DATA ? first : subscriber.nextPacket();
    assertThat(notification.get(Types.CONTENT).children())
        .extracting(Element::type)
        .containsExactly(Types.FACE_EVENT);
  }

  @Test
  void anotherHostCannotRegisterAPrefix() throws IOException {
    Peer stranger = remoteHost();
    for (String scope : List.of("/localhost", "/localhop")) {
      stranger.send(Peer.commandInterest(scope + "/nfd/rib/register", under("")));
    }
    stranger.send(interest(name)).nextFrame();
    assertThat(application().send(interest(name)).nextNackReason()).isEqualTo(NO_ROUTE);
  }

  @Test
  void badCommandsGetNfdsStatusCodes() throws IOException {
    Peer operator = application();
    assertThat(
            Stream.of(
                    operator.attempt("faces/create"),
                    operator.attempt("strategy-choice/set", under(""), strategy("unheard-of")),
                    operator.attempt(
                        "fib/add-nexthop", under(""), Element.of(Types.FACE_ID, 1 << 30)))
                .map(response -> response.get(Types.STATUS_CODE).number()))
        .containsExactly(400L, 404L, 410L);
  }

  private static Element strategy(String name) {
    return Element.of(Types.STRATEGY, Element.name("/localhost/nfd/strategy/" + name));
  }
}
