package cairn.tools.lab.plan;

import cairn.forwarder.network.Network;
import cairn.forwarder.util.input.Words;
import cairn.strategies.cooperative.SavedPlan;
import cairn.strategies.placement.Algorithm;
import cairn.strategies.placement.Bound;
import cairn.strategies.placement.Demand;
import cairn.strategies.placement.Outcome;
import cairn.strategies.placement.Placement;
import cairn.strategies.placement.Problem;
import cairn.strategies.placement.Problem.Objective;
import cairn.tools.console.TextTable;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Comparator;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A placement, the figures that it would achieve, and the bounds that no placement can beat.
 *
 * @param problem the problem with latency as its objective, whichever objective was planned for
 * @param optimal whether the solver proved that no placement is better for the objective
 */
record Plan(
    Network network,
    Problem problem,
    Algorithm algorithm,
    Objective objective,
    Placement placement,
    boolean optimal,
    Outcome outcome,
    double boundLatency,
    double boundHitRatio,
    double noCacheLatency) {
  private static final int NAMES_SHOWN = 5;

  static Plan assess(
      Network network,
      Problem problem,
      Algorithm algorithm,
      Objective objective,
      Placement placement,
      boolean optimal) {
    Outcome outcome = Outcome.of(problem, placement);
    return new Plan(
        network,
        problem,
        algorithm,
        objective,
        placement,
        optimal,
        outcome,
        optimal && objective == Objective.LATENCY
            ? outcome.meanCost()
            : Bound.leastMeanCost(problem),
        optimal && objective == Objective.HITS ? outcome.hitRatio() : Bound.mostHits(problem),
        Outcome.of(problem, Placement.empty(network.size())).meanCost());
  }

  /** Returns the JSON that {@link SavedPlan} reads. */
  String toJson() {
    ObjectNode root =
        JsonMapper.builder()
            .build()
            .createObjectNode()
            .put("format", SavedPlan.FORMAT)
            .put("algorithm", Words.of(algorithm))
            .put("routing", Words.of(problem.routing()))
            .put("objective", Words.of(objective))
            .put("optimal", optimal)
            .put("hit_ratio", rounded(outcome.hitRatio()))
            .put("bound_hit_ratio", rounded(boundHitRatio))
            .put("mean_latency_ms", rounded(outcome.meanCost()))
            .put("bound_latency_ms", rounded(boundLatency))
            .put("no_cache_latency_ms", rounded(noCacheLatency));
    ObjectNode held = root.putObject("placement");
    ObjectNode sizes = root.putObject("sizes");
    Demand demand = problem.demand();
    for (int router = 0; router < network.size(); router++) {
      ArrayNode names = held.putArray(network.name(router));
      for (int object : placement.at(router)) {
        String name = demand.name(object).toString();
        names.add(name);
        if (demand.size(object) > 1) {
          sizes.put(name, demand.size(object));
        }
      }
    }
    return root.toPrettyString() + "\n";
  }

  void print(PrintWriter out) {
    Demand demand = problem.demand();
    double[] totals = demand.totals();
    TextTable contents = new TextTable("router", "cache", "used", "holds, most requested first");
    for (int router : problem.caches()) {
      int[] objects = placement.at(router);
      String first =
          IntStream.of(objects)
              .boxed()
              .sorted(Comparator.comparingDouble(object -> -totals[object]))
              .limit(NAMES_SHOWN)
              .map(object -> demand.name(object).toString())
              .collect(Collectors.joining(" "));
      contents.add(
          network.name(router),
          problem.room(router),
          IntStream.of(objects).map(demand::size).sum(),
          objects.length > NAMES_SHOWN
              ? first + " and " + (objects.length - NAMES_SHOWN) + " more"
              : first);
    }
    contents.print(out);
    out.println();
    TextTable figures = new TextTable(Words.of(problem.routing()), "hit ratio", "latency ms");
    addFigures(
        figures,
        Words.of(algorithm) + (optimal ? " (optimal)" : ""),
        outcome.hitRatio(),
        outcome.meanCost());
    addFigures(figures, "bound", boundHitRatio, boundLatency);
    addFigures(figures, "no caches", 0, noCacheLatency);
    figures.print(out);
  }

  private static void addFigures(TextTable table, String label, double hitRatio, double latency) {
    table.add(
        label,
        String.format(Locale.ROOT, "%.4f", hitRatio),
        String.format(Locale.ROOT, "%.2f", latency));
  }

  /**
   * Rounds to nine digits. Otherwise, floating-point error could make a plan seem to beat its
   * bound.
   */
  private static double rounded(double figure) {
    return new BigDecimal(figure).round(new MathContext(9)).doubleValue();
  }
}
