package cairn.strategies.placement;

import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** Lets routers choose one after another, each from the requests that no earlier one serves. */
final class MissStreams {
  /** Whether the requests on a path to a gateway count for the router at that place on it. */
  @FunctionalInterface
  interface Counted {
    boolean test(int[] path, int at);
  }

  private final Problem problem;
  private final List<Demand.Row> rows;

  /** For each row and origin, the path. */
  private final int[][][] paths;

  /** For each row, the objects that some router on its way holds. */
  private final BitSet[] served;

  private final List<List<Integer>> held = new ArrayList<>();

  MissStreams(Problem problem) {
    this.problem = problem;
    rows = problem.demand.rows();
    paths = new int[rows.size()][][];
    served = new BitSet[rows.size()];
    for (int row = 0; row < rows.size(); row++) {
      int from = rows.get(row).router();
      paths[row] =
          problem.origins().stream()
              .map(origin -> problem.paths.path(from, origin.router()))
              .toArray(int[][]::new);
      served[row] = new BitSet();
    }
    IntStream.range(0, problem.routers()).forEach(router -> held.add(new ArrayList<>()));
  }

  /** A router's own requests, summed by the gateway that they go to. */
  static double[] ratesByGateway(Problem problem, Demand.Row row, int[] gateways) {
    double[] rates = new double[gateways.length];
    for (int entry = 0; entry < row.objects().length; entry++) {
      int gateway = problem.gatewayOf(row.objects()[entry]);
      rates[Arrays.binarySearch(gateways, gateway)] += row.rates()[entry];
    }
    return rates;
  }

  /** Fills so much of a router's room from the unserved requests that count for it. */
  void take(int router, int room, Counted counted) {
    if (room == 0) {
      return;
    }
    int[] taken = Knapsack.fill(stream(router, counted), problem.demand.sizes(), room);
    held.get(router).addAll(Ints.asList(taken));
    for (int row = 0; row < rows.size(); row++) {
      for (int object : taken) {
        if (Ints.contains(paths[row][problem.originOf(object)], router)) {
          served[row].set(object);
        }
      }
    }
  }

  /** For each object, the rate of the unserved requests that pass the router and count for it. */
  double[] stream(int router, Counted counted) {
    double[] stream = new double[problem.demand.objects()];
    for (int row = 0; row < rows.size(); row++) {
      BitSet origins = new BitSet();
      for (int origin = 0; origin < paths[row].length; origin++) {
        int at = Ints.indexOf(paths[row][origin], router);
        origins.set(origin, at >= 0 && counted.test(paths[row][origin], at));
      }
      int[] objects = rows.get(row).objects();
      double[] rates = rows.get(row).rates();
      for (int entry = 0; entry < objects.length && !origins.isEmpty(); entry++) {
        if (origins.get(problem.originOf(objects[entry])) && !served[row].get(objects[entry])) {
          stream[objects[entry]] += rates[entry];
        }
      }
    }
    return stream;
  }

  Placement placement() {
    return Placement.of(held);
  }
}
