package cairn.tools.apps.endpoints;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CongestionWindowTest {
  private final CongestionWindow window = new CongestionWindow(100);

  @Test
  void lossesOfOneRoundHalveItOnceAndItThenGrowsByOneARound() {
    IntStream.range(0, 30).forEach(answer -> window.grow());
    assertThat(window.size()).isEqualTo(32);
    window.shrink(5, 10, false);
    window.shrink(6, 11, false);
    assertThat(window.size()).isEqualTo(16);
    IntStream.range(0, 17).forEach(answer -> window.grow());
    assertThat(window.size()).isEqualTo(17);
  }

  @Test
  void timeoutFollowsTheRoundTripAndBacksOffToALimit() {
    IntStream.range(0, 50).forEach(answer -> window.measure(100_000_000));
    assertThat(window.timeoutNanos()).isEqualTo(300_000_000);
    window.shrink(0, 0, true);
    assertThat(window.timeoutNanos()).isEqualTo(600_000_000);
    IntStream.range(1, 10).forEach(time -> window.shrink(time, time, true));
    assertThat(window.timeoutNanos()).isEqualTo(4_000_000_000L);
  }
}
