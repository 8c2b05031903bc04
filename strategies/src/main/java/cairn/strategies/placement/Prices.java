package cairn.strategies.placement;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Solves the Lagrangian dual of the placement problem by subgradient steps. The relaxed constraint
 * is that each request is answered exactly once. Its multiplier is kept as a <i>price</i>: the most
 * that one router will pay for a request for one object. The request bids the difference at every
 * cache that costs less than that. Each cache then only has to solve a knapsack problem over its
 * {@link Bids}.
 */
final class Prices {

  /**
   * How fast prices move.
   *
   * @param firstShare the fraction by which a price changes in the first step
   * @param lastShares the fraction in the last step, times the number of steps
   * @param momentum how much of its direction a price keeps, which damps oscillation when caches
   *     all react alike
   */
  private record StepSizes(double firstShare, double lastShares, double momentum) {
    /**
     * Steps are smaller when a request can choose among many caches, because they all react to a
     * change together.
     */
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

  /**
   * The largest fraction that a price can lose in one step, as when every cache takes the same
   * object.
   */
  private static final double MAX_FALL = 0.3;

  /**
   * A step is proportional to the price plus this share of a miss, so that a price of zero can rise
   * again.
   */
  private static final double FLOOR = 0.002;

  private static final int MAX_STEPS = 2000;

  private final Problem problem;
  private final List<Demand.Row> rows;
  private final double[][] prices;
  private final float[][] directions;

  /**
   * Starts the prices near where they will settle. Under on-path routing, that is near the cost of
   * a miss.
   */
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

  /** The placement in which every cache takes its best bids. */
  Placement choices() {
    return Placement.of(
        problem.routers(),
        router ->
            problem.room(router) == 0
                ? new int[0]
                : Knapsack.fill(bidsAt(router), problem.demand.sizes(), problem.room(router)));
  }

  /** The bids for each object at one cache. */
  double[] bidsAt(int cache) {
    return Bids.at(problem, cache, row -> prices[row]);
  }

  /**
   * Takes one subgradient step. A price rises if no holder of its object is within it, and falls if
   * several are. The change is a fraction of the price, which shrinks from the first step to the
   * last.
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

  /** The total that all requests would pay at these prices. */
  double offered() {
    double sum = 0;
    for (int row = 0; row < prices.length; row++) {
      for (int entry = 0; entry < prices[row].length; entry++) {
        sum += rows.get(row).rates()[entry] * prices[row][entry];
      }
    }
    return sum;
  }

  /** The number of steps that fit in so many evaluations of one request at one cache. */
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
