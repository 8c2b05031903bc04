package cairn.strategies.placement;

import java.util.List;

/** Sums what the requests for each object would save if one cache held it. */
final class Bids {
  /** What a request would cost otherwise. */
  @FunctionalInterface
  interface Alternative {
    double cost(int row, int entry, Reach reach);
  }

  private Bids() {}

  static double[] at(Problem problem, int cache, Alternative alternative) {
    double[] bids = new double[problem.demand.objects()];
    List<Demand.Row> rows = problem.demand.rows();
    double[] costs = new double[problem.origins().size()];
    for (int row = 0; row < rows.size(); row++) {
      Reach[] reaches = problem.reachFrom(rows.get(row).router());
      boolean reachable = false;
      for (int origin = 0; origin < costs.length; origin++) {
        costs[origin] = reaches[origin].costOf(cache);
        reachable |= costs[origin] != Reach.NEVER;
      }
      int[] objects = rows.get(row).objects();
      double[] rates = rows.get(row).rates();
      for (int entry = 0; reachable && entry < objects.length; entry++) {
        int origin = problem.originOf(objects[entry]);
        double saved = alternative.cost(row, entry, reaches[origin]) - costs[origin];
        if (saved > 0) {
          bids[objects[entry]] += rates[entry] * saved;
        }
      }
    }
    return bids;
  }

  /** What each object is worth at a cache, given what all the others hold. */
  static double[] givenOthers(Problem problem, Placement placement, int cache) {
    int[][] holders = placement.holders(problem.demand.objects());
    List<Demand.Row> rows = problem.demand.rows();
    return at(
        problem,
        cache,
        (row, entry, reach) ->
            Math.min(reach.miss, reach.nearest(holders[rows.get(row).objects()[entry]], cache)));
  }
}
