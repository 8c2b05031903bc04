package cairn.forwarder.domain;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.bench.Endpoint;
import cairn.forwarder.bench.Plugins;
import cairn.forwarder.bench.TestHosts;
import cairn.forwarder.core.link.LinkHeaders;
import cairn.forwarder.core.link.LinkKey;
import cairn.forwarder.core.link.Steering;
import cairn.forwarder.domain.hello.LinkStatus;
import cairn.forwarder.domain.messaging.DomainKey;
import cairn.forwarder.network.Network;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.Marks;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Packet;
import cairn.forwarder.util.accounting.Counter;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The line a - b - c with a key, and frames that only claim to come from a neighbour. */
class SignedLinksTest {
  private static final Network LINE = TestHosts.file("a b c", "a-b b-c").build();
  private static final DomainKey KEY = DomainKey.generate();

  private final TestHosts hosts = new TestHosts(LINE, Plugins.LRU, Plugins.STORE_ALL);
  private Endpoint producer;

  @BeforeEach
  void giveKeys() {
    for (String router : LINE.names()) {
      hosts.setKey(router, KEY);
      hosts.start(router, LINE);
    }
    producer = hosts.serve("c", "/p");
    hosts.advance(ofSeconds(2));
  }

  private void forge(String from, String to, Packet packet, LinkHeaders headers) {
    hosts.deliver(from, to, Endpoint.frameOf(packet, headers));
  }

  private static Interest interest() {
    return new InterestBuilder(Name.of("/p/steered")).nonce(1).build();
  }

  private static LinkHeaders steeredToC(Interest interest, LinkKey key) {
    LinkHeaders headers = new LinkHeaders();
    headers.steering =
        new Steering(LINE.topologyFingerprint(), Steering.Kind.TO_EGRESS, 9, 2, 0, Steering.NOBODY);
    headers.signature = key == null ? 0 : key.sign(interest, headers);
    return headers;
  }

  private int steer(LinkHeaders headers) {
    forge("a", "b", interest(), headers);
    hosts.advance(ofMillis(100));
    return producer.interests().size();
  }

  @Test
  void aForgedDataNeitherAnswersNorIsStored() {
    Endpoint consumer = hosts.attach("a").ask("/p/1");
    hosts.advance(ofMillis(1));
    forge(
        "b",
        "a",
        new DataBuilder(Name.of("/p/1")).content("lie".getBytes(UTF_8)).build(),
        new LinkHeaders());
    assertThat(consumer.data()).isEmpty();
    hosts.advance(ofMillis(100));
    assertThat(hosts.ask("a", List.of("/p/1"))).containsExactly("c");
    assertThat(hosts.total(Counter.BAD_SIGNATURE)).isEqualTo(1);
  }

  @Test
  void steeringCountsOnlyWithTheKeyOfThatLinkAndDirection() {
    assertThat(steer(steeredToC(interest(), null))).isZero();
    assertThat(steer(steeredToC(interest(), KEY.forLink("b", "a")))).isZero();
    assertThat(steer(steeredToC(interest(), KEY.forLink("c", "b")))).isZero();
    assertThat(steer(steeredToC(interest(), DomainKey.PUBLIC.forLink("a", "b")))).isZero();
    assertThat(steer(steeredToC(interest(), KEY.forLink("a", "b")))).isOne();
  }

  @Test
  void aSignatureCoversThePacketItsMarksAndItsSteering() {
    LinkKey key = KEY.forLink("a", "b");
    assertThat(steer(steeredToC(new InterestBuilder(Name.of("/p/other")).nonce(1).build(), key)))
        .isZero();
    LinkHeaders marked = steeredToC(interest(), key);
    marked.marks = Marks.of(1);
    assertThat(steer(marked)).isZero();
    LinkHeaders turned = steeredToC(interest(), key);
    turned.steering = turned.steering.onward(2, 1);
    assertThat(steer(turned)).isZero();
  }

  @Test
  void theAddressOfADeadNeighbourMayAskAsAStrangerButNotSteer() {
    hosts.kill("a");
    hosts.advance(ofSeconds(4));
    assertThat(steer(steeredToC(interest(), null))).isZero();
    assertThat(steer(new LinkHeaders())).isOne();
  }

  @Test
  void aNeighbourThatComesBackWithAnotherKeyIsSoonNamed() {
    hosts.setKey("a", DomainKey.generate());
    hosts.start("a", LINE);
    hosts.advance(ofSeconds(3));
    assertThat(hosts.member("b").neighbours().get(0).problem()).isEqualTo("it has another key");
  }

  @Test
  void theKeyIsChangedByRollingReloadsWithoutLosingARequestOrALink() {
    DomainKey next = DomainKey.generate();
    Endpoint consumer = hosts.attach("a");
    List<String> asked = new ArrayList<>();
    DomainAgent before = hosts.member("b");
    for (DomainKey[] keys : new DomainKey[][] {{KEY, next}, {next, KEY}, {next}}) {
      for (String router : LINE.names()) {
        hosts.setKey(router, keys);
        hosts.reload(router, LINE);
        for (String name : hosts.unused("/p", 800)) {
          asked.add(name);
          consumer.ask(name);
          hosts.advance(ofMillis(5));
          assertThat(hosts.member("b").neighbours())
              .allMatch(link -> link.status() == LinkStatus.UP);
        }
      }
    }
    hosts.advance(ofMillis(100));
    assertThat(Set.copyOf(consumer.data()).containsAll(asked)).isTrue();
    assertThat(hosts.total(Counter.BAD_SIGNATURE)).isZero();
    assertThat(hosts.member("b")).as("its strategies have not restarted").isSameAs(before);
    int fetched = producer.interests().size();
    assertThat(steer(steeredToC(interest(), KEY.forLink("a", "b")))).isEqualTo(fetched);
    assertThat(steer(steeredToC(interest(), next.forLink("a", "b")))).isEqualTo(fetched + 1);
  }

  @Test
  void aLinkComesUpAtOnceWhenAWrongKeyIsCorrected() {
    hosts.setKey("a", DomainKey.generate());
    hosts.reload("a", LINE);
    hosts.advance(ofSeconds(4));
    assertThat(hosts.member("a").neighbours().get(0).problem()).isEqualTo("it has another key");
    hosts.setKey("a", KEY);
    hosts.reload("a", LINE);
    hosts.advance(ofMillis(100));
    assertThat(hosts.answersTo("/p")).containsOnly("c");
  }

  @Test
  void aReloadKeepsTheLinksSigned() {
    hosts.reload("b", TestHosts.file("a b c d", "a-b b-c c-d").build());
    hosts.reload("b", LINE);
    assertThat(steer(steeredToC(interest(), null))).isZero();
    assertThat(hosts.answersTo("/p")).containsOnly("c");
  }
}
