package cairn.strategies.placement;

import java.util.BitSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The algorithms {@code greedy} and {@code greedy-local}. Under {@code greedy}, routers choose in
 * order from the consumers to the origins. Each takes the objects most requested in the stream that
 * reaches it, which is its own consumers' requests and the misses from below. Under {@code
 * greedy-local}, each router considers only its own consumers.
 *
 * <p>The first is from Banerjee, Kulkarni and Seetharam, "Greedy Caching: an optimized content
 * placement strategy for information-centric networks", 2018. The second is the baseline of Hu and
 * Gong 2012.
 */
public final class GreedyCaching {
  private GreedyCaching() {}

  /**
   * Plans by {@code greedy}. If the paths form cycles, some links are cut to order the routers, and
   * a request counts only as far as such a link.
   */
  public static Placement place(Problem problem) {
    int[] order = FeedbackArcs.order(arcs(problem));
    int[] places = new int[order.length];
    for (int place = 0; place < order.length; place++) {
      places[order[place]] = place;
    }
    MissStreams streams = new MissStreams(problem);
    for (int router : order) {
      streams.take(
          router,
          problem.room(router),
          (path, at) ->
              IntStream.range(0, at).allMatch(i -> places[path[i]] < places[path[i + 1]]));
    }
    return streams.placement();
  }

  /** Plans by {@code greedy-local}. */
  public static Placement placeLocally(Problem problem) {
    MissStreams streams = new MissStreams(problem);
    return Placement.of(
        problem.routers(),
        router ->
            Knapsack.fill(
                streams.stream(router, (path, at) -> at == 0),
                problem.demand.sizes(),
                problem.room(router)));
  }

  /** For each router, the routers that it forwards requests to. */
  private static BitSet[] arcs(Problem problem) {
    BitSet[] next = Stream.generate(BitSet::new).limit(problem.routers()).toArray(BitSet[]::new);
    int[] gateways = problem.gateways();
    for (Demand.Row row : problem.demand.rows()) {
      double[] rates = MissStreams.ratesByGateway(problem, row, gateways);
      for (int i = 0; i < gateways.length; i++) {
        int[] path = problem.paths.path(row.router(), gateways[i]);
        for (int hop = 1; hop < path.length && rates[i] > 0; hop++) {
          next[path[hop - 1]].set(path[hop]);
        }
      }
    }
    return next;
  }
}
