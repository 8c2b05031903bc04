package cairn.forwarder.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.accounting.Limit;
import cairn.forwarder.bench.Endpoint;
import cairn.forwarder.bench.Plugins;
import cairn.forwarder.bench.TestDomain;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.LinkHeaders;
import cairn.forwarder.packet.NackReason;
import cairn.forwarder.packet.Name;
import cairn.forwarder.router.Router;
import cairn.forwarder.table.RibRoute;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class ForwardingTest {
  private final TestDomain domain =
      new TestDomain(TestDomain.line(10), Plugins.LRU, Plugins.STORE_ALL, 1);
  private final Router router = domain.router("r0");
  private final Endpoint consumer = domain.attach("r0");

  private Endpoint upstream(String prefix, int cost) {
    Endpoint upstream = domain.attachRemote("r0");
    router.rib().register(Name.of(prefix), RibRoute.fixed(upstream.face(), cost));
    return upstream;
  }

  private static Data data(String name) {
    return new DataBuilder(Name.of(name)).build();
  }

  private static LinkHeaders nack(int reason) {
    LinkHeaders headers = new LinkHeaders();
    headers.nackReason = reason;
    return headers;
  }

  @Test
  void aSecondRequesterJoinsAndBothAreAnswered() {
    Endpoint producer = upstream("/p", 0);
    consumer.ask("/p/a");
    domain.advance(Duration.ofMillis(100));
    Endpoint second = domain.attach("r0").ask("/p/a");
    producer.send(data("/p/a"));
    assertThat(producer.interests()).hasSize(1);
    assertThat(consumer.data()).isEqualTo(second.data()).containsExactly("/p/a");
    assertThat(router.pit().size()).isZero();
  }

  @Test
  void aRequesterDoesNotJoinAnInterestThatLapsesFirst() {
    Endpoint producer = upstream("/p", 0);
    consumer.ask(new InterestBuilder(Name.of("/p/a")).lifetimeMillis(50));
    domain.advance(Duration.ofMillis(20));
    domain.attach("r0").ask("/p/a");
    assertThat(producer.interests()).hasSize(2);
  }

  @Test
  void aRetransmissionIsHeldBackAtFirstAndThenTriesAnotherHop() {
    Endpoint cheap = upstream("/p", 1);
    Endpoint dear = upstream("/p", 2);
    consumer.ask("/p/a").ask("/p/a");
    assertThat(dear.interests()).isEmpty();
    domain.advance(Duration.ofMillis(11));
    consumer.ask("/p/a");
    assertThat(cheap.interests()).hasSize(1);
    assertThat(dear.interests()).hasSize(1);

    cheap.send(cheap.interests().get(0), nack(NackReason.NO_ROUTE));
    assertThat(consumer.nacks()).isEmpty();
    dear.send(dear.interests().get(0), nack(NackReason.CONGESTION));
    assertThat(consumer.nacks()).containsExactly(NackReason.CONGESTION);
    assertThat(router.pit().size()).isZero();
  }

  @Test
  void aLoopIsNackedAlsoAfterItsEntryHasExpired() {
    Endpoint producer = upstream("/p", 0);
    consumer.ask("/p/a");
    Interest sent = producer.interests().get(0);
    producer.send(sent);
    domain.advance(Duration.ofSeconds(5));
    assertThat(router.pit().size()).isZero();
    producer.send(sent);
    assertThat(producer.nacks()).containsExactly(NackReason.DUPLICATE, NackReason.DUPLICATE);
    domain.advance(Duration.ofSeconds(12));
    consumer.send(sent);
    assertThat(producer.interests()).hasSize(2);
  }

  @Test
  void multicastReachesEveryHopAndOnesAddedLater() {
    router.forwardingRules().choose(Name.of("/p"), ForwardingStrategy.MULTICAST);
    Endpoint early = upstream("/p", 1);
    consumer.ask("/p/a");
    Endpoint late = upstream("/p", 2);
    domain.advance(Duration.ZERO);
    assertThat(List.of(early, late)).allMatch(upstream -> upstream.interests().size() == 1);
  }

  @Test
  void aHintChoosesTheRouteUntilItsRegionIsReached() {
    Endpoint gateway = upstream("/region", 0);
    Endpoint producer = upstream("/p", 0);
    consumer.ask(new InterestBuilder(Name.of("/p/a")).forwardingHint(List.of(Name.of("/region"))));
    router.forwardingRules().setRegions(List.of(Name.of("/region/east")));
    consumer.ask(new InterestBuilder(Name.of("/p/b")).forwardingHint(List.of(Name.of("/region"))));
    assertThat(gateway.interests()).hasSize(1);
    assertThat(producer.interests())
        .singleElement()
        .matches(interest -> interest.forwardingHint().isEmpty());
  }

  @Test
  void aFloodingFaceUsesUpOnlyItsOwnShare() {
    router.limits().set(Map.of(Limit.PIT_SIZE, 100_000L));
    upstream("/void", 0);
    Endpoint flooder = domain.attachRemote("r0");
    IntStream.range(0, 500)
        .forEach(
            i -> flooder.ask(new InterestBuilder(Name.of("/void/" + i)).lifetimeMillis(3_600_000)));
    assertThat(flooder.nacks()).hasSizeGreaterThan(400).containsOnly(NackReason.CONGESTION);
    assertThat(domain.fetch("r0", "/o/a")).isTrue();
    flooder.face().close();
    domain.advance(Duration.ofSeconds(1));
    assertThat(router.pit().size()).isZero();
  }

  @Test
  void facesThatFloodInTurnGiveRoomBackToALatecomer() {
    router.limits().set(Map.of(Limit.PIT_SIZE, 1_000_000L));
    upstream("/void", 0);
    for (int face = 0; face < 12; face++) {
      Endpoint flooder = domain.attachRemote("r0");
      for (int i = 0; i < 1000; i++) {
        flooder.ask(
            new InterestBuilder(Name.of("/void/" + face + "/" + i)).lifetimeMillis(3_600_000));
      }
    }
    IntStream.range(0, 50).forEach(i -> consumer.ask("/o/first/" + i));
    domain.advance(Duration.ofMillis(200));
    int answered = consumer.data().size();
    IntStream.range(0, 50).forEach(i -> consumer.ask("/o/second/" + i));
    domain.advance(Duration.ofMillis(200));
    assertThat(answered).isPositive();
    assertThat(consumer.data()).hasSize(answered + 50);
  }

  @Property(seed = "1", tries = 40)
  void dataCrossesALinkOfAnyMtu(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    TestDomain line = new TestDomain(TestDomain.line(0, 0), Plugins.LRU, Plugins.STORE_ALL, 1);
    int mtu = 64 + random.nextInt(1500);
    line.face("r1", "r0").setMtu(mtu);
    line.setContent(
        interest ->
            new DataBuilder(interest.name()).content(new byte[random.nextInt(8700)]).build());
    line.setTap((from, to, frame) -> from == 0 || frame.size() <= mtu);
    assertThat(line.fetch("r0", "/o/a")).isTrue();
  }
}
