package cairn.strategies.placement;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The Lagrangian multipliers of the rule that a request is answered once. Each is held as the most
 * that one router will pay for a request for one object: it bids, to every cache that costs less,
 * the difference. A cache then has only a knapsack of bids to solve.
 */
final class Prices {

  /**
   * How prices move.
   *
   * @param firstShare of itself that a price moves by in the first step
   * @param lastShares the share in the last step, times the number of steps
   * @param momentum how much of its direction a price keeps, which damps caches that move in step
   */
  private record StepSizes(double firstShare, double lastShares, double momentum) {
    /** The more caches a request can choose from, the harder they react to a change together. */
    static StepSizes of(Problem problem) {
      return problem.routing == Routing.ON_PATH
          ? new StepSizes(0.25, 0.1, 0.6)
          : new StepSizes(Math.min(0.05, 2.5 / Math.max(1, problem.caches().length)), 0.03, 0.9);
    }

    double shareAt(int step, int steps) {
      return firstShare
          * Math.pow(Math.min(1, lastShares / steps / firstShare), (double) step / steps);
    }
  }

  /** The most of itself that a price loses in a step, as when every cache takes the same object. */
  private static final double MAX_FALL = 0.3;

  /** A step is a share of the price plus this much of a miss, so that zero is no trap. */
  private static final double FLOOR = 0.002;

  private static final int MAX_STEPS = 2000;

  private final Problem problem;
  private final List<Demand.Row> rows;
  private final double[][] prices;
  private final float[][] directions;

  /** Starts near where prices settle, which on a path, with its few caches, is near a miss. */
  Prices(Problem problem) {
    this.problem = problem;
    rows = problem.demand.rows();
    prices = new double[rows.size()][];
    directions = new float[rows.size()][];
    OpeningPrices opening = problem.routing == Routing.ON_PATH ? null : new OpeningPrices(problem);
    for (int row = 0; row < prices.length; row++) {
      ReachableCaches[] reaches = problem.reachFrom(rows.get(row).router());
      int[] objects = rows.get(row).objects();
      double[] rates = rows.get(row).rates();
      prices[row] = new double[objects.length];
      directions[row] = new float[objects.length];
      Arrays.setAll(
          prices[row],
          entry -> {
            ReachableCaches reach = reaches[problem.originOf(objects[entry])];
            return opening == null ? reach.miss : opening.of(objects[entry], rates[entry], reach);
          });
    }
  }

  /** The placement in which every cache takes the best bids. */
  Placement takings() {
    return Placement.of(
        problem.routers(),
        router ->
            problem.room(router) == 0
                ? new int[0]
                : Knapsack.fill(bidsAt(router), problem.demand.sizes(), problem.room(router)));
  }

  /** What one cache is bid for each object. */
  double[] bidsAt(int cache) {
    return Bids.at(problem, cache, row -> prices[row]);
  }

  /**
   * A subgradient step: a price rises if no holder takes its bid and falls if several do, by a
   * share of itself, which is the gain at stake. The share shrinks from the first step to the last.
   */
  void step(Placement placement, int step, int steps) {
    StepSizes stepSizes = StepSizes.of(problem);
    double share = stepSizes.shareAt(step, steps);
    int mostFall = -(int) Math.round(MAX_FALL / share);
    int[][] holders = placement.holders(problem.demand.objects());
    for (int row = 0; row < prices.length; row++) {
      ReachableCaches[] reaches = problem.reachFrom(rows.get(row).router());
      int[] objects = rows.get(row).objects();
      for (int entry = 0; entry < objects.length; entry++) {
        ReachableCaches reach = reaches[problem.originOf(objects[entry])];
        double price = prices[row][entry];
        int pull = Math.max(mostFall, 1 - reach.cheaperThan(price, holders[objects[entry]]));
        directions[row][entry] =
            (float) (stepSizes.momentum * directions[row][entry] + (1 - stepSizes.momentum) * pull);
        double moved = price + share * directions[row][entry] * (price + FLOOR * reach.miss);
        prices[row][entry] = moved > reach.miss ? reach.miss : moved < 0 ? 0 : moved;
      }
    }
  }

  /** What all requests would pay at these prices. */
  double offered() {
    double sum = 0;
    for (int row = 0; row < prices.length; row++) {
      for (int entry = 0; entry < prices[row].length; entry++) {
        sum += rows.get(row).rates()[entry] * prices[row][entry];
      }
    }
    return sum;
  }

  /** How many steps fit in so many visits of one request to one cache. */
  static int stepsWithin(Problem problem, double visits) {
    double each = 1;
    for (Demand.Row row : problem.demand.rows()) {
      int caches =
          Stream.of(problem.reachFrom(row.router()))
              .flatMapToInt(reach -> IntStream.of(reach.routers))
              .distinct()
              .toArray()
              .length;
      each += (double) row.objects().length * (caches + 20);
    }
    each += 10.0 * problem.caches().length * problem.demand.objects();
    int least = problem.routing == Routing.ON_PATH ? 20 : 60;
    return (int) Math.max(least, Math.min(MAX_STEPS, visits / each));
  }
}
