package cairn.tools.lab.report;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jgrapht.Graph;
import org.jgrapht.graph.DefaultEdge;
import org.jgrapht.graph.SimpleGraph;
import org.jgrapht.traverse.BreadthFirstIterator;

/**
 * Places routers so that distance on the page follows distance in hops, by stochastic gradient
 * descent on the stress. JGraphT's force layouts leave trees tangled.
 */
final class StressLayout {
  private static final int ROUNDS = 40;

  private StressLayout() {}

  /** The x and y of each router, from 0 to 1. */
  static double[][] of(int routers, List<int[]> links) {
    int[][] hops = hops(routers, links);
    SplittableRandom random = new SplittableRandom(1);
    double[][] at = new double[routers][];
    Arrays.setAll(at, i -> new double[] {random.nextDouble(), random.nextDouble()});
    double widest = Math.max(1, Arrays.stream(hops).flatMapToInt(Arrays::stream).max().orElse(1));
    for (int round = 0; round < ROUNDS; round++) {
      double rate = widest * widest * Math.pow(0.05 / (widest * widest), round / (ROUNDS - 1.0));
      for (int step = 0; step < routers * Math.max(100, routers / 2); step++) {
        int a = random.nextInt(routers);
        int b = random.nextInt(routers);
        if (a != b) {
          pull(at[a], at[b], hops[a][b] == 0 ? widest : hops[a][b], rate);
        }
      }
    }
    turnLengthwise(at);
    normalise(at, 0);
    normalise(at, 1);
    return at;
  }

  private static void pull(double[] a, double[] b, double ideal, double rate) {
    double dx = a[0] - b[0];
    double dy = a[1] - b[1];
    double distance = Math.max(1e-9, Math.sqrt(dx * dx + dy * dy));
    double move = Math.min(1, rate / (ideal * ideal)) * (distance - ideal) / (2 * distance);
    a[0] -= move * dx;
    a[1] -= move * dy;
    b[0] += move * dx;
    b[1] += move * dy;
  }

  private static void turnLengthwise(double[][] at) {
    double meanX = Arrays.stream(at).mapToDouble(p -> p[0]).average().orElse(0);
    double meanY = Arrays.stream(at).mapToDouble(p -> p[1]).average().orElse(0);
    double angle =
        -0.5
            * Math.atan2(
                Arrays.stream(at).mapToDouble(p -> 2 * (p[0] - meanX) * (p[1] - meanY)).sum(),
                Arrays.stream(at)
                    .mapToDouble(p -> Math.pow(p[0] - meanX, 2) - Math.pow(p[1] - meanY, 2))
                    .sum());
    for (double[] p : at) {
      double x = p[0] * Math.cos(angle) - p[1] * Math.sin(angle);
      p[1] = p[0] * Math.sin(angle) + p[1] * Math.cos(angle);
      p[0] = x;
    }
  }

  /**
   * Scales one axis to the range from 0 to 1. The range covers at least two hops, so that a nearly
   * straight line stays flat.
   */
  private static void normalise(double[][] at, int axis) {
    double least = Arrays.stream(at).mapToDouble(p -> p[axis]).min().orElse(0);
    double most = Arrays.stream(at).mapToDouble(p -> p[axis]).max().orElse(0);
    for (double[] p : at) {
      p[axis] = 0.5 + (p[axis] - (least + most) / 2) / Math.max(2, most - least);
    }
  }

  private static int[][] hops(int routers, List<int[]> links) {
    Graph<Integer, DefaultEdge> graph = new SimpleGraph<>(DefaultEdge.class);
    IntStream.range(0, routers).forEach(graph::addVertex);
    links.forEach(link -> graph.addEdge(link[0], link[1]));
    int[][] hops = new int[routers][routers];
    for (int from = 0; from < routers; from++) {
      BreadthFirstIterator<Integer, DefaultEdge> walk = new BreadthFirstIterator<>(graph, from);
      while (walk.hasNext()) {
        int to = walk.next();
        hops[from][to] = walk.getDepth(to);
      }
    }
    return hops;
  }
}
