package cairn.strategies.placement;

import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Lets routers choose their contents one after another. Each chooses from its <i>miss stream</i>:
 * the requests that pass it and that no router which chose earlier serves.
 */
final class MissStreams {
  /**
   * Decides whether the requests on a path count for the router at index {@code at} of that path.
   */
  @FunctionalInterface
  interface Counted {
    boolean test(int[] path, int at);
  }

  private final Problem problem;
  private final List<Demand.Row> rows;

  /** The path from each router with demand to each origin. */
  private final int[][][] paths;

  /** For each router with demand, the objects that some router on its paths already holds. */
  private final BitSet[] served;

  private final List<List<Integer>> held = new ArrayList<>();

  MissStreams(Problem problem) {
    this.problem = problem;
    rows = problem.demand.rows();
    paths = new int[problem.routers()][][];
    served = new BitSet[problem.routers()];
    for (Demand.Row row : rows) {
      int from = row.router();
      paths[from] =
          IntStream.range(0, problem.originCount())
              .mapToObj(origin -> problem.paths.path(from, problem.origin(origin, from).router()))
              .toArray(int[][]::new);
      served[from] = new BitSet();
    }
    IntStream.range(0, problem.routers()).forEach(router -> held.add(new ArrayList<>()));
  }

  /** The rates of a router's own requests, summed by the gateway that they go to. */
  static double[] ratesByGateway(Problem problem, Demand.Row row, int[] gateways) {
    double[] rates = new double[gateways.length];
    int[] places = new int[problem.originCount()];
    Arrays.setAll(
        places,
        origin -> Arrays.binarySearch(gateways, problem.origin(origin, row.router()).router()));
    for (int entry = 0; entry < row.objects().length; entry++) {
      rates[places[problem.originOf(row.objects()[entry])]] += row.rates()[entry];
    }
    return rates;
  }

  /** Fills so many packets of a router's room from its miss stream. */
  void take(int router, int room, Counted counted) {
    if (room == 0) {
      return;
    }
    int[] taken = Knapsack.fill(stream(router, counted), problem.demand.sizes(), room);
    held.get(router).addAll(Ints.asList(taken));
    for (Demand.Row row : rows) {
      for (int object : taken) {
        if (Ints.contains(paths[row.router()][problem.originOf(object)], router)) {
          served[row.router()].set(object);
        }
      }
    }
  }

  /**
   * The router's miss stream: for each object, the rate of the unserved requests that count for it.
   */
  double[] stream(int router, Counted counted) {

    double[] stream = new double[problem.demand.objects()];
    for (List<Demand.Row> alike : problem.demand.identicalRows()) {
      int[] passing = new int[problem.originCount()];
      int[] spared = null;
      for (Demand.Row row : alike) {
        int[][] ways = paths[row.router()];
        BitSet origins = new BitSet();
        for (int origin = 0; origin < ways.length; origin++) {
          int at = Ints.indexOf(ways[origin], router);
          if (at >= 0 && counted.test(ways[origin], at)) {
            origins.set(origin);
            passing[origin]++;
          }
        }
        BitSet answered = served[row.router()];
        if (!origins.isEmpty()) {
          spared = spared == null ? new int[stream.length] : spared;
          for (int k = answered.nextSetBit(0); k >= 0; k = answered.nextSetBit(k + 1)) {
            spared[k] += origins.get(problem.originOf(k)) ? 1 : 0;
          }
        }
      }
      int[] objects = alike.get(0).objects();
      double[] rates = alike.get(0).rates();
      for (int entry = 0; spared != null && entry < objects.length; entry++) {
        int object = objects[entry];
        stream[object] += rates[entry] * (passing[problem.originOf(object)] - spared[object]);
      }
    }
    return stream;
  }

  Placement placement() {
    return Placement.of(held);
  }
}
