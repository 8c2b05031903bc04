package cairn.strategies;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import cairn.forwarder.core.link.Frame;
import cairn.forwarder.util.input.Words;
import cairn.strategies.placement.Algorithm;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** What every strategy that coordinates does on live routers, with and without faults. */
@ParameterizedClass(name = "{0}")
@EnumSource(names = {"TOP_DOWN", "ASYMP_OPT", "GREEDY", "COOPERATIVE_ALLOCATION", "DICC"})
class CoordinationTest {
  private static final int FEW_ROUNDS = 6;

  private final Algorithm algorithm;
  private final RunningDomain routers;

  CoordinationTest(Algorithm algorithm) {
    this.algorithm = algorithm;
    routers =
        new RunningDomain(RunningDomain.diamond(), Words.of(algorithm))
            .wants("a", "/o/a1", "/o/a2", "/o/a3", "/o/a4")
            .wants("b", "/o/b1", "/o/b2", "/o/b3", "/o/b4");
  }

  @Test
  void settlesOnThePlannedContentsAndStaysThere() {
    routers.play(FEW_ROUNDS).assertHoldsThePlanOf(algorithm);
    int before = routers.domain.originFetches();
    routers.play(10).assertHoldsThePlanOf(algorithm);
    assertThat(routers.domain.originFetches() - before)
        .as("only the two unplanned names are fetched")
        .isEqualTo(10 * 2 * 4);
  }

  @Test
  void followsAChangeInPopularity() {
    routers
        .play(10)
        .wants("a", "/o/c1", "/o/c2", "/o/c3", "/o/a1")
        .wants("b", "/o/d1", "/o/d2", "/o/d3", "/o/b1")
        .play(12)
        .assertHoldsThePlanOf(algorithm);
  }

  @Test
  void theMessagesOfReleaseOneAreRefusedAndCounted() {
    assumeTrue(algorithm != Algorithm.GREEDY, "with one gateway it has never sent messages");
    routers.play(FEW_ROUNDS);
    for (byte kind = 0; kind < 9; kind++) {
      assertThat(routers.isRefused("mid", "a", new byte[] {kind, 1})).isTrue();
    }
    routers.play(1).assertHoldsThePlanOf(algorithm);
  }

  @Test
  void settlesThoughControlPacketsAreLost() {
    Random random = new Random(5);
    routers.domain.setTap(
        (from, to, frame) -> frame.kind() != Frame.Kind.CONTROL || random.nextInt(10) > 0);
    routers.play(2 * FEW_ROUNDS).assertHoldsThePlanOf(algorithm);
  }

  @Test
  void cachesOnWhileTheParentAndCoordinatorIsSilent() {
    routers.play(FEW_ROUNDS).setMuted("mid", true);
    routers.play(FEW_ROUNDS);
    routers.assertHolds("a", "/o/a1");
    routers.assertHolds("b", "/o/b1");
    routers.setMuted("mid", false);
    routers.play(3 * FEW_ROUNDS).assertHoldsThePlanOf(algorithm);
  }

  @Test
  void recoversFromTheDeathAndReturnOfTheParentAndCoordinator() {
    routers.play(FEW_ROUNDS).domain.kill("mid");
    routers.domain.advance(RunningDomain.PERIOD);
    routers.play(FEW_ROUNDS);
    assertThat(
            Stream.of("a", "b", "gate").flatMap(router -> routers.marks(router).keySet().stream()))
        .containsExactlyInAnyOrder("/o/a1", "/o/a2", "/o/b1", "/o/b2");
    routers.domain.start("mid");
    routers.domain.advance(RunningDomain.PERIOD);
    routers.play(3 * FEW_ROUNDS).assertHoldsThePlanOf(algorithm);
  }
}
