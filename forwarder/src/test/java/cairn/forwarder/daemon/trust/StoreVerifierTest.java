package cairn.forwarder.daemon.trust;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.core.plugin.hosting.StoreGate;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Signer;
import cairn.forwarder.util.accounting.Counter;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StoreVerifierTest extends TrustingRouter {
  private static final Name VIDEO = Name.of("/ndn/video");

  private final StoreVerifier verifier =
      new StoreVerifier(router, new CertificateFetcher(management.client(), router.store()));
  private final SigningKey producer = certified("/ndn/video", root);

  @BeforeEach
  void verifyVideo() {
    verifier.configure(Map.of(VIDEO, fromRoot, Name.of("/ndn/video/open"), TrustPolicy.ANYONE));
  }

  /** Fetches a Data with that signature, and says whether it was stored in the end. */
  private boolean isStored(String name, Signer signer) {
    published.add(0, data(name).signedBy(signer).build());
    consumer.ask(name);
    passMillis(5);
    assertThat(consumer.data()).as("forwarded without waiting").endsWith(name);
    passMillis(4000);
    return router.store().contains(Name.of(name));
  }

  @Test
  void onlyWhatTheProducerSignedIsStored() {
    assertThat(isStored("/ndn/video/1", producer)).isTrue();
    assertThat(isStored("/ndn/video/2", Signer.DIGEST)).isFalse();
    assertThat(isStored("/ndn/video/3", new SigningKey(VIDEO, 1))).isFalse();
    assertThat(isStored("/ndn/video/4", certified("/ndn/eve", root))).isFalse();
    assertThat(count(Counter.INVALID_DATA)).isEqualTo(3);
    assertThat(isStored("/ndn/video/3", producer)).as("a forgery spoils nothing").isTrue();
  }

  @Test
  void otherPrefixesAreNotChecked() {
    assertThat(isStored("/ndn/news/1", Signer.DIGEST)).isTrue();
    assertThat(isStored("/ndn/video/open/1", Signer.DIGEST)).isTrue();
    assertThat(network.clock().offloaded()).isZero();
  }

  @Test
  void nothingIsServedWhileItWaits() {
    consumer.ask("/ndn/video/1");
    repository.send(data("/ndn/video/1").signedBy(producer).build());
    assertThat(app().ask("/ndn/video/1").data()).isEmpty();
  }

  @Test
  void aLoopingChainCostsFewFetchesHoweverMuchDataNamesIt() {
    SigningKey second = new SigningKey(VIDEO, 2);
    SigningKey third = new SigningKey(VIDEO, 3);
    published.add(second.certificate(third, validFor(DAY)));
    published.add(third.certificate(second, validFor(DAY)));
    assertThat(isStored("/ndn/video/1", second) || isStored("/ndn/video/2", second)).isFalse();
    assertThat(repository.interests()).filteredOn(Interest::canBePrefix).hasSize(2);
  }

  @Test
  void whatWaitsIsBounded() {
    router.strategies().gate().setUnsolicited(StoreGate.Unsolicited.ADMIT_ALL);
    Data unknown = data("/ndn/video/1").signedBy(new SigningKey(VIDEO, 9)).build();
    for (int i = 0; i < 1030; i++) {
      repository.send(unknown);
    }
    assertThat(count(Counter.UNVERIFIED_DATA)).isEqualTo(6);
    passMillis(4000);
    assertThat(repository.interests()).hasSize(3);
    assertThat(isStored("/ndn/video/2", producer)).isTrue();
  }

  @Test
  void aNewPolicyErasesWhatItHasNotSeen() {
    assertThat(isStored("/ndn/news/1", Signer.DIGEST) && isStored("/ndn/video/1", producer))
        .isTrue();
    verifier.configure(Map.of(VIDEO, fromRoot, Name.of("/ndn/news"), fromRoot));
    assertThat(router.store().list(Name.ROOT, 9))
        .map(stored -> stored.name().toString())
        .containsExactly("/ndn/video/1");
  }

  @ParameterizedTest
  @CsvSource({"DROP_ALL, ''", "ADMIT_LOCAL, /l", "ADMIT_NETWORK, /n", "ADMIT_ALL, /l/n"})
  void unsolicitedDataIsStoredByItsFace(StoreGate.Unsolicited policy, String stored) {
    router.strategies().gate().setUnsolicited(policy);
    app().answer("/l").answer("/localhost/x").answer("/ndn/video/forged");
    remote().answer("/n");
    assertThat(
            router.store().list(Name.ROOT, 9).stream()
                .map(each -> each.name().toString())
                .collect(Collectors.joining()))
        .isEqualTo(stored);
  }
}
