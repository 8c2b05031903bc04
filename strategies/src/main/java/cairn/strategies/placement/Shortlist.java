package cairn.strategies.placement;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Picks the objects that are worth planning for. In a large catalogue they are few, so this makes
 * planning much faster.
 */
public final class Shortlist {
  /** The list could fill the room that a request can reach this many times. */
  private static final int SPARE = 2;

  private Shortlist() {}

  /** The objects that a good placement chooses from, in ascending order. */
  public static int[] of(Problem problem) {
    Demand demand = problem.demand;
    BitSet listed = new BitSet();
    if (problem.routing == Routing.NEAREST_REPLICA) {
      IntStream.of(mostRequested(problem, SPARE * problem.totalRoom())).forEach(listed::set);
    }
    long reachable = 0;
    for (Demand.Row row : demand.rows()) {
      for (ReachableCaches reach : problem.reachFrom(row.router())) {
        reachable = Math.max(reachable, IntStream.of(reach.routers).mapToLong(problem::room).sum());
      }
    }
    MissStreams streams = new MissStreams(problem);
    for (int cache : problem.caches()) {
      long room = problem.routing == Routing.ON_PATH ? SPARE * reachable : problem.room(cache);
      double[] passing = streams.stream(cache, (path, at) -> true);
      IntStream.of(Knapsack.fill(passing, demand.sizes(), room)).forEach(listed::set);
    }
    return listed.stream().toArray();
  }

  /**
   * Plans for the shortlist alone, and returns the result with the whole problem's object numbers.
   */
  static Placement plan(Problem problem, Function<Problem, Placement> planner) {
    int[] listed = of(problem);
    return planner.apply(problem.only(listed)).renumbered(object -> listed[object]);
  }

  /**
   * All objects if the domain has room for one copy of each, and otherwise those with the most
   * requests per packet.
   */
  static int[] thatFit(Problem problem) {
    return mostRequested(problem, problem.totalRoom());
  }

  private static int[] mostRequested(Problem problem, long room) {
    int largest = IntStream.of(problem.caches()).map(problem::room).max().orElse(0);
    double[] totals = problem.demand.totals();
    Arrays.setAll(totals, object -> problem.demand.size(object) > largest ? 0 : totals[object]);
    return Knapsack.fill(totals, problem.demand.sizes(), room);
  }
}
