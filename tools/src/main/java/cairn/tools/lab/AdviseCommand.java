package cairn.tools.lab;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.core.plugin.loading.Catalogue;
import cairn.forwarder.util.time.VirtualScheduler;
import cairn.tools.console.PluginOptions;
import cairn.tools.console.ProgressBar;
import cairn.tools.lab.replay.Advice;
import cairn.tools.lab.replay.Replay;
import cairn.tools.lab.report.ResultOptions;
import cairn.tools.lab.report.Results;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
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

/** {@code cairn advise}. */
@Command(
    name = "advise",
    sortOptions = false,
    description = "Replay the routers' request logs in the lab, and recommend a caching strategy.")
public final class AdviseCommand implements Callable<Integer> {
  private static final int MAX_REQUESTS = 100_000_000;

  @Spec private @Nullable CommandSpec spec;

  @Parameters(index = "0", paramLabel = "NETWORK", description = "The routers' network file.")
  private Path network = Path.of("");

  @Parameters(
      index = "1..*",
      arity = "1..*",
      paramLabel = "LOG",
      description = "The files of their request logs, in any order; they may be compressed.")
  private List<Path> logs = new ArrayList<>();

  @Option(
      names = "--requests",
      paramLabel = "N",
      description = "Replay at most the latest N requests (default ${DEFAULT-VALUE}).")
  private int requests = 1_000_000;

  @Mixin private ResultOptions output = new ResultOptions();
  @Mixin private PluginOptions plugins = new PluginOptions();

  @Override
  public Integer call() throws InterruptedException {
    CommandLine line = requireNonNull(spec).commandLine();
    PrintWriter err = line.getErr();
    if (requests < 1 || requests > MAX_REQUESTS) {
      throw new ParameterException(line, "--requests must be from 1 to " + MAX_REQUESTS);
    }
    Catalogue catalogue = plugins.catalogue();
    List<String> notes = new ArrayList<>();
    Replay replay = new Replay(network, logs, requests, catalogue, notes::add);
    output.prepare();
    notes.forEach(note -> err.println("note: " + note));
    Results results = run(replay, catalogue, err);
    Advice advice = new Advice(replay, results);
    advice.warning().ifPresent(warning -> err.println("warning: " + warning));
    output.deliver(results, () -> advice.print(line.getOut()), line.getOut(), err);
    return 0;
  }

  private static Results run(Replay replay, Catalogue catalogue, PrintWriter err)
      throws InterruptedException {
    Experiment experiment =
        new Experiment(
            replay.scenario(),
            replay::strategiesOf,
            Testbed.Kind.VIRTUAL,
            (variant, compared) ->
                new Simulation(
                    variant, compared, new VirtualEngine(new VirtualScheduler()), false, true),
            new UncachedBaseline(replay.scenario(), catalogue.strategy("none")),
            null);
    Runnable restoreLog = QuietLog.install();
    try (ProgressBar progress = new ProgressBar(err, "replay")) {
      return experiment.run(Runtime.getRuntime().availableProcessors(), progress);
    } finally {
      restoreLog.run();
    }
  }
}
