package cairn.forwarder.domain;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.bench.Endpoint;
import cairn.forwarder.bench.Plugins;
import cairn.forwarder.bench.TestDomain;
import cairn.forwarder.bench.TestHosts;
import cairn.forwarder.core.link.LinkFrame;
import cairn.forwarder.domain.hello.LinkStatus;
import cairn.forwarder.domain.messaging.DomainKey;
import cairn.forwarder.network.Network;
import cairn.forwarder.network.NetworkBuilder;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Scopes;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.packet.TlvReader;
import cairn.forwarder.packet.TlvWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A new network file reaches the routers one at a time. */
class RollingChangeTest {
  private static final String RING = "a-b b-c c-d d-e e-a";
  private static final Network OLD = TestHosts.file("a b c d e", RING).build();

  private final TestHosts hosts = new TestHosts(OLD, Plugins.LRU, Plugins.STORE_ALL);

  static Stream<NetworkBuilder> newFiles() {
    return Stream.of(
        TestHosts.file("e c a d b", "e-a d-e a-b c-d b-c"),
        TestHosts.file("a b c d e", RING + " a-c"),
        TestHosts.file("a b c d e", "a-b c-d d-e e-a"),
        TestHosts.file("a b c d e", "a-b b-c:9 c-d d-e e-a"),
        TestHosts.file("f a b c d e", RING + " a-f:0.1 f-c:0.1"),
        TestHosts.file("a b c d e", RING).origin(Name.of("/p"), "a", ofMillis(1)));
  }

  @ParameterizedTest
  @MethodSource("newFiles")
  void requestsAreAnsweredThroughout(NetworkBuilder changed) {
    hosts.serve("c", "/p");
    hosts.advance(ofSeconds(1));
    Network file = changed.build();
    for (String router : List.of("b", "d", "a", "c", "e")) {
      hosts.reload(router, file);
      hosts.advance(ofMillis(30));
      assertThat(hosts.answersTo("/p")).as("just after " + router).containsOnly("c");
      hosts.serve(router, "/new/" + router);
      hosts.advance(ofSeconds(6));
      assertThat(hosts.answersTo("/p")).as("after " + router).containsOnly("c");
      assertThat(hosts.answersTo("/new/" + router)).containsOnly(router);
    }
    assertThat(hosts.member("b").neighbours()).allMatch(link -> link.status() == LinkStatus.UP);
  }

  @Test
  void aReloadLeavesNoMomentWithoutRoutes() {
    hosts.serve("c", "/p");
    hosts.advance(ofSeconds(1));
    hosts.reload("a", TestHosts.file("a b c d e f", RING + " a-f:0.1 f-c:0.1").build());
    assertThat(hosts.ask("a", hosts.unused("/p", 1))).containsExactly("c");
    assertThat(hosts.member("b").neighbours().get(0).problem())
        .isEqualTo("it has another network file");
  }

  @Test
  void aRouterThatOnlySomeFilesHaveServesAndIsServedByAll() {
    Network file = TestHosts.file("a b c d e f", RING + " e-f").build();
    hosts.reload("e", file);
    hosts.start("f", file);
    hosts.serve("f", "/f");
    hosts.serve("b", "/b");
    hosts.advance(ofSeconds(1));
    assertThat(hosts.answersTo("/f")).containsOnly("f");
    assertThat(hosts.answersTo("/b")).containsOnly("b");
  }

  @Test
  void aRouterThatIsRemovedIsForgotten() {
    hosts.serve("e", "/e");
    hosts.advance(ofSeconds(1));
    hosts.kill("e");
    hosts.advance(ofSeconds(4));
    Network file = TestHosts.file("a b c d", "a-b b-c c-d").build();
    for (String router : file.names()) {
      hosts.reload(router, file);
      hosts.advance(ofSeconds(1));
    }
    assertThat(file.names()).allMatch(router -> hosts.member(router).prefixes().isEmpty());
  }

  @Test
  void aRouterThatStopsCleanlyIsRoutedAroundAtOnceAndCarriesNothingUntilItHasCaughtUp() {
    hosts.serve("c", "/p");
    hosts.advance(ofSeconds(1));
    hosts.stop("b");
    hosts.advance(ofMillis(20));
    assertThat(hosts.answersTo("/p")).containsOnly("c");
    hosts.start("b", OLD);
    Endpoint consumer = hosts.attach("a");
    for (String name : hosts.unused("/p", 100)) {
      consumer.ask(name);
      hosts.advance(ofMillis(1));
    }
    hosts.advance(ofMillis(100));
    assertThat(consumer.data()).hasSize(100);
    assertThat(hosts.router("a").fib().lookup(Name.of("/p")).get(0).face().router()).isEqualTo(1);
  }

  @Test
  void aBrokenConnectionIsRoutedAroundAtOnce() {
    hosts.serve("c", "/p");
    hosts.advance(ofSeconds(1));
    hosts.member("a").neighbours().get(0).face().setUp(false);
    hosts.advance(ofMillis(30));
    assertThat(hosts.answersTo("/p")).containsOnly("c");
  }

  @Test
  void strategiesSeeANewBandwidthAfterAReload() {
    String text = "{routers: {a: {}, b: {}}, links: [{between: [a, b], bandwidth: %dMbit/s}]}";
    TestHosts pair =
        new TestHosts(TestDomain.parse(text.formatted(10)), Plugins.LRU, Plugins.STORE_ALL);
    pair.reload("a", TestDomain.parse(text.formatted(20)));
    pair.advance(ofSeconds(1));
    assertThat(pair.member("a").viewFor(0).network().bandwidth(0)).hasValue(20_000_000);
    assertThat(pair.member("a").neighbours()).allMatch(link -> link.status() == LinkStatus.UP);
  }

  /**
   * The other release is played by a channel that sends its requests to a port that this one lacks.
   */
  @Test
  void aNeighbourOfAnotherReleaseIsNamedAsSuch() {
    TestDomain domain = new TestDomain(TestDomain.line(0, 0));
    List<byte[]> sessions = new ArrayList<>();
    domain.setTap(
        (from, to, frame) -> {
          LinkFrame decoded = LinkFrame.decode(frame.toBytes());
          if (from == 0 && !decoded.isIdle() && decoded.packet() instanceof Interest request) {
            TlvReader fields = new TlvReader(request.field(Tlv.APPLICATION_PARAMETERS));
            return !fields.next() || sessions.add(fields.element());
          }
          return true;
        });
    domain.advance(ofSeconds(1));
    domain.kill("r0");
    for (int sequence = 10; sequence < 20; sequence++) {
      domain
          .face("r1", "r0")
          .receive(
              new InterestBuilder(Scopes.CONTROL.append("r1").append("r0"))
                  .parameters(new TlvWriter().raw(sessions.get(0)).number(130, 0).toBytes())
                  .signed(
                      DomainKey.PUBLIC.signer(),
                      new TlvWriter().number(Tlv.SIGNATURE_SEQ_NUM, sequence).toBytes())
                  .encode());
      domain.advance(ofMillis(400));
    }
    assertThat(domain.router("r1").member().orElseThrow().neighbours().get(0).problem())
        .startsWith("it runs another release of Cairn");
  }

  @Test
  void originsAreNoPartOfTheFingerprint() {
    hosts.reload("b", OLD.withOrigins(List.of(new Network.Origin(Name.of("/p"), 0, ofMillis(1)))));
    hosts.advance(ofSeconds(1));
    assertThat(hosts.member("b").neighbours()).allMatch(link -> link.status() == LinkStatus.UP);
  }
}
