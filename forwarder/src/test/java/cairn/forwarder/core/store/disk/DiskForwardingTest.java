package cairn.forwarder.core.store.disk;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.bench.Endpoint;
import cairn.forwarder.daemon.trust.Certificate;
import cairn.forwarder.daemon.trust.CertificateFetcher;
import cairn.forwarder.daemon.trust.Rule;
import cairn.forwarder.daemon.trust.StoreVerifier;
import cairn.forwarder.daemon.trust.TrustPolicy;
import cairn.forwarder.daemon.trust.TrustingRouter;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.accounting.Counter;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What the disk means to Interests. */
class DiskForwardingTest extends TrustingRouter {
  private final FaultyDevice device = new FaultyDevice(network.clock(), 1);
  private final Endpoint producer = upstream("/p", 0);

  @BeforeEach
  void storeAPacketOnDiskAlone() {
    router.configure(router.cache().withCapacity(1));
    router.store().openDisk(device, DiskLimits.of(DiskLimits.MIN_SIZE));
    passMillis(10);
    Stream.of("/p/1", "/unrouted/1", "/p/other")
        .forEach(name -> router.store().insert(data(name).build()));
    passMillis(1000);
    device.reads = 0;
  }

  @Test
  void interestsShareOneReadAndOthersDoNotWaitForIt() {
    List<Endpoint> waiting =
        List.of(
            app().ask("/p/1"), app().ask("/p/1"), app().ask(interest("/p/1").canBePrefix(true)));
    assertThat(consumer.ask("/p/other").ask("/p/new").data()).containsExactly("/p/other");
    assertThat(waiting).allMatch(each -> each.data().isEmpty());
    passMillis(1);
    assertThat(waiting).allMatch(each -> each.data().equals(List.of("/p/1")));
    assertThat(device.reads).isOne();
    assertThat(List.of(count(Counter.HITS), count(Counter.DISK_HITS), count(Counter.MISSES)))
        .containsExactly(4L, 3L, 1L);
    assertThat(producer.interests()).hasSize(1);
    assertThat(app().ask("/p/1").data()).as("from memory now").hasSize(1);
  }

  @Test
  void aFailedReadIsAMissAndTheAnswerIsWrittenAnew() {
    device.failsReads = true;
    consumer.ask("/p/1");
    passMillis(1);
    producer.answer("/p/1");
    assertThat(consumer.data()).containsExactly("/p/1");
    assertThat(count(Counter.DISK_ERRORS)).isOne();
    long written = count(Counter.DISK_WRITTEN_BYTES);
    passMillis(1000);
    assertThat(count(Counter.DISK_WRITTEN_BYTES)).isGreaterThan(written);
  }

  @Test
  void aDamagedPacketIsAMissAndLeavesTheStore() {
    byte[] file = device.files.get(SegmentFiles.packetsFile(1));
    file[SegmentHeader.decode(file, 1).size() + RecordFormat.HEADER_BYTES + 20] ^= 1;
    consumer.ask("/p/1");
    passMillis(1);
    assertThat(consumer.data()).isEmpty();
    assertThat(producer.interests()).hasSize(1);
    assertThat(count(Counter.DISK_DAMAGED)).isOne();
    assertThat(router.store().contains(Name.of("/p/1"))).isFalse();
  }

  @Test
  void aSlowDiskIsWaitedForOnlyByInterestsWithNowhereElseToGo() {
    device.readNanos = 1_000_000_000;
    Endpoint patient = app().ask("/unrouted/1");
    consumer.ask("/p/1");
    passMillis(249);
    assertThat(producer.interests()).isEmpty();
    passMillis(1);
    assertThat(producer.interests()).hasSize(1);
    app().ask("/p/1");
    assertThat(count(Counter.DISK_SLOW_READS)).as("a stalled disk is not waited for").isEqualTo(2);
    producer.answer("/p/1");
    passMillis(1000);
    assertThat(consumer.data()).containsExactly("/p/1");
    assertThat(patient.data()).containsExactly("/unrouted/1");
  }

  @Test
  void whatIsErasedDuringItsReadIsNotServed() {
    consumer.ask("/p/1");
    router.store().erase(Name.of("/p"), 10);
    passMillis(10);
    assertThat(consumer.data()).isEmpty();
    assertThat(router.store().holdsUnder(Name.of("/p"))).isFalse();
  }

  @Test
  void aPolicyThatComesDuringAReadHoldsForIt() {
    StoreVerifier verifier =
        new StoreVerifier(router, new CertificateFetcher(management.client(), router.store()));
    verifier.configure(Map.of());
    consumer.ask("/p/1");
    verifier.configure(Map.of(Name.of("/p"), fromRoot));
    passMillis(10);
    assertThat(consumer.data()).isEmpty();
    assertThat(router.store().size()).isOne();
  }

  @Test
  void verifiedDataOutlivesARestartUnderTheSamePolicyAlone() {
    StoreVerifier verifier =
        new StoreVerifier(router, new CertificateFetcher(management.client(), router.store()));
    verifier.configure(Map.of(Name.of("/ndn/video"), fromRoot));
    published.add(data("/ndn/video/1").signedBy(certified("/ndn/video", root)).build());
    consumer.ask("/ndn/video/1");
    passMillis(4000);
    List<Certificate> anchors = List.of(Certificate.of(rootCertificate));
    assertThat(holdsVideoAfterRestartWith(new TrustPolicy.Chains(Rule.USUAL, anchors, List.of())))
        .isTrue();
    assertThat(holdsVideoAfterRestartWith(new TrustPolicy.Signers(anchors))).isFalse();
  }

  private boolean holdsVideoAfterRestartWith(TrustPolicy policy) {
    router.store().closeDisk(() -> {});
    passMillis(100);
    router.store().erase(Name.ROOT, 10);
    new StoreVerifier(router, new CertificateFetcher(management.client(), router.store()))
        .configure(Map.of(Name.of("/ndn/video"), policy));
    router.store().openDisk(device, DiskLimits.of(DiskLimits.MIN_SIZE));
    passMillis(100);
    return router.store().contains(Name.of("/ndn/video/1"));
  }

  @Test
  void aFaceThatClosesDuringTheReadGetsNothing() {
    consumer.ask("/p/1").face().close();
    passMillis(10);
    assertThat(count(Counter.HITS) + count(Counter.MISSES)).isZero();
  }

  @Test
  void whatMayNotBeStoredNeverReachesTheDisk() {
    Endpoint local = app().register("/localhost/app", 0);
    consumer.ask("/localhost/app/1").ask("/p/secret");
    local.answer("/localhost/app/1");
    producer.send(data("/p/secret").build(), headers(with -> with.noCache = true));
    router.store().setAdmitting(false);
    consumer.ask("/p/late");
    producer.answer("/p/late");
    assertThat(consumer.data()).hasSize(3);
    assertThat(router.store().disk().orElseThrow().count()).isEqualTo(3);
  }

  @Test
  void aStoreThatIsNotServingLeavesTheDiskAlone() {
    router.store().setServing(false);
    consumer.ask("/p/1");
    assertThat(producer.interests()).hasSize(1);
    assertThat(device.reads).isZero();
  }
}
