package cairn.strategies.placement;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Guesses where prices settle when a request may go to any cache. Room has one rent throughout, the
 * one at which the domain is just full, and an object's price is the one at which its requests,
 * spread as all requests are, would pay that rent at an average cache.
 */
final class OpeningPrices {
  private static final int BINS = 256;
  private static final int HALVINGS = 24;

  /** The rent is searched for down to this share of the most that any object could pay. */
  private static final double LEAST_RENT = 1e-12;

  private final Problem problem;
  private final double[] totals;
  private final double binWidth;

  /** The share of all pairs of request and cache that cost at most so many bins. */
  private final double[] within = new double[BINS + 1];

  /** What a request bids the average cache, at a price of so many bins. */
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
   * No more than a miss, nor than pays for a copy at the nearest cache with these requests alone.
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
    for (int i = 0; i < HALVINGS; i++) {
      double middle = Math.sqrt(low * high);
      if (roomWantedAt(middle) > room) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return high;
  }

  /** An object has as many copies as it takes for one to be within its price of every request. */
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
