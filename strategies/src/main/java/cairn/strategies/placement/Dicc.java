package cairn.strategies.placement;

/**
 * Distributed in-network cooperative caching (Hu and Gong 2012), as a series of steps. In the first
 * ones every router solves its own knapsack at the current prices, and the prices follow what they
 * all chose. From the best of the last placements, routers then choose again one by one, given the
 * others. This class keeps the series; a {@link Participant} is a router's part.
 */
public final class Dicc {
  public static final int DEFAULT_ITERATIONS = 40;
  private static final int SWEEPS = 3;

  /** Only the last iterates compete: an earlier one may cost less and yet lead to a worse end. */
  private static final int CANDIDATES = 10;

  /** One router's calculations. The planner lets one instance stand for all. */
  public static final class Participant {
    private final Problem problem;
    private final Switching switching;
    private final int iterations;
    private final Prices prices;
    private int lastStep;

    public Participant(Problem problem, Switching switching, int iterations) {
      this.problem = problem;
      this.switching = switching;
      this.iterations = iterations;
      prices = new Prices(problem);
    }

    /** What the router holds after that step, given the placement before it. */
    public int[] choose(int router, int step, Placement placement) {
      if (step >= iterations) {
        return switching.repick(problem, placement, router);
      }
      if (step > lastStep) {
        prices.step(placement, step - 1, iterations);
        lastStep = step;
      }
      return switching.choose(problem, router, prices.bidsAt(router));
    }
  }

  private final Problem problem;
  private final Switching switching;
  private final int iterations;
  private final int[] caches;
  private Placement placement;
  private Placement best;
  private double bestCost = Double.POSITIVE_INFINITY;
  private int step;
  private int unchangedTurns;

  /** With no iterations, the routers only choose again in turn, from what they hold. */
  public Dicc(Problem problem, Switching switching, int iterations) {
    this.problem = problem;
    this.switching = switching;
    this.iterations = iterations;
    caches = problem.caches();
    placement = switching.held();
    best = placement;
  }

  /** Runs every router's part here. */
  public static Placement place(Problem whole) {
    return Shortlist.plan(
        whole,
        problem -> {
          Switching free = Switching.free(problem.routers());
          Dicc series = new Dicc(problem, free, DEFAULT_ITERATIONS);
          Participant routers = new Participant(problem, free, DEFAULT_ITERATIONS);
          while (!series.isDone()) {
            Placement next = series.placement();
            for (int router : series.choosers()) {
              next = next.with(router, routers.choose(router, series.step(), series.placement()));
            }
            series.advance(next);
          }
          return series.placement();
        });
  }

  public boolean isDone() {
    return unchangedTurns >= caches.length || step >= iterations + SWEEPS * caches.length;
  }

  public int step() {
    return step;
  }

  /** The routers that choose in this step. */
  public int[] choosers() {
    return step < iterations
        ? caches.clone()
        : new int[] {caches[(step - iterations) % caches.length]};
  }

  /** The placement that this step starts from, and at the end the result. */
  public Placement placement() {
    return placement;
  }

  /** Ends the step with the placement as its choosers left it. */
  public void advance(Placement chosen) {
    if (step >= iterations) {
      unchangedTurns = chosen.equals(placement) ? unchangedTurns + 1 : 0;
    } else if (step >= iterations - CANDIDATES) {
      double cost = switching.totalCost(problem, chosen);
      if (cost < bestCost) {
        bestCost = cost;
        best = chosen;
      }
    }
    placement = ++step == iterations ? best : chosen;
  }
}
