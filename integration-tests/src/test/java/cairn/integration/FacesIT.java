package cairn.integration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import cairn.forwarder.daemon.management.protocol.Commands;
import cairn.forwarder.daemon.management.protocol.ControlField;
import cairn.forwarder.daemon.management.protocol.ControlParameters;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.NackReason;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Signer;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.packet.TlvWriter;
import cairn.forwarder.util.accounting.Counter;
import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.Streams;
import java.io.EOFException;
import java.io.IOException;
import java.net.BindException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How faces come and go on real sockets, and their limits. One router serves all the tests. */
class FacesIT {
  @TempDir static Path folder;
  @AutoClose private static RouterProcess router;

  @BeforeAll
  static void start() {
    router = new RouterProcess(folder, "router").start("");
  }

  @AfterEach
  void loggedNoError() {
    assertThat(router.log()).doesNotContain("ERROR");
  }

  private static List<JsonNode> faces(String remotePrefix) {
    return Streams.stream(router.ctl("faces"))
        .filter(face -> face.get("remote").asText().startsWith(remotePrefix))
        .toList();
  }

  @Test
  void aRestartedProducerIsReachableAtOnce() throws IOException {
    router.reload("");
    try (Client consumer = Client.at(router.udpUri());
        Client admin = Client.unix(router)) {
      for (int life = 0; life < 20; life++) {
        try (Client producer = life % 2 == 0 ? Client.unix(router) : Client.at(router.tcpUri())) {
          // Its own wait for the reply would swallow the Interest that comes with the route.
          long face =
              producer
                  .management()
                  .demand("faces/update", new ControlParameters())
                  .number(ControlField.FACE_ID, 0);
          admin
              .management()
              .demand(
                  "rib/register",
                  new ControlParameters()
                      .with(ControlField.NAME, Name.of("/restart"))
                      .with(ControlField.FACE_ID, face));
          if (life > 0) {
            // This one was sent to its last life, which died without answering.
            producer.answer(10);
            assertThat(consumer.data()).isEqualTo("/restart/" + life);
          }
          consumer.ask("/restart/" + (life + 1));
          producer.next();
        }
      }
    }
  }

  @Test
  void registeringWhileFacesCloseLeavesNoOrphanRoute() throws IOException {
    router.reload("");
    try (Client admin = Client.unix(router)) {
      for (int i = 0; i < 100; i++) {
        ControlParameters route =
            new ControlParameters().with(ControlField.NAME, Name.of("/orphan/" + i));
        long face;
        try (Client brief = Client.at(router.tcpUri())) {
          face = brief.management().demand("rib/register", route).number(ControlField.FACE_ID, 0);
          brief.ask(
              Commands.signed(
                  Commands.local("rib/register"),
                  route.with(ControlField.ORIGIN, 65),
                  Signer.DIGEST,
                  i));
        }
        assertThat(
                admin
                    .management()
                    .command(
                        "rib/register",
                        route.with(ControlField.ORIGIN, 255).with(ControlField.FACE_ID, face))
                    .code())
            .isIn(200, 410);
      }
      Await.until("the faces have closed", () -> faces("tcp").isEmpty());
      assertThat(router.ctl("routes", "/orphan")).isEmpty();
      assertThat(new String(admin.management().dataset(Commands.local("fib/list")), UTF_8))
          .doesNotContain("orphan");
    }
  }

  @Test
  void aConfiguredTcpPeerIsFoundByNameAndRedialled() throws IOException {
    try (RouterProcess far = new RouterProcess(folder, "far");
        Client consumer = Client.unix(router)) {
      router.reload("routes: [{prefix: /far, via: 'tcp4://localhost:%d'}]".formatted(far.port()));
      router.awaitRoute("/far");
      for (int life = 0; life < 2; life++) {
        Await.until(
            "the face is down",
            () -> !faces("tcp4://" + far.address()).get(0).get("up").asBoolean());
        assertThat(consumer.ask("/far/down/" + life).next().headers().nackReason)
            .isEqualTo(NackReason.NO_ROUTE);
        try (Client producer = Client.unix(far.start("")).register("/far")) {
          Await.until(
              "the face is up",
              () -> faces("tcp4://" + far.address()).get(0).get("up").asBoolean());
          consumer.fetch("/far/" + life, producer);
        }
        far.close();
      }
    }
  }

