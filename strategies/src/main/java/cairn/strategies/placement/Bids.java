package cairn.strategies.placement;

import com.google.common.primitives.Doubles;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;

/**
 * Computes a cache's <i>bid</i> for each object: the total that the requests for it would save if
 * this cache held it.
 */
final class Bids {
  private Bids() {}

  /**
   * The bids at one cache.
   *
   * @param alternatives gives, for the index of a row of the demand, what each of the row's
   *     requests would cost without this cache
   */
  static double[] at(Problem problem, int cache, IntFunction<double[]> alternatives) {
    double[] bids = new double[problem.demand.objects()];
    List<Demand.Row> rows = problem.demand.rows();
    double[] costs = new double[problem.originCount()];
    for (int row = 0; row < rows.size(); row++) {
      ReachableCaches[] reaches = problem.reachFrom(rows.get(row).router());
      Arrays.setAll(costs, origin -> reaches[origin].costOf(cache));
      double least = Doubles.min(costs.length == 0 ? new double[] {ReachableCaches.NEVER} : costs);
      if (least == ReachableCaches.NEVER) {
        continue;
      }
      if (least == Doubles.max(costs)) {
        add(bids, rows.get(row), alternatives.apply(row), least);
      } else {
        add(bids, rows.get(row), alternatives.apply(row), costs, problem);
      }
    }
    return bids;
  }

  /** The bids at one cache, given what all the other caches hold. */
  static double[] givenOthers(Problem problem, Placement placement, int cache) {
    int[][] holders = placement.with(cache, new int[0]).holders(problem.demand.objects());
    double[] costs = new double[problem.demand.objects()];
    return at(
        problem,
        cache,
        number -> {
          Demand.Row row = problem.demand.rows().get(number);
          ReachableCaches[] reaches = problem.reachFrom(row.router());
          int[] objects = row.objects();
          for (int entry = 0; entry < objects.length; entry++) {
            costs[entry] =
                reaches[problem.originOf(objects[entry])].costWith(holders[objects[entry]]);
          }
          return costs;
        });
  }

  /**
   * The bids at one cache if no other cache holds anything. Routers with identical demand are
   * handled in one pass.
   */
  static double[] alone(Problem problem, int cache) {
    double[] bids = new double[problem.demand.objects()];
    for (List<Demand.Row> alike : problem.demand.identicalRows()) {
      double[] savings = new double[problem.originCount()];
      for (Demand.Row row : alike) {
        ReachableCaches[] reaches = problem.reachFrom(row.router());
        Arrays.setAll(
            savings, i -> savings[i] + Math.max(0, reaches[i].miss - reaches[i].costOf(cache)));
      }
      problem.addByOrigin(bids, alike.get(0), savings);
    }
    return bids;
  }

  /**
   * Planning spends most of its time here, so the loops have no branch and the first can be
   * vectorised.
   */
  private static void add(double[] bids, Demand.Row row, double[] otherwise, double cost) {
    int[] objects = row.objects();
    double[] rates = row.rates();
    if (objects.length == bids.length) {
      for (int object = 0; object < bids.length; object++) {
        bids[object] += rates[object] * positivePart(otherwise[object] - cost);
      }
    } else {
      for (int entry = 0; entry < objects.length; entry++) {
        bids[objects[entry]] += rates[entry] * positivePart(otherwise[entry] - cost);
      }
    }
  }

  private static void add(
      double[] bids, Demand.Row row, double[] otherwise, double[] costs, Problem problem) {
    int[] objects = row.objects();
    double[] rates = row.rates();
    for (int entry = 0; entry < objects.length; entry++) {
      double cost = costs[problem.originOf(objects[entry])];
      if (cost != ReachableCaches.NEVER) {
        bids[objects[entry]] += rates[entry] * positivePart(otherwise[entry] - cost);
      }
    }
  }

  private static double positivePart(double value) {
    return (value + Math.abs(value)) * 0.5;
  }
}
