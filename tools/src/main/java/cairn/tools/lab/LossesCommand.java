package cairn.tools.lab;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import cairn.forwarder.core.plugin.loading.Catalogue;
import cairn.forwarder.util.input.TextFiles;
import cairn.forwarder.util.time.VirtualScheduler;
import cairn.tools.console.PluginOptions;
import cairn.tools.console.ProgressBar;
import cairn.tools.console.TextTable;
import cairn.tools.lab.report.RunResult;
import cairn.tools.lab.scenario.Scenario;
import cairn.tools.lab.scenario.ScenarioFile;
import com.google.common.collect.ImmutableList;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/**
 * {@code cairn losses}, which runs one strategy and six simple rivals on {@link RandomScenario}s.
 * It lists the scenarios by the ratio of the strategy's latency to the best rival's, worst first.
 */
@Command(
    name = "losses",
    sortOptions = false,
    description = "Search random scenarios for those in which a strategy loses to simple ones.")
public final class LossesCommand implements Callable<Integer> {
  private static final int MAX_SCENARIOS = 10_000;
  private static final ImmutableList<String> RIVALS =
      ImmutableList.of(
          "{name: lce, label: lce-lru}",
          "{name: lce, eviction: s3-fifo, label: lce-s3-fifo}",
          "{name: lcd, label: lcd-lru}",
          "{name: lcd, eviction: s3-fifo, label: lcd-s3-fifo}",
          "{name: hash-routing, scheme: multicast, label: multicast-lru}",
          "{name: hash-routing, scheme: multicast, eviction: s3-fifo, label: multicast-s3-fifo}");

  private record Comparison(Path file, String demand, RunResult own, RunResult rival) {
    double ratio() {
      return millisOf(own) / millisOf(rival);
    }
  }

  @Spec private @Nullable CommandSpec spec;

  @Parameters(
      paramLabel = "DIR",
      description = "Where to write each scenario as random-SEED.yaml, for 'cairn lab' to repeat.")
  private Path folder = Path.of("");

  @Option(names = "--strategy", paramLabel = "NAME", description = "The default is adaptive.")
  private String strategy = "adaptive";

  @Option(names = "--scenarios", paramLabel = "N", description = "How many to draw (default 100).")
  private int count = 100;

  @Option(names = "--seed", paramLabel = "N", description = "The first one's seed (default 1).")
  private int firstSeed = 1;

  @Mixin private PluginOptions plugins = new PluginOptions();

  @Override
  public Integer call() throws InterruptedException {
    CommandLine line = requireNonNull(spec).commandLine();
    if (count < 1 || count > MAX_SCENARIOS) {
      throw new ParameterException(line, "--scenarios must be from 1 to " + MAX_SCENARIOS);
    }
    Catalogue catalogue = plugins.catalogue();
    List<String> strategies = new ArrayList<>(RIVALS);
    strategies.add(0, catalogue.strategy(strategy).toString());
    List<Comparison> comparisons = new ArrayList<>();
    Runnable restoreLog = QuietLog.install();
    try {
      for (long seed = firstSeed; comparisons.size() < count; seed++) {
        RandomScenario drawn = new RandomScenario(seed);
        Path file = write("random-" + seed + ".yaml", drawn.draw(strategies));
        List<RunResult> runs = run(file, catalogue, line.getErr());
        RunResult rival =
            Collections.min(
                runs.subList(1, runs.size()), Comparator.comparingDouble(LossesCommand::millisOf));
        comparisons.add(new Comparison(file, drawn.demand(), runs.get(0), rival));
      }
    } finally {
      restoreLog.run();
    }
    print(comparisons, line.getOut());
    return 0;
  }

  private Path write(String name, String text) {
    try {
      return Files.writeString(Files.createDirectories(folder).resolve(name), text);
    } catch (IOException e) {
      throw TextFiles.failure(folder, e);
    }
  }

  private static List<RunResult> run(Path file, Catalogue catalogue, PrintWriter err)
      throws InterruptedException {
    Scenario scenario = ScenarioFile.read(file, note -> {});
    Experiment experiment =
        new Experiment(
            scenario,
            variant -> variant.strategies().resolve(catalogue, List.of()),
            Testbed.Kind.VIRTUAL,
            (variant, compared) ->
                new Simulation(
                    variant, compared, new VirtualEngine(new VirtualScheduler()), false, true),
            new UncachedBaseline(scenario, catalogue.strategy("none")),
            null);
    try (ProgressBar progress = new ProgressBar(err, String.valueOf(file.getFileName()))) {
      return experiment.run(Runtime.getRuntime().availableProcessors(), progress).runs();
    }
  }

  private static void print(List<Comparison> comparisons, PrintWriter out) {
    comparisons.sort(Comparator.comparingDouble(Comparison::ratio).reversed());
    TextTable table =
        new TextTable(
            "scenario", "demand", "ratio", "ms", "best rival", "its ms", "control", "unanswered");
    for (Comparison each : comparisons) {
      table.add(
          each.file,
          each.demand,
          rounded(each.ratio()),
          rounded(millisOf(each.own)),
          each.rival.label(),
          rounded(millisOf(each.rival)),
          rounded(100.0 * each.own.controlBytes() / Math.max(1, each.own.dataBytes())) + "%",
          each.own.requests() - each.own.satisfied());
    }
    table.print(out);
    double logs = comparisons.stream().mapToDouble(each -> Math.log(each.ratio())).sum();
    out.println();
    out.println("worst ratio: " + rounded(comparisons.get(0).ratio()));
    out.println("geometric mean: " + rounded(Math.exp(logs / comparisons.size())));
  }

  /** The mean time of a download, or else of a request. It is infinite if none was answered. */
  private static double millisOf(RunResult run) {
    return requireNonNullElse(
        run.meanCompletionMs(), requireNonNullElse(run.meanLatencyMs(), Double.POSITIVE_INFINITY));
  }

  private static String rounded(double number) {
    return String.format(Locale.ROOT, "%.2f", number);
  }
}