  @Test
  void udpFacesAreBoundedAndCloseWhenIdle() throws IOException {
    router.reload("limits: {udp-faces: 3}");
    for (int i = 0; i < 10; i++) {
      try (Client peer = Client.at(router.udpUri())) {
        assertThat(peer.ask("/nowhere/" + i).next().headers().isNack()).isTrue();
      }
    }
    assertThat(faces("udp")).hasSize(3);
    assertThat(router.count(Counter.UDP_FACES_FULL)).isPositive();
    router.reload("faces: {idle-timeout: 100ms}");
    Await.until("they have closed", () -> faces("udp").isEmpty());
  }

  @Test
  void udpPeersPastTheLimitOfSocketsAreStillServedAndThePortStaysExclusive() throws IOException {
    router.reload("limits: {udp-sockets: 2}");
    List<Client> crowd = new ArrayList<>();
    try (Client producer = Client.unix(router).register("/crowd");
        DatagramSocket rival = new DatagramSocket(null)) {
      for (int i = 0; i < 18; i++) {
        if (i < 6) {
          crowd.add(Client.at(router.udpUri()));
        }
        crowd.get(i % 6).fetch("/crowd/" + i, producer);
      }
      assertThat(router.count(Counter.UDP_SOCKETS_FULL)).isPositive();
      rival.setReuseAddress(true);
      assertThatThrownBy(() -> rival.bind(new InetSocketAddress("127.0.0.1", router.port())))
          .isInstanceOf(BindException.class);
    } finally {
      for (Client client : crowd) {
        client.close();
      }
      router.reload("faces: {idle-timeout: 1ms}");
      Await.until("they have closed", () -> faces("udp").isEmpty());
    }
  }

