package cairn.tools.lab.plan;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.util.input.Values;
import cairn.forwarder.util.input.Words;
import cairn.strategies.placement.Algorithm;
import cairn.strategies.placement.ExactPlanner;
import cairn.strategies.placement.Placement;
import cairn.strategies.placement.Problem;
import cairn.strategies.placement.Problem.Objective;
import cairn.strategies.placement.Routing;
import cairn.tools.lab.scenario.Scenario;
import cairn.tools.lab.scenario.ScenarioFile;
import com.google.common.base.Stopwatch;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code cairn plan}. */
@Command(
    name = "plan",
    sortOptions = false,
    description =
        "Compute which router should store which object, and how near that comes to the best possible.")
public final class PlanCommand implements Callable<Integer> {
  private record Found(Placement placement, boolean optimal) {}

  @Spec private @Nullable CommandSpec spec;

  @Parameters(paramLabel = "SCENARIO", description = "The scenario file.")
  private Path file = Path.of("");

  @Option(
      names = "--algorithm",
      paramLabel = "NAME",
      required = true,
      description =
          "top-down, asymp-opt, greedy, greedy-local, cooperative-allocation, random-allocation, dicc, best or exact.")
  private String algorithmName = "";

  @Option(
      names = "--routing",
      paramLabel = "NAME",
      description = "For best and exact: on-path (the default) or nearest-replica.")
  private @Nullable String routingName;

  @Option(
      names = "--objective",
      paramLabel = "NAME",
      description = "For best and exact: least latency (the default), or most hits.")
  private @Nullable String objectiveName;

  @Option(
      names = "--time-limit",
      paramLabel = "TIME",
      description = "For exact: how long the solver may search (default 30s).")
  private @Nullable String timeLimit;

  @Option(names = "--json", description = "Print the whole plan as JSON instead of a table.")
  private boolean json;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Also save the plan, for the 'planned' strategy.")
  private @Nullable Path saved;

  @Override
  public Integer call() {
    Algorithm algorithm =
        parse("--algorithm", algorithmName, text -> Values.choice(text, Algorithm.class));
    Routing routing = choice("--routing", routingName, algorithm.routing(), algorithm);
    Objective objective = choice("--objective", objectiveName, Objective.LATENCY, algorithm);
    Duration limit = limitFor(algorithm);
    if (saved != null) {
      PlanFile.checkWritable(saved);
    }
    List<String> notes = new ArrayList<>();
    Scenario scenario = ScenarioFile.read(file, notes::add);
    if (scenario.variants().size() > 1
        || !scenario.variants().get(0).point().isEmpty()
        || !scenario.events().isEmpty()) {
      notes.add(
          "the plan is for the network and workload as they stand, without 'sweep' and 'events'");
    }
    notes.forEach(this::note);
    Problem problem =
        Problem.of(
            scenario.network(),
            scenario.network().paths(),
            scenario.unswept().packetsThatFit(scenario.strategies().maxBytes()),
            ScenarioDemand.of(scenario.workload()),
            routing);
    Stopwatch watch = Stopwatch.createStarted();
    Found found = place(problem.with(objective), algorithm, limit);
    line()
        .getErr()
        .printf(
            Locale.ROOT,
            "planned %d routers and %d objects in %.2f s%n",
            problem.routers(),
            problem.demand().objects(),
            watch.elapsed().toMillis() / 1e3);
    Plan plan =
        Plan.assess(
            scenario.network(), problem, algorithm, objective, found.placement, found.optimal);
    if (json) {
      line().getOut().print(plan.toJson());
    } else {
      plan.print(line().getOut());
    }
    if (saved != null) {
      PlanFile.write(saved, plan.toJson());
    }
    return 0;
  }

  private Found place(Problem problem, Algorithm algorithm, Duration limit) {
    if (algorithm != Algorithm.EXACT) {
      return new Found(algorithm.place(problem), false);
    }
    ExactPlanner.Result result = ExactPlanner.solve(problem, limit);
    String cause =
        switch (result.status()) {
          case OPTIMAL -> "";
          case OUT_OF_TIME -> "the solver ran out of time; raise --time-limit to search on";
          case TOO_LARGE ->
              "the integer program has over "
                  + ExactPlanner.MAX_VARIABLES
                  + " variables; use fewer routers or objects";
          case SOLVER_FAILED -> "the solver failed";
        };
    if (!cause.isEmpty()) {
      line()
          .getErr()
          .println("warning: this is the best plan found, not a proven optimum: " + cause);
    }
    return new Found(result.placement(), cause.isEmpty());
  }

  /**
   * Parses an option that only {@code best} and {@code exact} offer. Other algorithms accept only
   * {@code own}, their fixed value.
   */
  private <E extends Enum<E>> E choice(
      String option, @Nullable String text, E own, Algorithm algorithm) {
    E chosen =
        text == null
            ? own
            : parse(option, text, word -> Values.choice(word, own.getDeclaringClass()));
    if (chosen != own && !algorithm.optimises()) {
      throw new ParameterException(
          line(), option + " applies to best and exact, not to " + Words.of(algorithm));
    }
    return chosen;
  }

  private Duration limitFor(Algorithm algorithm) {
    if (timeLimit == null) {
      return Algorithm.DEFAULT_TIME_LIMIT;
    }
    Duration limit = parse("--time-limit", timeLimit, Values::duration);
    if (algorithm != Algorithm.EXACT || limit.toMillis() < 1) {
      throw new ParameterException(
          line(), "--time-limit is at least 1ms, and needs --algorithm exact");
    }
    return limit;
  }

  private <T> T parse(String option, String text, Function<String, T> parser) {
    try {
      return parser.apply(text);
    } catch (IllegalArgumentException e) {
      throw new ParameterException(line(), option + ": " + e.getMessage(), e);
    }
  }

  private void note(String text) {
    line().getErr().println("note: " + text);
  }

  private CommandLine line() {
    return requireNonNull(spec).commandLine();
  }
}
