package cairn.strategies.placement;

/**
 * The cost of changing from the current placement to another, in which each new copy is fetched
 * from its origin once. It also improves placements by local search with that cost counted.
 *
 * @param held the current placement
 * @param horizon the time over which the cost is spread, in the unit of the demand's rates
 */
public record Switching(Placement held, double horizon) {
  private static final int MAX_SWEEPS = 10;

  /** Switching that costs nothing, for a plan that starts from empty caches and lasts for ever. */
  public static Switching free(int routers) {
    return new Switching(Placement.empty(routers), Double.POSITIVE_INFINITY);
  }

  /** The cost of the requests under a placement, plus the cost of switching to it. */
  public double totalCost(Problem problem, Placement next) {
    double cost = Outcome.of(problem, next).cost();
    for (int cache : problem.caches()) {
      for (int object : next.at(cache)) {
        cost += held.holds(cache, object) ? 0 : fetchCost(problem, cache, object);
      }
    }
    return cost;
  }

  /** Lets each cache in turn choose its best contents given the others', until nothing changes. */
  public Placement improve(Problem problem, Placement start) {
    Placement placement = start;
    for (int sweep = 0; sweep < MAX_SWEEPS; sweep++) {
      Placement before = placement;
      for (int cache : problem.caches()) {
        placement = placement.with(cache, bestContents(problem, placement, cache));
      }
      if (placement.equals(before)) {
        break;
      }
    }
    return placement;
  }

  /**
   * Adds to the value of each copy that a cache already holds the cost of the fetch that it saves.
   */
  void creditHeld(Problem problem, int cache, double[] values) {
    for (int object : held.at(cache)) {
      values[object] += fetchCost(problem, cache, object);
    }
  }

  /**
   * A cache's best contents, given all the others'. A new copy must repay the cost of its fetch.
   */
  private int[] bestContents(Problem problem, Placement placement, int cache) {
    double[] values = Bids.givenOthers(problem, placement, cache);
    for (int object = 0; Double.isFinite(horizon) && object < values.length; object++) {
      values[object] -= held.holds(cache, object) ? 0 : fetchCost(problem, cache, object);
    }
    int[] chosen = Knapsack.fill(values, problem.demand.sizes(), problem.room(cache));
    return better(chosen, placement.at(cache), values);
  }

  private static int[] better(int[] chosen, int[] present, double[] values) {
    return Knapsack.valueOf(chosen, values) > Knapsack.valueOf(present, values) ? chosen : present;
  }

  private double fetchCost(Problem problem, int cache, int object) {
    double miss = problem.reachFrom(cache)[problem.originOf(object)].miss;
    return Double.isInfinite(horizon) ? 0 : problem.demand.size(object) * miss / horizon;
  }
}
