package cairn.strategies.placement;

import org.jspecify.annotations.Nullable;

/** The caches that one router's requests to one origin can use, nearest first, with their costs. */
final class Reach {
  static final double NEVER = Double.POSITIVE_INFINITY;

  final int[] routers;
  final double[] costs;

  /** The cost of going to the origin. */
  final double miss;

  /** The costs by router number; left out for a path, which is short enough to search. */
  private final double @Nullable [] byRouter;

  Reach(int[] routers, double[] costs, double miss, double @Nullable [] byRouter) {
    this.routers = routers;
    this.costs = costs;
    this.miss = miss;
    this.byRouter = byRouter;
  }

  Reach withMiss(double cost) {
    return new Reach(routers, costs, cost, byRouter);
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

  /** The cost of the nearest of these routers but one, or {@link #NEVER}. */
  double nearest(int[] holders, int except) {
    double least = NEVER;
    for (int holder : holders) {
      if (holder != except) {
        least = Math.min(least, costOf(holder));
      }
    }
    return least;
  }
}
