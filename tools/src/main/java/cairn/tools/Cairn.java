package cairn.tools;

import static java.nio.charset.StandardCharsets.UTF_8;

import cairn.forwarder.router.Version;
import cairn.forwarder.util.input.FailureException;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.Words;
import cairn.tools.apps.GetCommand;
import cairn.tools.apps.IdentityCommand;
import cairn.tools.apps.PingCommand;
import cairn.tools.apps.PutCommand;
import cairn.tools.apps.traffic.TrafficCommand;
import cairn.tools.lab.AdviseCommand;
import cairn.tools.lab.LabCommand;
import cairn.tools.lab.LossesCommand;
import cairn.tools.lab.MergeCommand;
import cairn.tools.lab.plan.PlanCommand;
import cairn.tools.lab.topology.NetworkCommand;
import cairn.tools.operations.bench.BenchCommand;
import cairn.tools.operations.catalogue.NewPluginCommand;
import cairn.tools.operations.catalogue.StrategiesCommand;
import cairn.tools.operations.ctl.CtlCommand;
import cairn.tools.operations.ctl.PlainCtlLine;
import cairn.tools.operations.daemon.KeyCommand;
import cairn.tools.operations.daemon.RunCommand;
import cairn.tools.operations.deploy.DeployCommand;
import cairn.tools.operations.nfdconf.FromNfdCommand;
import com.google.common.collect.ImmutableMap;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.file.Path;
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

  private Cairn() {}

  public static void main(String[] arguments) {
    // Or picocli searches every jar for Groovy.
    System.setProperty("picocli.disable.closures", "true");
    System.exit(run(writerTo(System.out), writerTo(System.err), arguments));
  }

  /** Runs a command line in this process and returns its exit status. */
  public static int run(PrintWriter out, PrintWriter err, String... arguments) {
    try {
      return runIfPlain(out, err, arguments) ? 0 : parseAndRun(out, err, arguments);
    } catch (RuntimeException | InterruptedException e) {
      return failure(e, err);
    } finally {
      out.flush();
      err.flush();
    }
  }

  /**
   * Runs the everyday forms of {@code run} and {@code ctl} without picocli, which is slow to load.
   * For any other command line, it does nothing and returns false.
   */
  private static boolean runIfPlain(PrintWriter out, PrintWriter err, String... arguments)
      throws InterruptedException {
    boolean hasOperand = arguments.length == 2 && !arguments[1].startsWith("-");
    if ((arguments.length == 1 || hasOperand) && arguments[0].equals("run")) {
      RunCommand.runWith(hasOperand ? Path.of(arguments[1]) : null);
      return true;
    }
    return PlainCtlLine.run(arguments, out, err);
  }

  private static int parseAndRun(PrintWriter out, PrintWriter err, String... arguments) {
    CommandLine line =
        commandLine(arguments.length == 0 ? "" : arguments[0]).setOut(out).setErr(err);
    if (arguments.length == 0) {
      line.usage(err, Ansi.OFF);
      return BAD_INPUT;
    }
    return line.execute(arguments);
  }

  /** Holds only the chosen command if there is one, as reading them all slows every start. */
  public static CommandLine commandLine(String chosen) {
    CommandLine line = new CommandLine(new Cairn());
    CommandSpec spec =
        line.getCommandSpec().versionProvider(() -> new String[] {"cairn " + Version.current()});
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
    ImmutableMap<String, Class<?>> commands = commands();
    commands.forEach(
        (name, type) -> {
          if (name.equals(chosen) || !commands.containsKey(chosen)) {
            line.addSubcommand(name, type);
          }
        });
    return line.setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .setParameterExceptionHandler((error, given) -> badUsage(error))
        .setExecutionExceptionHandler((error, command, parsed) -> failure(error, command.getErr()));
  }

  /** This is not a constant, because the plain forms would then load every command's class. */
  private static ImmutableMap<String, Class<?>> commands() {
    return ImmutableMap.<String, Class<?>>builder()
        .put("run", RunCommand.class)
        .put("ctl", CtlCommand.class)
        .put("put", PutCommand.class)
        .put("get", GetCommand.class)
        .put("ping", PingCommand.class)
        .put("traffic", TrafficCommand.class)
        .put("strategies", StrategiesCommand.class)
        .put("new-plugin", NewPluginCommand.class)
        .put("network", NetworkCommand.class)
        .put("lab", LabCommand.class)
        .put("advise", AdviseCommand.class)
        .put("merge", MergeCommand.class)
        .put("losses", LossesCommand.class)
        .put("plan", PlanCommand.class)
        .put("deploy", DeployCommand.class)
        .put("key", KeyCommand.class)
        .put("identity", IdentityCommand.class)
        .put("from-nfd", FromNfdCommand.class)
        .put("bench", BenchCommand.class)
        .buildOrThrow();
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
