package cairn.strategies.coordination;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Name;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ControlBudgetTest {
  private static final int BYTES_A_REQUEST = 1000;
  private static final long COST = 20_000;

  /** The length that rounds of a fixed cost settle on. */
  private static long settledMillis(int leastRequests, double requestsASecond, int links) {
    RoundLength length =
        new RoundLength(Duration.ofMillis(50), Duration.ofSeconds(20), leastRequests, 0.04);
    ControlBudget budget = new ControlBudget(length, links);
    Network.Origin origin = new Network.Origin(Name.ROOT, 0, Duration.ZERO);
    for (int round = 0; round < 200; round++) {
      double seconds = budget.periodMillis() / 1e3;
      long count = Math.round(seconds * requestsASecond);
      long bytes = Math.round(seconds * requestsASecond * BYTES_A_REQUEST);
      List<Report.Requests> requests = List.of(new Report.Requests(1, origin, 1, count));
      budget.endRound(seconds, COST, List.of(new Report(0, 0, bytes, requests, new byte[0])));
      budget.startRound(0);
    }
    return budget.periodMillis();
  }

  @ParameterizedTest
  @CsvSource({"0, 100, 5000", "0, 2000, 250", "0, 100000, 50", "0, 0, 20000", "4000, 2000, 2000"})
  void aRoundLastsUntilItIsPaidForAndHasItsRequests(int leastRequests, double rate, long millis) {
    assertThat(settledMillis(leastRequests, rate, 0)).isEqualTo(millis);
  }

  @ParameterizedTest
  @CsvSource({"125, 10000", "10000, 15000"})
  void hellosComeOutOfTheShareButLeaveAThirdOfIt(int links, long millis) {
    assertThat(settledMillis(0, 100, links)).isCloseTo(millis, withinPercentage(1));
  }
}
