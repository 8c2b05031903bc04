package cairn.tools.lab;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import cairn.forwarder.core.plugin.loading.Catalogue;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.input.Values;
import cairn.forwarder.util.input.Words;
import cairn.forwarder.util.time.VirtualScheduler;
import cairn.tools.console.PluginOptions;
import cairn.tools.console.ProgressBar;
import cairn.tools.lab.netns.Cluster;
import cairn.tools.lab.report.ResultOptions;
import cairn.tools.lab.report.Results;
import cairn.tools.lab.report.RunResult;
import cairn.tools.lab.scenario.ComparedStrategy;
import cairn.tools.lab.scenario.Scenario;
import cairn.tools.lab.scenario.ScenarioFile;
import cairn.tools.lab.scenario.Variant;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code cairn lab}. */
@Command(
    name = "lab",
    sortOptions = false,
    description = "Compare caching strategies on one network and workload.")
public final class LabCommand implements Callable<Integer> {
  private static final Pattern SHARD = Pattern.compile("(\\d{1,6})/([1-9]\\d{0,5})");

  private final Set<String> engineNotes = ConcurrentHashMap.newKeySet();

  @Spec private @Nullable CommandSpec spec;

  @Parameters(paramLabel = "SCENARIO", description = "The scenario file.")
  private Path file = Path.of("");

  @Option(
      names = "--engine",
      paramLabel = "NAME",
      description =
          "How to run the routers. virtual, the default, runs them in virtual time. udp gives each a real socket, in real time. netns starts a daemon for each, and needs root.")
  private String engine = "virtual";

  @Option(
      names = "--speed",
      paramLabel = "FACTOR",
      description = "How many times faster than real time the udp engine runs (default 1).")
  private @Nullable Double speed;

  @Option(
      names = "--only",
      paramLabel = "LABEL",
      split = ",",
      description = "Run only these strategies.")
  private List<String> only = new ArrayList<>();

  @Option(
      names = "--shard",
      paramLabel = "I/N",
      description =
          "Split the runs into N shares, and run only share I. Count from 1 or from 0. 'cairn merge' joins the results.")
  private @Nullable String shard;

  @Option(
      names = "--jobs",
      paramLabel = "N",
      description = "Runs at a time (default: one for each core; 1 for netns).")
  private @Nullable Integer jobs;

  @Mixin private ResultOptions output = new ResultOptions();
  @Mixin private PluginOptions plugins = new PluginOptions();

  @Override
  public Integer call() throws InterruptedException {
    CommandLine line = requireNonNull(spec).commandLine();
    PrintWriter err = line.getErr();
    Testbed.Kind kind = checkOptions(line);
    List<String> notes = new ArrayList<>();
    Scenario scenario = ScenarioFile.read(file, notes::add);
    Catalogue catalogue = plugins.catalogue(new ReferenceStrategies());
    List<ComparedStrategy> comparedStrategies =
        scenario.variants().get(0).strategies().resolve(catalogue, only);
    ReferenceStrategies.announce(comparedStrategies, kind, notes::add);
    Experiment experiment =
        new Experiment(
            scenario,
            variant -> variant.strategies().resolve(catalogue, only),
            kind,
            (variant, compared) -> testbed(kind, variant, compared, err),
            new UncachedBaseline(scenario, catalogue.strategy("none")),
            shardOf(line, comparedStrategies));
    output.prepare();
    notes.forEach(note -> err.println("note: " + note));
    Results results;
    Runnable restoreLog = QuietLog.install();
    try (ProgressBar progress = new ProgressBar(err, String.valueOf(file.getFileName()))) {
      results =
          experiment.run(
              requireNonNullElse(
                  jobs,
                  kind == Testbed.Kind.NETNS ? 1 : Runtime.getRuntime().availableProcessors()),
              progress);
    } finally {
      restoreLog.run();
    }
    noteVirtualTime(results, scenario, err);
    warn(results, err);
    output.deliver(results, line.getOut(), err);
    return 0;
  }

