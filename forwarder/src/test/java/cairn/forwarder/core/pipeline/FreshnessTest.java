package cairn.forwarder.core.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.bench.Endpoint;
import cairn.forwarder.bench.TestNetwork;
import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.face.Persistency;
import cairn.forwarder.core.link.LinkHeaders;
import cairn.forwarder.core.link.LinkKey;
import cairn.forwarder.core.plugin.hosting.StoreGate;
import cairn.forwarder.core.store.disk.DiskLimits;
import cairn.forwarder.core.store.disk.SimulatedDevice;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.accounting.Counter;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongConsumer;
import org.junit.jupiter.api.Test;

/** A FreshnessPeriod counts from the first Cairn router, here between routers of no domain. */
final class FreshnessTest {
  private static final Name NAME = Name.of("/live/index");
  private static final Data DATA =
      new DataBuilder(NAME).content(new byte[3000]).freshnessMillis(1000).build();

  private final TestNetwork network = new TestNetwork();
  private final Endpoint producer;

  FreshnessTest() {
    network.add("near");
    network.add("far");
    network.join("near", "far", Duration.ofMillis(1));
    network.route("near", "/live", "far", 0);
    // The far router cannot tell who has dialled in.
    network.face("far", "near").setPersistency(Persistency.ON_DEMAND);
    producer =
        network.attach("far").register("/live", 0).serve(Duration.ofMillis(10), interest -> DATA);
  }

  @Test
  void aHopDoesNotRestartThePeriod() {
    ask("far", true, 600);
    assertNearCopyLastsUnder400ms();
  }

  @Test
  void theAgeSurvivesFragmentationAndRetransmission() {
    for (Face face : new Face[] {network.face("near", "far"), network.face("far", "near")}) {
      face.link().setMtu(500);
      face.link().setReliability(true);
    }
    AtomicInteger frames = new AtomicInteger();
    network
        .link("near", "far")
        .setDropFilter((sender, frame) -> sender.equals("far") && frames.getAndIncrement() == 0);
    ask("far", true, 600);
    assertNearCopyLastsUnder400ms();
    assertThat(network.total(Counter.LINK_RETRANSMISSIONS)).isPositive();
  }

  @Test
  void aRouterThatOnlyPassesDataOnPassesItsAgeOn() {
    network.add("edge");
    network.join("edge", "near", Duration.ofMillis(1));
    network.route("edge", "/live", "near", 0);
    network.router("near").store().setAdmitting(false);
    ask("far", true, 600);
    ask("edge", true, 500);
    ask("edge", true, 100);
    assertThat(producer.interests()).hasSize(2);
  }

  @Test
  void aCopyThatIsVerifiedBeforeItIsStoredKeepsItsAge() {
    network
        .router("near")
        .strategies()
        .gate()
        .setCheck(
            new StoreGate.Check() {
              @Override
              public boolean isNeededFor(Data data) {
                return true;
              }

              @Override
              public void check(Data data, LongConsumer store) {
                network.clock().schedule(Duration.ofMillis(200).toNanos(), () -> store.accept(0));
              }
            });
    ask("far", true, 600);
    assertNearCopyLastsUnder400ms();
  }

  @Test
  void aCopyFromTheDiskKeepsItsAge() {
    network
        .router("far")
        .store()
        .openDisk(
            new SimulatedDevice(network.clock(), Duration.ofMillis(1)), DiskLimits.of(64L << 20));
    ask("far", true, 300);
    network.router("far").store().setLimits(1, Long.MAX_VALUE);
    network.router("far").store().insert(new DataBuilder(Name.of("/other")).build());
    network.advance(Duration.ofMillis(300));
    assertNearCopyLastsUnder400ms();
    assertThat(network.total(Counter.DISK_HITS)).isEqualTo(1);
  }

  @Test
  void anUnsolicitedCopyKeepsItsAge() {
    network.router("near").strategies().gate().setUnsolicited(StoreGate.Unsolicited.ADMIT_ALL);
    network.attachRemote("near").send(DATA, aged(900));
    ask("near", true, 150);
    assertThat(producer.interests()).isEmpty();
    ask("near", true, 100);
    assertThat(producer.interests()).hasSize(1);
  }

  @Test
  void aStaleAnswerToAPlainInterestLeavesAFreshOneWaiting() {
    ask("far", true, 2000);
    Endpoint plain = ask("near", false, 0);
    Endpoint fresh = ask("near", true, 5);
    assertThat(plain.data()).hasSize(1);
    assertThat(fresh.data()).isEmpty();
    network.advance(Duration.ofMillis(20));
    assertThat(fresh.data()).hasSize(1);
  }

  @Test
  void aStoredCopyWithoutAPeriodIsStaleToo() {
    producer.serve(Duration.ofMillis(10), interest -> new DataBuilder(NAME).build());
    aStaleAnswerToAPlainInterestLeavesAFreshOneWaiting();
  }

  @Test
  void aCopyInItsLastMomentStillAnswers() {
    ask("far", true, 1008);
    network.advance(Duration.ofNanos(999_999));
    assertThat(ask("near", true, 3).data()).hasSize(1);
    assertThat(producer.interests()).hasSize(1);
  }

  @Test
  void applicationsGetNoNewHeaders() {
    ask("far", true, 600);
    Endpoint remote = network.attachRemote("far");
    remote.face().setPersistency(Persistency.ON_DEMAND);
    Endpoint relayed = ask("near", true, 10);
    for (Endpoint application :
        new Endpoint[] {producer, relayed, ask("far", true, 0), remote.ask("/live/index")}) {
      assertThat(application.last().headers().isEmpty()).isTrue();
    }
  }

  @Test
  void theRequestForAgesIsRepeatedEvery100ms() {
    Endpoint upstream = network.attachRemote("near").register("/again", 0);
    for (int i = 0; i < 5; i++) {
      network.attach("near").ask("/again/" + i);
      network.advance(Duration.ofMillis(50));
    }
    assertThat(upstream.received())
        .map(interest -> interest.headers().ageRequest)
        .containsExactly(true, false, true, false, true);
  }

  @Test
  void theLinkSignatureCoversTheAge() {
    LinkKey key = new LinkKey(new byte[16]);
    assertThat(key.sign(DATA, aged(900))).isNotIn(key.sign(DATA, aged(0)), key.sign(DATA, aged(1)));
  }

  private void assertNearCopyLastsUnder400ms() {
    assertThat(ask("near", true, 350).data()).hasSize(1);
    assertThat(ask("near", true, 0).data()).as("answered from its own store").hasSize(1);
    network.advance(Duration.ofMillis(100));
    ask("near", true, 100);
    assertThat(producer.interests()).hasSize(2);
  }

  private Endpoint ask(String router, boolean mustBeFresh, long thenWaitMillis) {
    Endpoint consumer =
        network.attach(router).ask(new InterestBuilder(NAME).mustBeFresh(mustBeFresh));
    network.advance(Duration.ofMillis(thenWaitMillis));
    return consumer;
  }

  private static LinkHeaders aged(long millis) {
    LinkHeaders headers = new LinkHeaders();
    headers.ageMillis = millis;
    return headers;
  }
}
