package cairn.integration.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.integration.RouterProcess;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.UnixDomainSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * A router process with default settings, which a test sees only through its sockets, as it would
 * see NFD. Each test has a name prefix of its own.
 *
 * <p>No test sleeps to show that a packet was dropped. It sends a second packet the same way, and
 * requires that this is the next to arrive. Rules about the passing of time are held in virtual
 * time, by the forwarder's own tests.
 */
@Timeout(60)
abstract class ProtocolFixture {
  enum Transport {
    UDP,
    TCP,
    UNIX
  }

  static final int CONGESTION = 50;
  static final int DUPLICATE = 100;
  static final int NO_ROUTE = 150;

  private static final AtomicInteger TESTS = new AtomicInteger();

  /**
   * Peers stay open until the router stops. A UDP face outlives its peer, so a later peer that was
   * given the same port would inherit the face.
   */
  private static final List<Peer> PEERS = new ArrayList<>();

  private static RouterProcess router;

  final String prefix = "/test" + TESTS.incrementAndGet();
  final Element name = Element.name(prefix + "/a");

  @BeforeAll
  static void startRouter(@TempDir Path folder) {
    router = new RouterProcess(folder, "router").start("");
  }

  @AfterAll
  static void stopRouter() throws IOException {
    router.close();
    for (Peer peer : PEERS) {
      peer.close();
    }
    PEERS.clear();
    assertThat(router.log()).doesNotContain("ERROR");
  }

  Peer connect(Transport transport) throws IOException {
    InetSocketAddress address = new InetSocketAddress("127.0.0.1", router.port());
    Peer peer =
        switch (transport) {
          case UDP -> Peer.datagrams(address);
          case TCP -> Peer.stream(address);
          case UNIX -> Peer.stream(UnixDomainSocketAddress.of(router.socket()));
        };
    PEERS.add(peer);
    return peer;
  }

  Peer remoteHost() throws IOException {
    return connect(Transport.UDP);
  }

  Peer application() throws IOException {
    return connect(Transport.UNIX);
  }

  /** Returns a remote host with a route for the test's prefix. */
  Peer producer() throws IOException {
    return producer(Transport.UDP, prefix);
  }

  /** Returns a peer with a route, whose registration has these further fields. */
  Peer producer(Transport transport, String route, Element... fields) throws IOException {
    Peer peer = connect(transport);
    Peer registrar = transport == Transport.UDP ? application() : peer;
    List<Element> parameters = new ArrayList<>(List.of(Element.name(route)));
    if (transport == Transport.UDP) {
      Element face = registrar.command("faces/create", Element.of(Types.URI, peer.udpUri()));
      parameters.add(face.get(Types.FACE_ID));
    }
    parameters.addAll(List.of(fields));
    Element registered = registrar.command("rib/register", parameters.toArray(Element[]::new));
    peer.faceId = registered.get(Types.FACE_ID).number();
    return peer;
  }

  /** The frames of one exchange, as the producer and the consumer received them. */
  record Exchange(Element interest, Element data) {}

  /** Requires that the Interest reaches the producer, and that its Data returns unchanged. */
  static Exchange exchange(Peer consumer, Element interest, Peer producer, Element data)
      throws IOException {
    consumer.send(interest);
    Element arrived = producer.nextFrame();
    assertThat(Peer.packetOf(arrived).get(Types.NAME))
        .isEqualTo(Peer.packetOf(interest).get(Types.NAME));
    producer.send(data);
    Element answer = consumer.nextFrame();
    assertThat(Peer.packetOf(answer)).isEqualTo(Peer.packetOf(data));
    return new Exchange(arrived, answer);
  }

  static Exchange exchange(Peer consumer, Element name, Peer producer) throws IOException {
    return exchange(consumer, Peer.interest(name), producer, Peer.data(name));
  }

  Element under(String suffix) {
    return Element.name(prefix + suffix);
  }
}
