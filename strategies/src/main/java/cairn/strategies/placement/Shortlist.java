package cairn.strategies.placement;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Picks the objects worth planning for, which in a large catalogue are few. */
public final class Shortlist {
  /** How many times over the list could fill the room that a request can reach. */
  private static final int SPARE = 2;

  private Shortlist() {}

  /** The objects that a good placement draws on, in rising order. */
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

  /** Plans for the shortlist alone, and gives the result under the whole problem's numbers. */
  static Placement plan(Problem problem, Function<Problem, Placement> planner) {
    int[] listed = of(problem);
    return planner.apply(problem.only(listed)).renumbered(object -> listed[object]);
  }

  /** All objects if the domain has room for one copy of each, else the most requested a packet. */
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
