package cairn.strategies.placement;

/**
 * The strongest planner: local search from many starts. They are the marginal-gain placement, the
 * papers' own, and what the caches take as the dual's prices settle.
 */
public final class BestPlanner {
  /** Visits of one request to one cache: a few seconds' work. */
  private static final double EFFORT = 3 * Bound.EFFORT;

  private static final int MAX_SWEEPS = 10;

  /** The starts taken from the later half of the prices' steps. */
  private static final int PRICED_STARTS = 10;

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
    searchFrom(MarginalGain.place(problem));
    if (problem.routing == Routing.ON_PATH) {
      searchFrom(TreeRule.ASYMP_OPT.place(problem));
      searchFrom(TreeRule.TOP_DOWN.place(problem));
      searchFrom(GreedyCaching.place(problem));
    } else {
      searchFrom(CooperativeAllocation.place(problem));
      searchFrom(Dicc.place(problem));
    }
    Prices prices = new Prices(problem);
    int steps = Prices.stepsWithin(problem, EFFORT);
    for (int step = 0; step < steps; step++) {
      Placement taken = prices.takings();
      if (step >= steps / 2 && (steps - 1 - step) % Math.max(2, steps / 2 / PRICED_STARTS) == 0) {
        searchFrom(taken);
      }
      prices.step(taken, step, steps);
    }
    return best;
  }

  /** Lets each cache in turn choose its best contents, until none gains. */
  private void searchFrom(Placement start) {
    Switching free = Switching.free(problem.routers());
    Placement placement = start;
    for (int sweep = 0; sweep < MAX_SWEEPS; sweep++) {
      Placement before = placement;
      for (int cache : problem.caches()) {
        placement = placement.with(cache, free.repick(problem, placement, cache));
      }
      if (placement.equals(before)) {
        break;
      }
    }
    double cost = Outcome.of(problem, placement).cost();
    if (cost < bestCost) {
      bestCost = cost;
      best = placement;
    }
  }
}