  @Test
  void connectionsAreBoundedAndAProducerKeepsItsPlace() throws IOException {
    router.reload("limits: {connections: 4}");
    List<Client> crowd = new ArrayList<>();
    try (Client producer = Client.at(router.tcpUri()).register("/kept")) {
      for (int i = 0; i < 10; i++) {
        crowd.add(Client.at(router.tcpUri()));
        crowd.get(i).fetch("/kept/" + i, producer);
      }
      assertThat(faces("tcp")).hasSize(4);
      assertThat(router.count(Counter.CONNECTIONS_FULL)).isGreaterThanOrEqualTo(7);
    } finally {
      for (Client client : crowd) {
        client.close();
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"send-queue", "send-queues"})
  void aSlowReaderIsMarkedAndSlowedAndHarmsNobody(String limit) throws IOException {
    router.reload("limits: {%s: 1MB}".formatted(limit));
    String name = "/slow/" + limit;
    long droppedBefore = router.count(Counter.SEND_QUEUE_FULL);
    long heldBefore = router.count(Counter.INTERESTS_HELD);
    try (Client producer = Client.unix(router).register("/slow");
        Client slow = Client.unix(router);
        Client other = Client.unix(router)) {
      slow.management()
          .demand("faces/update", new ControlParameters().with(ControlField.MARKING_INTERVAL, 1));
      slow.ask(name);
      producer.answer(8000);
      slow.data();
      for (int i = 0; i < 400; i++) {
        slow.ask(name);
        if (i < 80 && i % 10 == 0) {
          // A queue is marked only if it lasts, so the router must not read all of these at one
          // instant. The kernel takes the first few dozen answers before a queue forms.
          other.fetch(name + "/between/" + i, producer);
        }
      }
      Await.until("it is slowed", () -> router.count(Counter.INTERESTS_HELD) > heldBefore);
      other.fetch(name + "/other", producer);
      long marks = 0;
      for (int i = 0; i < 400; i++) {
        marks += slow.next().headers().congestionMark;
      }
      assertThat(marks).isPositive();
      assertThat(router.count(Counter.SEND_QUEUE_FULL)).isEqualTo(droppedBefore);
    }
  }

  @Test
  void badBytesOnAStreamCostAtMostThatConnection() throws IOException {
    router.reload("");
    long malformed = router.count(Counter.MALFORMED);
    long oversized = router.count(Counter.OVERSIZED);
    try (Client producer = Client.unix(router).register("/good");
        Client noisy = Client.at(router.tcpUri());
        Client other = Client.unix(router)) {
      noisy.send(
          new TlvWriter()
              .element(Tlv.INTEREST, new byte[] {7, 9})
              .element(Tlv.DATA, new byte[20_000])
              .toBytes());
      noisy.fetch("/good/1", producer);
      assertThat(router.count(Counter.MALFORMED)).isEqualTo(malformed + 1);
      assertThat(router.count(Counter.OVERSIZED)).isEqualTo(oversized + 1);
      assertThatThrownBy(
              () -> noisy.send(new TlvWriter().header(Tlv.DATA, 1 << 30).toBytes()).next())
          .isInstanceOf(EOFException.class);
      other.fetch("/good/2", producer);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"POST / HTTP/1.1", "d / HTTP/1.1"})
  void anHttpRequestClosesTheConnectionBeforeItsBody(String start) throws IOException {
    router.reload("");
    // The header of the second is as long as an LpPacket that starts with these two bytes.
    byte[] header = "%-34s".formatted(start).getBytes(StandardCharsets.US_ASCII);
    byte[] body = new InterestBuilder(Name.of("/smuggled")).nonce(1).build().toBytes();
    long unrouted = router.count(Counter.NO_ROUTE);
    try (Client page = Client.at(router.tcpUri())) {
      page.send(new TlvWriter().raw(header).raw(body).toBytes());
      assertThatThrownBy(page::next).isInstanceOf(EOFException.class);
    }
    assertThat(router.count(Counter.NO_ROUTE)).isEqualTo(unrouted);
  }

  @Test
  void aWebPageFromElsewhereFetchesButIsNotLocal() throws Exception {
    int port = Host.freePort();
    router.reload("  websocket: 127.0.0.1:" + port);
    CompletableFuture<byte[]> reply = new CompletableFuture<>();
    WebSocket page =
        HttpClient.newHttpClient()
            .newWebSocketBuilder()
            .header("Origin", "https://example.org")
            .buildAsync(
                URI.create("ws://127.0.0.1:" + port),
                new WebSocket.Listener() {
                  @Override
                  public CompletionStage<?> onBinary(
                      WebSocket socket, ByteBuffer message, boolean last) {
                    byte[] bytes = new byte[message.remaining()];
                    message.get(bytes);
                    reply.complete(bytes);
                    return null;
                  }
                })
            .join();
    try (Client producer = Client.unix(router).register("/web")) {
      page.sendBinary(ByteBuffer.wrap(new InterestBuilder(Name.of("/web/1")).encode()), true)
          .join();
      producer.answer(10);
      assertThat(Data.decode(reply.get(1, TimeUnit.MINUTES)).name()).hasToString("/web/1");
      assertThat(faces("wsclient").get(0).get("scope").asText()).isEqualTo("non-local");
    } finally {
      page.abort();
    }
  }

  @Test
  void servesIpv6AndWorksWithoutEpoll() throws IOException {
    assumeTrue(
        NetworkInterface.getByInetAddress(InetAddress.getByName("::1")) != null,
        "this host has no IPv6 loopback");
    try (RouterProcess nio =
        new RouterProcess(folder, "nio").javaOptions("-Dio.netty.transport.noNative=true")) {
      String address = "[::1]:" + nio.port();
      nio.configureWhole("listen: {udp: '%1$s', tcp: '%1$s', unix: nio.sock}".formatted(address))
          .launch()
          .awaitReady();
      try (Client producer = Client.unix(nio).register("/six");
          Client udp = Client.at("udp://" + address);
          Client tcp = Client.at("tcp://" + address)) {
        udp.fetch("/six/udp", producer);
        tcp.fetch("/six/tcp", producer);
      }
    }
  }
}
