package cairn.forwarder.core.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.bench.Endpoint;
import cairn.forwarder.bench.OneRouter;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.NackReason;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.packet.TlvWriter;
import cairn.forwarder.util.accounting.Counter;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NackPipelineTest extends OneRouter {
  private static final int SELECTORS = 9;

  private final Endpoint cheap = upstream("/p", 1);
  private final Endpoint dear = upstream("/p", 2);

  private void askBoth() {
    consumer.ask("/p/a");
    passMillis(10);
    consumer.ask("/p/a");
  }

  @Test
  void noRouteIsNackedExceptOnAMultiAccessFace() {
    assertThat(consumer.ask("/nowhere").nacks()).containsExactly(NackReason.NO_ROUTE);
    assertThat(multiAccess().ask("/nowhere").received()).isEmpty();
    assertThat(router.pit().size()).isZero();
    assertThat(count(Counter.NO_ROUTE)).isEqualTo(2);
    assertThat(count(Counter.OUT_NACKS)).isOne();
  }

  @Test
  void aNackReachesEveryRequesterWithItsOwnNonce() {
    consumer.send(interest("/p/a").nonce(1).build());
    Endpoint second = remote().send(interest("/p/a").nonce(2).build());
    cheap.nack(NackReason.CONGESTION);
    assertThat(consumer.nacks()).isEqualTo(second.nacks()).containsExactly(NackReason.CONGESTION);
    assertThat(((Interest) consumer.last().packet()).nonce()).isEqualTo(1);
    assertThat(((Interest) second.last().packet()).nonce()).isEqualTo(2);
    assertThat(List.of(count(Counter.IN_NACKS), count(Counter.UNSATISFIED))).containsOnly(1L);
  }

  @ParameterizedTest
  @CsvSource({"150, 50, 50", "50, 150, 50", "0, 150, 150", "100, 0, 100", "0, 0, 0"})
  void theLeastSevereReasonGoesDownOnceEveryUpstreamHasRefused(int first, int second, int passed) {
    askBoth();
    cheap.nack(first);
    assertThat(consumer.nacks()).isEmpty();
    dear.nack(second);
    assertThat(consumer.nacks()).containsExactly(passed);
    assertThat(router.pit().size()).isZero();
  }

  @Test
  void aNackForAnotherNonceOrNameOrFromAnotherFaceIsIgnored() {
    consumer.send(interest("/p/a").nonce(1).build());
    cheap.nack(interest("/p/a").nonce(2).build(), NackReason.NO_ROUTE);
    cheap.nack(interest("/p/a").nonce(1).parameters(new byte[1]).build(), NackReason.NO_ROUTE);
    cheap.nack(
        new InterestBuilder(data("/p/a").build().fullName()).nonce(1).build(), NackReason.NO_ROUTE);
    dear.nack(cheap.interests().get(0), NackReason.NO_ROUTE);
    assertThat(consumer.received()).isEmpty();
    assertThat(count(Counter.UNSOLICITED_NACKS)).isEqualTo(4);
  }

  @Test
  void oneMemberOfAGroupCannotRefuseForAll() {
    Endpoint group = multiAccess().register("/group", 0);
    consumer.ask("/group/a");
    group.nack(NackReason.NO_ROUTE).answer("/group/a");
    assertThat(consumer.nacks()).isEmpty();
    assertThat(consumer.data()).hasSize(1);
  }

  @Test
  void theLastUpstreamIsNackedIfItIsItselfWaitingHere() {
    consumer.ask("/p/a");
    passMillis(10);
    cheap.ask("/p/a");
    dear.nack(NackReason.NO_ROUTE);
    assertThat(cheap.nacks()).hasSize(1);
    assertThat(consumer.nacks()).isEmpty();
    cheap.nack(NackReason.NO_ROUTE);
    assertThat(consumer.nacks()).hasSize(1);
    assertThat(cheap.nacks()).hasSize(1);
  }

  @Test
  void aNackIsNotHeldBackForAnUpstreamThatHasClosed() {
    askBoth();
    cheap.nack(NackReason.CONGESTION);
    dear.face().close();
    passMillis(0);
    cheap.nack(NackReason.CONGESTION);
    assertThat(consumer.nacks()).containsExactly(NackReason.CONGESTION);
  }

  @ParameterizedTest
  @ValueSource(strings = {"/p/a", "/nowhere"})
  void aNackQuotesTheBytesThatArrivedHoweverTheyWereRewritten(String name) {
    router.forwardingRules().setDefaultHopLimit(9);
    router.forwardingRules().setRegions(List.of(Name.of("/here")));
    byte[] oldFormat =
        new TlvWriter()
            .name(Name.of(name))
            .element(SELECTORS, new TlvWriter().header(Tlv.MUST_BE_FRESH, 0))
            .element(Tlv.NONCE, new byte[] {1, 2, 3, 4})
            .number(Tlv.INTEREST_LIFETIME, 4000)
            .wrap(Tlv.INTEREST);
    for (byte[] wire :
        List.of(
            oldFormat,
            interest(name).encode(),
            interest(name).nonce(5).hopLimit(7).encode(),
            interest(name).hopLimit(7).forwardingHint(List.of(Name.of("/here"))).encode())) {
      consumer.received().clear();
      consumer.face().receive(wire.clone());
      passMillis(0);
      if (consumer.received().isEmpty()) {
        cheap.nack(NackReason.NO_ROUTE);
      }
      assertThat(consumer.nacks()).containsExactly(NackReason.NO_ROUTE);
      assertThat(((Interest) consumer.last().packet()).asArrived().toBytes()).isEqualTo(wire);
    }
  }

  @Test
  void aNackCrossesTheBorderOfAProducersRegion() {
    network.add("border").forwardingRules().setRegions(List.of(Name.of("/region")));
    network.join("r", "border", Duration.ofMillis(1));
    network.route("r", "/region", "border", 0);
    consumer.ask(interest("/q/a").forwardingHint(List.of(Name.of("/region"))));
    passMillis(2);
    assertThat(consumer.nacks()).containsExactly(NackReason.NO_ROUTE);
  }

  @Test
  void aNackWithoutTheHintIsUnderstoodAsNfdSendsItFromABorder() {
    consumer.ask(interest("/q/a").forwardingHint(List.of(Name.of("/p"))));
    cheap.nack(cheap.interests().get(0).withoutForwardingHint(), NackReason.NO_ROUTE);
    assertThat(consumer.nacks()).containsExactly(NackReason.NO_ROUTE);
  }
}
