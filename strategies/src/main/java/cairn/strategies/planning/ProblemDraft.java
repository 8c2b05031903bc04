package cairn.strategies.planning;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.caching.Parameter;
import cairn.forwarder.network.Network;
import cairn.forwarder.network.ShortestPaths;
import cairn.strategies.placement.Demand;
import cairn.strategies.placement.Placement;
import cairn.strategies.placement.Problem;
import com.google.common.collect.HashMultimap;
import com.google.common.collect.Maps;
import com.google.common.collect.SetMultimap;
import com.google.common.primitives.Ints;
import java.util.Map;
import java.util.stream.IntStream;

/** Presents the {@link Problem} that the built-in algorithms solve as a plug-in's {@link Draft}. */
final class ProblemDraft implements Draft {
  private final Problem problem;
  private final Demand demand;
  private final Placement held;
  private final Map<Parameter<?>, Object> values;
  private final Map<Integer, Demand.Row> rows;

  /** For each of the draft's object numbers, that object's number in the {@link Demand}. */
  private final int[] ranked;

  private final int[] left;
  private final SetMultimap<Integer, Integer> placed = HashMultimap.create();

  ProblemDraft(Problem problem, Placement held, Map<Parameter<?>, Object> values) {
    this.problem = problem;
    this.held = held;
    this.values = values;
    demand = problem.demand();
    rows = Maps.uniqueIndex(demand.rows(), Demand.Row::router);
    ranked = demand.byDensity();
    left = IntStream.range(0, problem.routers()).map(problem::room).toArray();
  }

  Placement placement() {
    return Placement.of(left.length, router -> Ints.toArray(placed.get(router)));
  }

  @Override
  public Network network() {
    return problem.network();
  }

  @Override
  public ShortestPaths paths() {
    return problem.paths();
  }

  @Override
  public int objects() {
    return ranked.length;
  }

  @Override
  public int size(int object) {
    return demand.size(ranked[object]);
  }

  @Override
  public double rate(int router, int object) {
    Demand.Row row = rows.get(router);
    return row == null ? 0 : row.rateOf(ranked[object]);
  }

  @Override
  public Network.Origin originOf(int object, int router) {
    return requireNonNull(
        network().nearest(network().originsOf(demand.name(ranked[object])), router, paths()));
  }

  @Override
  public boolean isHeld(int router, int object) {
    return held.holds(router, ranked[object]);
  }

  @Override
  public int roomLeft(int router) {
    return left[router];
  }

  @Override
  public boolean place(int router, int object) {
    boolean isPlaced = size(object) <= left[router] && placed.put(router, ranked[object]);
    left[router] -= isPlaced ? size(object) : 0;
    return isPlaced;
  }

  @Override
  @SuppressWarnings("unchecked") // The value came from this parameter's own reader.
  public <T> T get(Parameter<T> parameter) {
    return (T)
        requireNonNull(
            values.get(parameter), () -> "the scheme does not declare " + parameter.name());
  }
}
