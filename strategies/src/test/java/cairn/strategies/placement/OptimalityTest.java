package cairn.strategies.placement;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import cairn.forwarder.bench.TestDomain;
import cairn.strategies.placement.Problem.Objective;
import java.time.Duration;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The planners against brute force and against their bounds, on generated problems. */
class OptimalityTest {
  private static final double NOISE = 1e-7;

  static IntStream seeds() {
    return IntStream.range(0, 24);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void exactEqualsBruteForceAndTheBoundIsBelowBoth(int seed) {
    Problem problem =
        Instances.random(seed, 4, 5, 3, seed % 2 == 0 ? Routing.ON_PATH : Routing.NEAREST_REPLICA)
            .with(seed % 8 < 6 ? Objective.LATENCY : Objective.HITS);
    double least = bruteForce(problem, Placement.empty(problem.routers()), 0);
    // With nothing in hand, neither the local search nor the presolve can answer for the solver.
    for (Placement known :
        List.of(Algorithm.BEST.place(problem), Placement.empty(problem.routers()))) {
      ExactPlanner.Result result = ExactPlanner.improve(problem, known, Duration.ofMinutes(1));
      assertThat(result.status()).isEqualTo(ExactPlanner.Status.OPTIMAL);
      assertFits(problem, result.placement());
      assertThat(Outcome.of(problem, result.placement()).meanCost())
          .isCloseTo(least, within(NOISE));
    }
    assertThat(Bound.leastMeanCost(problem)).isLessThanOrEqualTo(least + NOISE);
    if (problem.objective == Objective.HITS) {
      assertThat(Bound.mostHits(problem)).isGreaterThanOrEqualTo(1 - least - NOISE);
    }
  }

  @ParameterizedTest
  @CsvSource({"1, ON_PATH", "2, NEAREST_REPLICA", "3, ON_PATH", "6, NEAREST_REPLICA"})
  void everyPlanFitsAndNoneBeatsTheBoundOrBest(int seed, Routing routing) {
    Problem problem = Instances.random(seed, 8, 60, 9, routing);
    double bound = Bound.leastMeanCost(problem);
    double mostHits = Bound.mostHits(problem);
    double best = Outcome.of(problem, Algorithm.BEST.place(problem)).meanCost();
    assertThat(best).isBetween(bound - NOISE, 1.03 * bound);
    for (Algorithm algorithm : Algorithm.values()) {
      if (algorithm.routing() == routing && !algorithm.optimises()) {
        Placement placement = algorithm.place(problem);
        assertFits(problem, placement);
        assertThat(Outcome.of(problem, placement).meanCost())
            .as("%s", algorithm)
            .isGreaterThanOrEqualTo(best - NOISE);
        assertThat(Outcome.of(problem, placement).hitRatio())
            .as("%s", algorithm)
            .isLessThanOrEqualTo(mostHits + NOISE);
      }
    }
  }

  @Test
  void theBoundHoldsUpWithManyCaches() {
    Problem problem = Instances.random(9, 60, 100, 8, Routing.NEAREST_REPLICA);
    double planned = Outcome.of(problem, Algorithm.DICC.place(problem)).meanCost();
    assertThat(Bound.leastMeanCost(problem)).isBetween(0.9 * planned, planned);
  }

  @ParameterizedTest
  @EnumSource(Algorithm.class)
  void noRoomOrNoDemandGivesAnEmptyPlan(Algorithm algorithm) {
    for (Routing routing :
        algorithm.optimises() ? List.of(Routing.values()) : List.of(algorithm.routing())) {
      for (Problem problem :
          List.of(
              Instances.of(TestDomain.line(0, 0), routing, List.of("r0 /o/a 1")),
              Instances.of(TestDomain.line(1, 1), routing, List.of("r0 /o/a 1 2")),
              Instances.of(TestDomain.line(1, 1), routing, List.of()))) {
        Placement placement = algorithm.place(problem);
        assertThat(placement).isEqualTo(Placement.empty(2));
        assertThat(Bound.leastMeanCost(problem))
            .isCloseTo(Outcome.of(problem, placement).meanCost(), within(NOISE));
      }
    }
  }

  @Test
  void aSolverOutOfTimeStillGivesThePlanInHand() {
    Problem problem = Instances.random(2, 8, 60, 9, Routing.NEAREST_REPLICA);
    Placement known = Algorithm.COOPERATIVE_ALLOCATION.place(problem);
    ExactPlanner.Result result = ExactPlanner.improve(problem, known, Duration.ofMillis(1));
    assertThat(result.status()).isEqualTo(ExactPlanner.Status.OUT_OF_TIME);
    assertThat(Outcome.of(problem, result.placement()).cost())
        .isLessThanOrEqualTo(Outcome.of(problem, known).cost());
  }

  private static void assertFits(Problem problem, Placement placement) {
    for (int router = 0; router < problem.routers(); router++) {
      assertThat(placement.at(router)).doesNotHaveDuplicates();
      assertThat(IntStream.of(placement.at(router)).map(problem.demand()::size).sum())
          .isLessThanOrEqualTo(problem.room(router));
    }
  }

  private static double bruteForce(Problem problem, Placement chosen, int router) {
    if (router == problem.routers()) {
      return Outcome.of(problem, chosen).meanCost();
    }
    double least = Double.POSITIVE_INFINITY;
    for (long set = 0; set < 1L << problem.demand().objects(); set++) {
      int[] objects = BitSet.valueOf(new long[] {set}).stream().toArray();
      if (IntStream.of(objects).map(problem.demand()::size).sum() <= problem.room(router)) {
        least = Math.min(least, bruteForce(problem, chosen.with(router, objects), router + 1));
      }
    }
    return least;
  }
}
