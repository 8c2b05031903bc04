package cairn.strategies.placement;

import com.google.common.primitives.Ints;
import java.util.Comparator;
import java.util.List;

/**
 * The algorithm {@code best}, Cairn's strongest offline planner. It runs a local search from many
 * starting placements and keeps the cheapest result. The starts are {@link MarginalGain}'s
 * placement, those of the published algorithms, and what the caches choose as the {@link Prices}
 * settle.
 */
public final class BestPlanner {
  /**
   * The work allowed, counted in evaluations of one request at one cache. It takes a few seconds.
   */
  private static final double EFFORT = 2 * Bound.EFFORT;

  /** The most starts that are taken from the later half of the price steps. */
  private static final int MAX_PRICED_STARTS = 16;

  private static final int STEPS_PER_START = 40;

  private final Problem problem;
  private Placement best;
  private double bestCost = Double.POSITIVE_INFINITY;

  private BestPlanner(Problem problem) {
    this.problem = problem;
    best = Placement.empty(problem.routers());
  }

  public static Placement place(Problem whole) {
    return Shortlist.plan(whole, problem -> new BestPlanner(problem).run());
  }

  private Placement run() {
    int steps = Prices.stepsWithin(problem, EFFORT);
    // A local search costs as much as many price steps, so a large problem gets fewer starts.
    int starts = Ints.constrainToRange(steps / STEPS_PER_START, 1, MAX_PRICED_STARTS);
    List<Placement> own =
        problem.routing == Routing.ON_PATH
            ? List.of(
                MarginalGain.place(problem),
                TreeRule.ASYMP_OPT.place(problem),
                TreeRule.TOP_DOWN.place(problem),
                GreedyCaching.place(problem))
            : List.of(
                MarginalGain.place(problem),
                CooperativeAllocation.place(problem),
                Dicc.place(problem));
    own.stream()
        .sorted(Comparator.comparingDouble(start -> Outcome.of(problem, start).cost()))
        .limit(starts)
        .forEach(this::searchFrom);
    Prices prices = new Prices(problem);
    for (int step = 0; step < steps; step++) {
      Placement taken = prices.choices();
      int left = steps - 1 - step;
      if (left < steps / 2 && left % (steps / 2 / starts + 1) == 0) {
        searchFrom(taken);
      }
      prices.step(taken, step, steps);
    }
    return best;
  }

  private void searchFrom(Placement start) {
    Placement placement = Switching.free(problem.routers()).improve(problem, start);
    double cost = Outcome.of(problem, placement).cost();
    if (cost < bestCost) {
      bestCost = cost;
      best = placement;
    }
  }
}
