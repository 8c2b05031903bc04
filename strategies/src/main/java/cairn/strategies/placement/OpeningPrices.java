package cairn.strategies.placement;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Estimates where the {@link Prices} will settle when a request may go to any cache, so that the
 * search starts near them. It assumes that a packet of room has the same <i>rent</i> everywhere,
 * the one at which the domain is exactly full. An object's price is then the one at which its
 * requests would pay that rent at an average cache, if they were spread like all requests.
 */
final class OpeningPrices {
  private static final int BINS = 256;
  private static final int BISECTION_STEPS = 24;

  /** The search for the rent goes down to this share of the most that any object could pay. */
  private static final double LEAST_RENT = 1e-12;

  private final Problem problem;
  private final double[] totals;
  private final double binWidth;

  /**
   * For each number of bins, the share of all pairs of request and cache that cost at most that.
   */
  private final double[] within = new double[BINS + 1];

  /** For a price of each number of bins, what a request bids at the average cache. */
  private final double[] bid = new double[BINS + 1];

  private final double[] meanMisses;
  private final double[] levels;
  private final double rent;

  OpeningPrices(Problem problem) {
    this.problem = problem;
    totals = problem.demand.totals();
    meanMisses = new double[problem.originCount()];
    double farthest =
        problem.demand.rows().stream()
            .flatMap(row -> Stream.of(problem.reachFrom(row.router())).limit(1))
            .flatMapToDouble(reach -> Arrays.stream(reach.costs))
            .filter(Double::isFinite)
            .max()
            .orElse(0);
    binWidth = farthest > 0 ? farthest / BINS : 1;
    measureDistances();
    rent = findRent();
    levels = new double[totals.length];
    Arrays.setAll(levels, object -> levelAt(object, rent));
  }

  /**
   * The opening price of one router's requests for an object. It is at most the cost of a miss, and
   * at most the price at which these requests alone would pay for a copy at the nearest cache.
   */
  double of(int object, double rate, ReachableCaches reach) {
    double alone =
        reach.costs.length == 0 || rate == 0
            ? ReachableCaches.NEVER
            : reach.costs[0] + rent * problem.demand.size(object) / rate;
    return Math.min(reach.miss, Math.min(levels[object], alone));
  }

  private void measureDistances() {
    double requests = Arrays.stream(totals).sum();
    double room = (double) problem.totalRoom();
    for (Demand.Row row : problem.demand.rows()) {
      double share = Arrays.stream(row.rates()).sum() / requests;
      if (!(share > 0)) {
        continue;
      }
      ReachableCaches[] reaches = problem.reachFrom(row.router());
      Arrays.setAll(
          meanMisses,
          i -> meanMisses[i] + share * (Double.isFinite(reaches[i].miss) ? reaches[i].miss : 0));
      ReachableCaches reach = reaches[0];
      for (int i = 0; i < reach.costs.length && reach.costs[i] != ReachableCaches.NEVER; i++) {
        within[(int) Math.round(reach.costs[i] / binWidth)] +=
            share * problem.room(reach.routers[i]) / room;
      }
    }
    for (int bin = 1; bin <= BINS; bin++) {
      within[bin] += within[bin - 1];
      bid[bin] = bid[bin - 1] + within[bin - 1] * binWidth;
    }
  }

  private double findRent() {
    double high =
        IntStream.range(0, totals.length)
            .mapToDouble(object -> totals[object] * meanMisses[problem.originOf(object)])
            .max()
            .orElse(0);
    double low = LEAST_RENT * high;
    long room = problem.totalRoom();
    for (int i = 0; i < BISECTION_STEPS; i++) {
      double middle = Math.sqrt(low * high);
      if (roomWantedAt(middle) > room) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return high;
  }

  /**
   * The room wanted at a rent. An object needs enough copies for every request to have one within
   * its price.
   */
  private double roomWantedAt(double price) {
    double wanted = 0;
    for (int object = 0; object < totals.length; object++) {
      double level = levelAt(object, price);
      if (level < meanMisses[problem.originOf(object)]) {
        wanted += problem.demand.size(object) / within[(int) Math.min(BINS, level / binWidth)];
      }
    }
    return wanted;
  }

  private double levelAt(int object, double price) {
    double needed = price * problem.demand.size(object) / totals[object];
    int found = Arrays.binarySearch(bid, needed);
    int bin = found < 0 ? -found - 2 : found;
    return Double.isFinite(needed) && within[bin] > 0
        ? bin * binWidth + (needed - bid[bin]) / within[bin]
        : ReachableCaches.NEVER;
  }
}
