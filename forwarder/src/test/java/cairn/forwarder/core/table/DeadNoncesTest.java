package cairn.forwarder.core.table;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.bench.OneRouter;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.accounting.Limit;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DeadNoncesTest extends OneRouter {
  private static final Name NAME = Name.of("/a");

  private final DeadNonces dead =
      new DeadNonces(network.clock(), router.counters(), router.limits());

  @ParameterizedTest
  @CsvSource({"0, 11999", "5999, 6000", "60000, 11999"})
  void aNonceIsRememberedForSixToTwelveSeconds(long addedAt, long lasts) {
    passMillis(addedAt);
    dead.add(NAME, 1);
    passMillis(lasts);
    assertThat(dead.contains(NAME, 1)).isTrue();
    assertThat(dead.contains(NAME, 2)).isFalse();
    assertThat(dead.contains(Name.of("/b"), 1)).isFalse();
    passMillis(1);
    assertThat(dead.contains(NAME, 1)).isFalse();
  }

  @Test
  void overItsLimitItForgetsTheOlderHalf() {
    router.limits().set(Map.of(Limit.DEAD_NONCES, 200L));
    IntStream.range(0, 250).forEach(nonce -> dead.add(NAME, nonce));
    assertThat(IntStream.range(0, 300).filter(nonce -> dead.contains(NAME, nonce)))
        .isEqualTo(IntStream.range(100, 250).boxed().toList());
    assertThat(count(Counter.DEAD_NONCES_FULL)).isEqualTo(100);
  }
}
