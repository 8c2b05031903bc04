package cairn.strategies.placement;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The caches that one router's requests for one prefix can use, nearest first, with the cost of a
 * hit at each.
 */
final class ReachableCaches {
  static final double NEVER = Double.POSITIVE_INFINITY;

  /**
   * Up to this many holders are looked up one by one. With more, it is quicker to search outwards
   * for the first.
   */
  private static final int FEW = 16;

  final int[] routers;
  final double[] costs;

  /** The cost of a miss, which goes to the origin. */
  final double miss;

  /** The costs by router number. It is null for a path, which is short enough to search. */
  private final double @Nullable [] byRouter;

  ReachableCaches(int[] routers, double[] costs, double miss, double @Nullable [] byRouter) {
    this.routers = routers;
    this.costs = costs;
    this.miss = miss;
    this.byRouter = byRouter;
  }

  ReachableCaches withMiss(double cost) {
    return new ReachableCaches(routers, costs, cost, byRouter);
  }

  /** The cost of a hit at that router, or {@link #NEVER}. */
  double costOf(int router) {
    if (byRouter != null) {
      return byRouter[router];
    }
    for (int i = 0; i < routers.length; i++) {
      if (routers[i] == router) {
        return costs[i];
      }
    }
    return NEVER;
  }

  /** The cost of the nearest of these holders, which are in ascending order, or {@link #NEVER}. */
  double nearest(int[] holders) {
    double least = NEVER;
    if (isQuickerByHolder(holders)) {
      for (int holder : holders) {
        double cost = costOf(holder);
        least = cost < least ? cost : least;
      }
      return least;
    }
    for (int i = 0; i < routers.length; i++) {
      if (Arrays.binarySearch(holders, routers[i]) >= 0) {
        return costs[i];
      }
    }
    return least;
  }

  private boolean isQuickerByHolder(int[] holders) {
    return holders.length <= (byRouter == null ? 1 : FEW);
  }

  /** What a request costs when these routers hold its object. */
  double costWith(int[] holders) {
    double nearest = nearest(holders);
    return nearest < miss ? nearest : miss;
  }

  /** How many of these holders, which are in ascending order, cost less than the price. */
  int cheaperThan(double price, int[] holders) {
    int count = 0;
    if (isQuickerByHolder(holders) || byRouter != null) {
      for (int holder : holders) {
        count += costOf(holder) < price ? 1 : 0;
      }
      return count;
    }
    for (int i = 0; i < routers.length && costs[i] < price; i++) {
      count += Arrays.binarySearch(holders, routers[i]) >= 0 ? 1 : 0;
    }
    return count;
  }
}
