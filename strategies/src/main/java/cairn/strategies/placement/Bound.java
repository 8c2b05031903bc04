package cairn.strategies.placement;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Limits that no fixed placement passes, from the Lagrangian dual. */
public final class Bound {
  /** The work, in visits of one request to one cache, that takes about half a second. */
  static final double EFFORT = 8e8;

  private static final int MOST_PAIRS_FOR_HITS = 1_000_000;

  private final Problem whole;
  private final int[] listed;
  private final Problem shortlist;
  private final Prices prices;

  /** Searches for the prices of the shortlist's objects. Requests for the others offer a miss. */
  Bound(Problem whole, double effort) {
    this.whole = whole;
    listed = Shortlist.of(whole);
    shortlist = whole.only(listed);
    prices = new Prices(shortlist);
    int steps = Prices.stepsWithin(shortlist, effort);
    for (int step = 0; step < steps; step++) {
      prices.step(prices.takings(), step, steps);
    }
  }

  /** A mean cost that no placement is below. */
  public static double leastMeanCost(Problem problem) {
    return leastMeanCost(problem, EFFORT);
  }

  /** A hit ratio that no placement is above. A large problem is spared a second dual. */
  public static double mostHits(Problem problem) {
    double ratio = mostHitsByRoom(problem);
    long pairs = problem.demand.rows().stream().mapToLong(row -> row.objects().length).sum();
    return problem.routing == Routing.NEAREST_REPLICA || pairs > MOST_PAIRS_FOR_HITS
        ? ratio
        : Math.min(ratio, 1 - leastMeanCost(problem.with(Problem.Objective.HITS), EFFORT / 2));
  }

  /**
   * The lesser of the hit ratios if all room were one store, and if each router had to itself all
   * that it reaches.
   */
  static double mostHitsByRoom(Problem problem) {
    Demand demand = problem.demand;
    double[] totals = demand.totals();
    double requests = Arrays.stream(totals).sum();
    double apart = 0;
    for (List<Demand.Row> alike : demand.rowsAlike()) {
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
   * All that requests offer less the best bids, which at any prices no placement costs less than.
   */
  double cost() {
    double cost = prices.offered() + whole.costWithoutCaches() - shortlist.costWithoutCaches();
    for (int cache : whole.caches()) {
      cost -= Knapsack.limit(bidsAt(cache), whole.demand.sizes(), whole.room(cache));
    }
    return cost;
  }

  /** What one cache is bid for each object. */
  double[] bidsAt(int cache) {
    double[] bids = Bids.alone(whole, cache);
    double[] priced = prices.bidsAt(cache);
    for (int object = 0; object < listed.length; object++) {
      bids[listed[object]] = priced[object];
    }
    return bids;
  }
}
