package cairn.strategies.placement;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ojalgo.optimisation.Expression;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.Variable;
import org.ojalgo.optimisation.integer.IntegerStrategy;
import org.ojalgo.type.context.NumberContext;

/**
 * The algorithm {@code exact}, which solves the placement as an integer program. There is a binary
 * variable for each cache and object, and a variable for each request and cache that could answer
 * it.
 */
public final class ExactPlanner {
  /** The most variables given to the solver, whose memory grows with the square of their number. */
  public static final int MAX_VARIABLES = 10_000;

  private static final Duration GRACE = Duration.ofMillis(500);

  /** The rates are scaled to this sum, to keep savings clear of the solver's tolerances. */
  private static final double TOTAL_RATE = 1e4;

  static {
    // Otherwise ojAlgo prints a notice on standard output.
    System.setProperty("shut.up.ojAlgo", "true");
  }

  /** How the search ended. */
  public enum Status {
    OPTIMAL,
    OUT_OF_TIME,
    TOO_LARGE,
    SOLVER_FAILED
  }

  /**
   * The best placement found, which is never worse than {@link BestPlanner}'s, and how the search
   * ended.
   */
  public record Result(Placement placement, Status status) {}

  private final Problem problem;
  private final Placement known;
  private final Presolve presolve;
  private final ExpressionsBasedModel model = new ExpressionsBasedModel();

  /** For each router, the variable that says whether it holds each object. */
  private final List<Map<Integer, Variable>> holds = new ArrayList<>();

  private ExactPlanner(Problem problem, Placement known) {
    this.problem = problem;
    this.known = known;
    presolve = new Presolve(problem, known);
    IntStream.range(0, problem.routers()).forEach(router -> holds.add(new TreeMap<>()));
  }

  /** The time limit applies only to the solver, which starts after {@link BestPlanner} has run. */
  public static Result solve(Problem problem, Duration limit) {
    return improve(problem, BestPlanner.place(problem), limit);
  }

  static Result improve(Problem problem, Placement known, Duration limit) {
    return new ExactPlanner(problem, known).run(limit);
  }

  private Result run(Duration limit) {
    if (presolve.isProven) {
      return new Result(known, Status.OPTIMAL);
    }
    int[][] certain = presolve.certain.holders(problem.demand.objects());
    int[][] open = presolve.open.holders(problem.demand.objects());
    double scale = TOTAL_RATE / Arrays.stream(problem.demand.totals()).sum();
    for (Demand.Row row : problem.demand.rows()) {
      for (int entry = 0; entry < row.objects().length; entry++) {
        int object = row.objects()[entry];
        ReachableCaches reach = problem.reachFrom(row.router())[problem.originOf(object)];
        double otherwise = reach.costWith(certain[object]);
        addRequest(
            object,
            open[object],
            at -> scale * row.rateOf(object) * (otherwise - reach.costOf(at)));
        if (model.countVariables() > MAX_VARIABLES) {
          return new Result(known, Status.TOO_LARGE);
        }
      }
    }
    for (int cache : problem.caches()) {
      int used = IntStream.of(presolve.certain.at(cache)).map(problem.demand::size).sum();
      Expression room = model.addExpression().upper(problem.room(cache) - used);
      holds.get(cache).forEach((object, held) -> room.set(held, problem.demand.size(object)));
    }
    return model.countVariables() == 0 ? new Result(known, Status.OPTIMAL) : solveWithin(limit);
  }

  private void addRequest(int object, int[] caches, IntToDoubleFunction savingAt) {
    int[] useful = IntStream.of(caches).filter(at -> savingAt.applyAsDouble(at) > 0).toArray();
    if (useful.length == 0) {
      return;
    }
    Expression answeredOnce = model.addExpression().upper(1);
    for (int cache : useful) {
      Variable held = holds.get(cache).computeIfAbsent(object, k -> model.addVariable().binary());
      Variable answered =
          model.addVariable().lower(0).upper(1).weight(savingAt.applyAsDouble(cache));
      answeredOnce.set(answered, 1);
      model.addExpression().upper(0).set(answered, 1).set(held, -1);
    }
  }

  /**
   * The solver checks its time limit only between linear programs, so it runs on a thread that can
   * be abandoned.
   */
  private Result solveWithin(Duration limit) {
    model.options.time_abort = limit.toMillis();
    model.options.time_suffice = limit.toMillis();
    model.options.integer(
        IntegerStrategy.DEFAULT.withParallelism(() -> 1).withGapTolerance(NumberContext.of(10)));
    FutureTask<Optimisation.Result> task = new FutureTask<>(model::maximise);
    Thread solver = new Thread(task, "exact-solver");
    solver.setDaemon(true);
    solver.start();
    try {
      Optimisation.Result result = task.get(limit.plus(GRACE).toMillis(), TimeUnit.MILLISECONDS);
      return new Result(
          result.getState().isFeasible() ? betterOf(placementOf(result), known) : known,
          result.getState().isOptimal() ? Status.OPTIMAL : Status.OUT_OF_TIME);
    } catch (ExecutionException e) {
      return new Result(known, Status.SOLVER_FAILED);
    } catch (TimeoutException e) {
      solver.interrupt();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return new Result(known, Status.OUT_OF_TIME);
  }

  private Placement betterOf(Placement a, Placement b) {
    return Outcome.of(problem, a).cost() < Outcome.of(problem, b).cost() ? a : b;
  }

  private Placement placementOf(Optimisation.Result result) {
    return Placement.of(
        problem.routers(),
        router ->
            IntStream.concat(
                    IntStream.of(presolve.certain.at(router)),
                    holds.get(router).entrySet().stream()
                        .filter(held -> result.doubleValue(model.indexOf(held.getValue())) > 0.5)
                        .mapToInt(Map.Entry::getKey))
                .toArray());
  }
}
