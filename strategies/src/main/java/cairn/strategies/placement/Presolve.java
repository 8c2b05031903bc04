package cairn.strategies.placement;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Fixes most variables of the integer program before {@link ExactPlanner}'s solver sees it. A copy
 * is ruled in or out if the dual shows that the opposite choice would cost more than a known
 * placement.
 */
final class Presolve {
  /** Two costs count as equal if they differ by at most this share of the cost without caches. */
  private static final double TOLERANCE = 1e-9;

  /** The copies that every optimal placement has. */
  final Placement certain;

  /** The copies that the solver must decide. */
  final Placement open;

  /** Whether the known placement already meets the bound, and so is optimal. */
  final boolean isProven;

  Presolve(Problem problem, Placement known) {
    Bound bound = new Bound(problem, 3 * Bound.EFFORT);
    double tolerance = TOLERANCE * problem.costWithoutCaches();
    Outcome outcome = Outcome.of(problem, known);
    double gap = outcome.cost() - bound.cost();
    isProven =
        gap <= tolerance
            || (problem.objective == Problem.Objective.HITS
                && outcome.hitRatio() >= Bound.mostHitsByRoom(problem) - TOLERANCE);
    Placement ruledIn = Placement.empty(problem.routers());
    Placement undecided = ruledIn;
    for (int cache : problem.caches()) {
      double[] surplus = bound.bidsAt(cache);
      double margin = Knapsack.margin(surplus, problem.demand.sizes(), problem.room(cache));
      Arrays.setAll(surplus, object -> surplus[object] - margin * problem.demand.size(object));
      int[] fitting =
          IntStream.range(0, surplus.length)
              .filter(object -> problem.demand.size(object) <= problem.room(cache))
              .toArray();
      double slack = gap + tolerance;
      ruledIn =
          ruledIn.with(cache, IntStream.of(fitting).filter(k -> surplus[k] > slack).toArray());
      undecided =
          undecided.with(
              cache, IntStream.of(fitting).filter(k -> Math.abs(surplus[k]) <= slack).toArray());
    }
    certain = ruledIn;
    open = undecided;
  }
}
