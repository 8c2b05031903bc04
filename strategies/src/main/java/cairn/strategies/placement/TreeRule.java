package cairn.strategies.placement;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The algorithms {@code top-down} and {@code asymp-opt}. The paths to one gateway form a tree,
 * whose routers choose one after another. Each takes the objects most requested in its subtree,
 * counting only the requests that no earlier router serves. The two algorithms differ in the order.
 * A router's <i>tier</i> is its number of hops to the nearest router with consumers below it.
 *
 * <p>From Li et al., "Popularity-driven coordinated caching in Named Data Networking", 2012.
 */
public enum TreeRule {
  /** Routers choose from the gateway down. */
  TOP_DOWN,
  /** Routers choose tier by tier from the consumers up, and within a tier from the gateway down. */
  ASYMP_OPT;

  /**
   * The <i>turn</i> in which a router of this tier chooses. Lower turns come first, and within a
   * turn ancestors go first.
   */
  public int turn(int tier) {
    return this == TOP_DOWN ? 0 : tier;
  }

  /** Whether a router with one turn chooses before a descendant with the other. */
  public static boolean ancestorGoesFirst(int ancestorTurn, int descendantTurn) {
    return ancestorTurn <= descendantTurn;
  }

  /**
   * Divides all of a router's room among the gateways' trees, in proportion to its demand in each.
   */
  public static int[] shareRoom(int room, double[] demands) {
    double total = Arrays.stream(demands).reduce(0, Double::sum);
    int[] shares = new int[demands.length];
    double sum = 0;
    for (int tree = 0, given = 0; tree < shares.length && total > 0; tree++) {
      sum += demands[tree];
      shares[tree] = (int) Math.round(room * (sum / total)) - given;
      given += shares[tree];
    }
    return shares;
  }

  /** Plans every gateway's tree. */
  public Placement place(Problem problem) {
    int[] gateways = problem.gateways();
    double[][] demands = new double[problem.routers()][gateways.length];
    int[][] tiers = new int[gateways.length][problem.routers()];
    Arrays.stream(tiers).forEach(tier -> Arrays.fill(tier, Integer.MAX_VALUE));
    for (Demand.Row row : problem.demand.rows()) {
      double[] rates = MissStreams.ratesByGateway(problem, row, gateways);
      for (int tree = 0; tree < gateways.length; tree++) {
        int[] path = problem.paths.path(row.router(), gateways[tree]);
        for (int hops = 0; hops < path.length && rates[tree] > 0; hops++) {
          demands[path[hops]][tree] += rates[tree];
          tiers[tree][path[hops]] = Math.min(tiers[tree][path[hops]], hops);
        }
      }
    }
    int[][] shares = new int[problem.routers()][];
    Arrays.setAll(shares, router -> shareRoom(problem.room(router), demands[router]));
    MissStreams streams = new MissStreams(problem);
    for (int tree = 0; tree < gateways.length; tree++) {
      int gateway = gateways[tree];
      for (int router : order(problem, gateway, tiers[tree])) {
        streams.take(router, shares[router][tree], (path, at) -> path[path.length - 1] == gateway);
      }
    }
    return streams.placement();
  }

  private List<Integer> order(Problem problem, int gateway, int[] tiers) {
    return IntStream.range(0, tiers.length)
        .filter(router -> tiers[router] != Integer.MAX_VALUE)
        .boxed()
        .sorted(
            Comparator.<Integer>comparingInt(router -> turn(tiers[router]))
                .thenComparingInt(router -> problem.paths.hops(gateway, router)))
        .toList();
  }
}