  private Testbed testbed(
      Testbed.Kind kind, Variant variant, ComparedStrategy compared, PrintWriter err) {
    VirtualScheduler clock = new VirtualScheduler(variant.planningTime());
    return switch (kind) {
      case VIRTUAL ->
          new Simulation(
              variant, compared, new VirtualEngine(clock), false, variant.skipsIdleTime());
      case UDP ->
          new Simulation(
              variant,
              compared,
              new UdpEngine(clock, variant.network().size(), requireNonNullElse(speed, 1.0)),
              variant.workload().isSequential(),
              false);
      case NETNS ->
          new Emulation(
              variant,
              new Cluster.Software(compared, file, plugins.folders()),
              variant.events(),
              note -> {
                if (engineNotes.add(note)) {
                  err.println("note: " + note);
                }
              });
    };
  }

  private static void noteVirtualTime(Results results, Scenario scenario, PrintWriter err) {
    if (scenario.variants().stream().allMatch(variant -> variant.planningTime().isZero())
        && results.runs().stream().anyMatch(run -> requireNonNullElse(run.plannings(), 0L) > 0)) {
      err.println(
          "note: making a plan took no virtual time; to charge for it, set 'planning-time' in the scenario");
    }
    if (results.runs().stream()
        .anyMatch(run -> requireNonNullElse(run.skippedSeconds(), 0.0) > 0)) {
      err.println(
          "note: the lab jumped over idle time, so the routers' own traffic in it is not counted; to play it, set 'skip-idle: false'");
    }
  }

  private Testbed.Kind checkOptions(CommandLine line) {
    Testbed.Kind kind;
    try {
      kind = Values.choice(engine, Testbed.Kind.class);
    } catch (IllegalArgumentException e) {
      throw new ParameterException(line, "--engine: " + e.getMessage(), e);
    }
    if (speed != null && (kind != Testbed.Kind.UDP || !(speed >= 0.001 && speed <= 1e6))) {
      throw new ParameterException(
          line, "--speed is a factor from 0.001 to 1000000, and needs --engine udp");
    }
    if (jobs != null && (jobs < 1 || jobs > 1024)) {
      throw new ParameterException(line, "--jobs must be from 1 to 1024");
    }
    return kind;
  }

  private Results.@Nullable Shard shardOf(
      CommandLine line, List<ComparedStrategy> comparedStrategies) {
    if (shard == null) {
      return null;
    }
    Matcher parts = SHARD.matcher(shard);
    if (!parts.matches() || Integer.parseInt(parts.group(1)) > Integer.parseInt(parts.group(2))) {
      throw new ParameterException(line, "--shard takes I/N with I at most N, such as 2/8");
    }
    if (!output.keepsParts()) {
      line.getErr()
          .println("warning: without --out or --json, nothing of this shard is kept to merge");
    }
    int number = Integer.parseInt(parts.group(1));
    int count = Integer.parseInt(parts.group(2));
    return new Results.Shard(
        number == 0 ? count : number,
        count,
        comparedStrategies.stream().map(ComparedStrategy::label).toList());
  }

  private static void warn(Results results, PrintWriter err) {
    Set<String> warnings = new LinkedHashSet<>();
    for (RunResult run : results.runs()) {
      if (run.strategyCounters().containsKey(Words.of(Counter.STRATEGY_ERRORS))) {
        warnings.add(Words.quote(run.label()) + " threw exceptions, so its results may mislead");
      }
      if (run.satisfied() < run.requests() && results.layoutOf(run).events().isEmpty()) {
        warnings.add(
            Words.quote(run.label())
                + " left requests unanswered; 'drops' in the JSON gives the causes");
      }
      results.layoutOf(run).events().stream()
          .filter(event -> event.atSeconds() != null && event.atSeconds() > run.durationSeconds())
          .forEach(
              event ->
                  warnings.add(
                      "a run ended before the event "
                          + Words.quote(event.description())
                          + "; bring it forward, or add requests"));
    }
    if (distinct(results, RunResult::seed) > 1
        && distinct(
                results,
                run ->
                    Arrays.asList(
                        run.label(),
                        run.sweep(),
                        run.hits(),
                        run.meanLatencyMs(),
                        run.durationSeconds()))
            == distinct(results, run -> List.of(run.label(), run.sweep()))
        && results.shard() == null) {
      warnings.add(
          "every seed gave the same results, as nothing here is random, so the intervals say nothing");
    }
    warnings.forEach(warning -> err.println("warning: " + warning));
  }

  private static long distinct(Results results, Function<RunResult, Object> key) {
    return results.runs().stream().map(key).distinct().count();
  }
}
