package cairn.strategies.placement;

/**
 * What it costs to leave the placement that routers hold now: each new copy is fetched from its
 * origin once. The cost is spread over so many units of the demand's time.
 */
public record Switching(Placement held, double horizon) {
  /** For a plan that starts from nothing and lasts for ever. */
  public static Switching free(int routers) {
    return new Switching(Placement.empty(routers), Double.POSITIVE_INFINITY);
  }

  /** The cost of the requests under a placement, and of getting there. */
  public double totalCost(Problem problem, Placement next) {
    double cost = Outcome.of(problem, next).cost();
    for (int cache : problem.caches()) {
      for (int object : next.at(cache)) {
        cost += held.holds(cache, object) ? 0 : fetchCost(problem, cache, object);
      }
    }
    return cost;
  }

  /** A cache's best contents for these values, counting the fetches that its copies spare. */
  int[] choose(Problem problem, int cache, double[] values) {
    for (int object : held.at(cache)) {
      values[object] += fetchCost(problem, cache, object);
    }
    return Knapsack.fill(values, problem.demand.sizes(), problem.room(cache));
  }

  /** A cache's best contents given all the others', which are its present ones unless it gains. */
  int[] repick(Problem problem, Placement placement, int cache) {
    double[] values = Bids.givenOthers(problem, placement, cache);
    int[] chosen = choose(problem, cache, values);
    int[] present = placement.at(cache);
    return Knapsack.valueOf(chosen, values) > Knapsack.valueOf(present, values) ? chosen : present;
  }

  private double fetchCost(Problem problem, int cache, int object) {
    double miss = problem.reachFrom(cache)[problem.originOf(object)].miss;
    return Double.isInfinite(horizon) ? 0 : problem.demand.size(object) * miss / horizon;
  }
}
