package cairn.tools.apps.traffic;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.core.plugin.loading.Catalogue;
import cairn.forwarder.daemon.status.Reports;
import cairn.forwarder.network.Network;
import cairn.forwarder.util.input.FailureException;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.Values;
import cairn.forwarder.util.input.Words;
import cairn.tools.apps.Connections;
import cairn.tools.apps.endpoints.Consumers;
import cairn.tools.console.PluginOptions;
import cairn.tools.console.ProgressBar;
import cairn.tools.lab.report.ResultOptions;
import cairn.tools.lab.report.Results;
import cairn.tools.lab.report.RunKey;
import cairn.tools.lab.report.ScenarioSummary;
import cairn.tools.lab.report.Tally;
import cairn.tools.lab.scenario.Scenario;
import cairn.tools.lab.scenario.ScenarioFile;
import cairn.tools.lab.topology.TopologyReader;
import cairn.tools.operations.daemon.RouterOptions;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code cairn traffic}. */
@Command(
    name = "traffic",
    sortOptions = false,
    description =
        "Send a scenario's requests through a running router, or generate load with --ask and --serve.")
public final class TrafficCommand implements Callable<Integer> {
  private static final long MAX_WAIT_SECONDS = Duration.ofDays(7).toSeconds();

  @Spec private @Nullable CommandSpec spec;

  @Parameters(
      paramLabel = "SCENARIO",
      arity = "0..1",
      description = "The scenario file, the same on every host.")
  private @Nullable Path file;

  @Option(
      names = "--as",
      paramLabel = "ROUTER",
      description =
          "The scenario's router whose requests to send. Default: the running router's name.")
  private @Nullable String as;

  @Option(
      names = "--start",
      paramLabel = "SECONDS",
      description = "The time at which all hosts begin, as 'date +%%s' prints it. Default: now.")
  private @Nullable String start;

  @Option(
      names = "--speed",
      paramLabel = "FACTOR",
      description = "Send the requests this many times faster. Default: 1.")
  private String speed = "1";

  @Option(
      names = "--pause",
      paramLabel = "TIME",
      description = "How long all hosts wait for the last requests of the warm-up, and of the run.")
  private @Nullable String pause;

  @Option(
      names = "--only",
      paramLabel = "LABEL",
      description = "Fail unless the router runs the scenario's strategy with this label.")
  private @Nullable String only;

  @Mixin private ResultOptions output = new ResultOptions();
  @Mixin private TrafficOptions load = new TrafficOptions();
  @Mixin private RouterOptions router = new RouterOptions();
  @Mixin private PluginOptions plugins = new PluginOptions();

  @Override
  public Integer call() {
    CommandLine line = requireNonNull(spec).commandLine();
    if (Stream.of(file, load.ask, load.serve).filter(Objects::nonNull).count() != 1) {
      throw new ParameterException(line, "give one of a SCENARIO, --ask PREFIX and --serve PREFIX");
    }
    if (file != null) {
      allowOnly(
          line,
          "a scenario",
          "--as",
          "--start",
          "--speed",
          "--pause",
          "--only",
          "--json",
          "--out",
          "--plugins");
      play(file, line);
    } else if (load.serve != null) {
      allowOnly(line, "--serve", "--serve", "--payload");
      load.serve(router, line.getErr());
    } else {
      allowOnly(
          line,
          "--ask",
          "--ask",
          "--requests",
          "--objects",
          "--alpha",
          "--seed",
          "--rate",
          "--window",
          "--payload",
          "--json");
      return ask(line);
    }

    return 0;
  }

  private static void allowOnly(CommandLine line, String mode, String... options) {
    for (CommandLine.Model.OptionSpec given : line.getParseResult().matchedOptions()) {
      if (!given.longestName().equals("--router")
          && !List.of(options).contains(given.longestName())) {
        throw new ParameterException(line, given.longestName() + " does not go with " + mode);
      }
    }
  }

