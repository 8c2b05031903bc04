package cairn.tools;

import static java.nio.charset.StandardCharsets.UTF_8;

import cairn.forwarder.input.FailureException;
import cairn.forwarder.input.InputException;
import cairn.forwarder.input.Words;
import cairn.forwarder.router.Version;
import com.google.common.collect.ImmutableMap;
import java.io.PrintStream;
import java.io.PrintWriter;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/**
 * The entry point: picks a command, and turns what it throws into one message and an exit status.
 */
@Command(
    name = "cairn",
    description = "A Named Data Networking router whose caching decisions are plug-ins.")
public final class Cairn {
  private static final int FAILED = 1;
  private static final int BAD_INPUT = 2;

  private static final ImmutableMap<String, String> COMMANDS =
      ImmutableMap.<String, String>builder()
          .put("run", "daemon.RunCommand")
          .put("ctl", "ctl.CtlCommand")
          .put("put", "apps.PutCommand")
          .put("get", "apps.GetCommand")
          .put("ping", "apps.PingCommand")
          .put("traffic", "traffic.TrafficCommand")
          .put("strategies", "catalogue.StrategiesCommand")
          .put("network", "topology.NetworkCommand")
          .put("lab", "lab.LabCommand")
          .put("merge", "lab.MergeCommand")
          .put("plan", "plan.PlanCommand")
          .put("deploy", "deploy.DeployCommand")
          .put("key", "daemon.KeyCommand")
          .put("from-nfd", "nfdconf.FromNfdCommand")
          .put("bench", "bench.BenchCommand")
          .buildOrThrow();

  private Cairn() {}

  public static void main(String[] arguments) {
    System.exit(run(writerTo(System.out), writerTo(System.err), arguments));
  }

  /** Runs a command line in this process and returns its exit status. */
  public static int run(PrintWriter out, PrintWriter err, String... arguments) {
    CommandLine line =
        commandLine(arguments.length == 0 ? "" : arguments[0]).setOut(out).setErr(err);
    if (arguments.length == 0) {
      line.usage(err, Ansi.OFF);
      return BAD_INPUT;
    }
    int status = line.execute(arguments);
    out.flush();
    err.flush();
    return status;
  }

  /** Holds only the chosen command if there is one, as reading them all slows every start. */
  public static CommandLine commandLine(String chosen) {
    CommandLine line = new CommandLine(new Cairn());
    CommandSpec spec = line.getCommandSpec().version("cairn " + Version.current());
    spec.addOption(
        OptionSpec.builder("-h", "--help")
            .usageHelp(true)
            .scopeType(ScopeType.INHERIT)
            .description("Show this help.")
            .build());
    spec.addOption(
        OptionSpec.builder("-V", "--version")
            .versionHelp(true)
            .description("Show the version.")
            .build());
    COMMANDS.forEach(
        (name, type) -> {
          if (name.equals(chosen) || !COMMANDS.containsKey(chosen)) {
            try {
              line.addSubcommand(name, Class.forName("cairn.tools." + type));
            } catch (ClassNotFoundException e) {
              return;
            }
          }
        });
    return line.setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .setParameterExceptionHandler((error, arguments) -> badUsage(error))
        .setExecutionExceptionHandler((error, command, parsed) -> failure(error, command.getErr()));
  }

  private static int badUsage(ParameterException error) {
    CommandLine command = error.getCommandLine();
    command
        .getErr()
        .println(
            "cairn: "
                + Words.printable(String.valueOf(error.getMessage()))
                + "; see '"
                + command.getCommandSpec().qualifiedName()
                + " --help'");
    UnmatchedArgumentException.printSuggestions(error, command.getErr());
    return BAD_INPUT;
  }

  private static int failure(Exception error, PrintWriter err) {
    if (error instanceof InputException || error instanceof FailureException) {
      err.println("cairn: " + error.getMessage());
      return error instanceof InputException ? BAD_INPUT : FAILED;
    }
    err.println("cairn: an unexpected error; please report it with what follows");
    error.printStackTrace(err);
    return FAILED;
  }

  private static PrintWriter writerTo(PrintStream stream) {
    return new PrintWriter(stream, true, UTF_8);
  }
}
