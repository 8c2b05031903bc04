package cairn.strategies.placement;

import java.util.Arrays;

/** Limits that no fixed placement passes, from the Lagrangian dual. */
public final class Bound {
  /** The work, in visits of one request to one cache, that takes about a second. */
  static final double EFFORT = 2e8;

  private Bound() {}

  /** A mean cost that no placement is below. */
  public static double leastMeanCost(Problem problem) {
    return leastMeanCost(problem, EFFORT);
  }

  /** A hit ratio that no placement is above. */
  public static double mostHits(Problem problem) {
    double[] totals = problem.demand.totals();
    double requests = Arrays.stream(totals).sum();
    double pooled = Knapsack.limit(totals, problem.demand.sizes(), problem.totalRoom());
    double ratio = requests == 0 ? 0 : Math.min(1, pooled / requests);
    return problem.routing == Routing.NEAREST_REPLICA
        ? ratio
        : Math.min(ratio, 1 - leastMeanCost(problem.with(Problem.Objective.HITS), EFFORT / 2));
  }

  private static double leastMeanCost(Problem problem, double effort) {
    double requests = Arrays.stream(problem.demand.totals()).sum();
    return requests == 0 ? 0 : Math.max(0, settledPrices(problem, effort).bound()) / requests;
  }

  /** Prices near the dual's optimum. Only the shortlist's are searched for. */
  static Prices settledPrices(Problem whole, double effort) {
    int[] listed = Shortlist.of(whole);
    Problem problem = whole.only(listed);
    Prices prices = Prices.guessed(problem);
    int steps = Prices.stepsWithin(problem, effort);
    for (int step = 0; step < steps; step++) {
      prices.step(prices.takings(), step, steps);
    }
    return prices.widened(whole, listed);
  }
}