  private int ask(CommandLine line) {
    Tally tally;
    try (ProgressBar progress = new ProgressBar(line.getErr(), "asking")) {
      tally = load.ask(router, progress);
    }
    line.getOut().println(TrafficOptions.describe(tally, output.isJson()));
    return tally.satisfied == 0 || tally.drops.containsKey(Consumers.WRONG_DATA) ? 1 : 0;
  }

  private void play(Path path, CommandLine line) {
    PrintWriter err = line.getErr();
    double factor = TrafficOptions.read("--speed", speed, text -> Values.number(text, 0.001, 1e6));
    Optional<Instant> moment = Optional.ofNullable(start).map(TrafficCommand::momentOf);
    Scenario scenario = ScenarioFile.read(path, note -> err.println("note: " + note));
    Network network = scenario.network();
    Duration wait =
        pause == null
            ? HostWorkload.defaultPause(scenario)
            : TrafficOptions.read("--pause", pause, Values::duration);
    noteDifferences(scenario, err);
    output.prepare();
    try (Connections connections = new Connections();
        CounterReader counterReader = new CounterReader(router, network)) {
      Reports.Status status = counterReader.status();
      int self = indexOfRouter(status, network, err);
      Catalogue catalogue = plugins.catalogue();
      RunningStrategy running = new RunningStrategy(scenario, catalogue, status);
      RunKey key = only == null ? running.key() : running.keyOf(only);
      Tally tally;
      try (ProgressBar progress = new ProgressBar(err, network.name(self))) {
        HostWorkload play =
            new HostWorkload(scenario, self, factor, router, connections, counterReader);
        Instant first = moment.orElseGet(Instant::now);
        if (first.plus(HostWorkload.CLOCK_MARGIN).isBefore(Instant.now())) {
          throw new FailureException(
              "the --start time passed before this host was ready; choose a later one, and check the clocks");
        }
        tally = play.play(connections.timeOf(first), wait, progress);
        play.warnings().forEach(warning -> err.println("warning: " + warning));
      }
      if (!new RunningStrategy(scenario, catalogue, counterReader.status())
          .key()
          .equals(running.key())) {
        err.println(
            "warning: the router's strategy changed during the run, so these results mix two");
      }
      output.deliver(
          Results.ofHost(
              ScenarioSummary.of(scenario).withoutEvents(),
              new Results.HostPart(network.name(self), network.names(), key, tally)),
          line.getOut(),
          err);
    }
  }

  private static Instant momentOf(String seconds) {
    long latest = Instant.now().getEpochSecond() + MAX_WAIT_SECONDS;
    return Instant.ofEpochSecond(
        TrafficOptions.read("--start", seconds, text -> Values.integer(text, 0, latest)));
  }

  private int indexOfRouter(Reports.Status status, Network network, PrintWriter err) {
    String own = status.router();
    if (own.isEmpty() && as == null) {
      throw new InputException(
          "the router has no network file, and so no name; name the scenario's router whose requests it sends with --as");
    }
    int self =
        TrafficOptions.read(
            as == null ? "the router's name" : "--as",
            as == null ? own : as,
            name -> TopologyReader.routerOf(network, name));
    if (!own.isEmpty() && !own.equals(network.name(self))) {
      throw new InputException(
          "--as: that router is "
              + Words.quote(own)
              + "; leave out --as, or name another with --router");
    }
    if (own.isEmpty() && network.size() > 1) {
      err.println("warning: the router has no network file, so its links' load is not counted");
    }
    if (status.store().capacity() != network.capacity(self)) {
      err.println(
          "warning: the router's cache holds "
              + status.store().capacity()
              + " packets, and the scenario's "
              + network.capacity(self));
    }
    return self;
  }

  private static void noteDifferences(Scenario scenario, PrintWriter err) {
    if (scenario.variants().size() > 1) {
      err.println("note: hosts play the workload as it is written, without the sweep");
    }
    if (!scenario.events().isEmpty()) {
      err.println("note: hosts leave out the scenario's events");
    }
    if (scenario.workload().isSequential()) {
      err.println(
          "note: hosts cannot take turns, so requests follow the trace's times, or come 100 a second");
    }
  }
}
