package cairn.strategies.placement;

import java.util.BitSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Greedy Caching (Banerjee et al. 2018), and the baseline in which no router hears of another. */
public final class GreedyCaching {
  private GreedyCaching() {}

  /**
   * From the consumers to the origins, each router takes what is most requested by its own
   * consumers and the misses from below. Requests count only up to a link that was cut to break a
   * cycle.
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

  /** Each router takes what its own consumers request most. */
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

  /** For each router, those that it passes requests to. */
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
