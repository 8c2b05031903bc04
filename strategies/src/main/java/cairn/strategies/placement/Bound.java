package cairn.strategies.placement;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Bounds on the cost and hit ratio that any fixed placement can reach, from the Lagrangian dual
 * that {@link Prices} solves.
 */
public final class Bound {
  /** About half a second of work, counted in evaluations of one request at one cache. */
  static final double EFFORT = 8e8;

  private static final int MAX_PAIRS_FOR_HITS = 1_000_000;

  private final Problem whole;
  private final int[] listed;
  private final Problem shortlist;
  private final Prices prices;

  /**
   * Searches for the prices of the shortlisted objects. The price of any other request is its cost
   * on a miss.
   */
  Bound(Problem whole, double effort) {
    this.whole = whole;
    listed = Shortlist.of(whole);
    shortlist = whole.only(listed);
    prices = new Prices(shortlist);
    int steps = Prices.stepsWithin(shortlist, effort);
    for (int step = 0; step < steps; step++) {
      prices.step(prices.choices(), step, steps);
    }
  }

  /** A lower bound on the mean cost of any placement. */
  public static double leastMeanCost(Problem problem) {
    return leastMeanCost(problem, EFFORT);
  }

  /**
   * An upper bound on the hit ratio of any placement. A large problem gets only the simple bound of
   * {@link #mostHitsByRoom}, which needs no second dual.
   */
  public static double mostHits(Problem problem) {
    double ratio = mostHitsByRoom(problem);
    long pairs = problem.demand.rows().stream().mapToLong(row -> row.objects().length).sum();
    return problem.routing == Routing.NEAREST_REPLICA || pairs > MAX_PAIRS_FOR_HITS
        ? ratio
        : Math.min(ratio, 1 - leastMeanCost(problem.with(Problem.Objective.HITS), EFFORT / 2));
  }

  /**
   * The lower of two hit ratios: that of one store with all the room, and that of each router
   * having all the caches that it can reach to itself.
   */
  static double mostHitsByRoom(Problem problem) {
    Demand demand = problem.demand;
    double[] totals = demand.totals();
    double requests = Arrays.stream(totals).sum();
    double apart = 0;
    for (List<Demand.Row> alike : demand.identicalRows()) {
      Demand.Row first = alike.get(0);
      int[] sizes = IntStream.of(first.objects()).map(demand::size).toArray();
      Map<Long, Double> hitsByRoom = new HashMap<>();
      for (Demand.Row row : alike) {
        long room =
            Stream.of(problem.reachFrom(row.router()))
                .flatMapToInt(reach -> IntStream.of(reach.routers))
                .distinct()
                .mapToLong(problem::room)
                .sum();
        apart +=
            hitsByRoom.computeIfAbsent(room, absent -> Knapsack.limit(first.rates(), sizes, room));
      }
    }
    double pooled = Knapsack.limit(totals, demand.sizes(), problem.totalRoom());
    return requests == 0 ? 0 : Math.min(1, Math.min(pooled, apart) / requests);
  }

  private static double leastMeanCost(Problem problem, double effort) {
    double requests = Arrays.stream(problem.demand.totals()).sum();
    return requests == 0 ? 0 : Math.max(0, new Bound(problem, effort).cost()) / requests;
  }

  /**
   * The value of the dual: what all requests pay, less the best bids that each cache can take. At
   * any prices, no placement costs less.
   */
  double cost() {
    double cost = prices.offered() + whole.costWithoutCaches() - shortlist.costWithoutCaches();
    for (int cache : whole.caches()) {
      cost -= Knapsack.limit(bidsAt(cache), whole.demand.sizes(), whole.room(cache));
    }
    return cost;
  }

  /** The bids for each object at one cache. */
  double[] bidsAt(int cache) {
    double[] bids = Bids.alone(whole, cache);
    double[] priced = prices.bidsAt(cache);
    for (int object = 0; object < listed.length; object++) {
      bids[listed[object]] = priced[object];
    }
    return bids;
  }
}
