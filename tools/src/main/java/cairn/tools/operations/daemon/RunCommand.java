package cairn.tools.operations.daemon;

import cairn.forwarder.daemon.Daemon;
import cairn.forwarder.daemon.config.ConfigFile;
import cairn.forwarder.daemon.config.RouterConfig;
import cairn.forwarder.packet.Name;
import cairn.forwarder.router.Version;
import cairn.forwarder.util.input.FailureException;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.Words;
import cairn.tools.console.PluginOptions;
import cairn.tools.operations.monitor.Monitor;
import com.google.common.base.Joiner;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/**
 * {@code cairn run}, which starts a {@link Daemon} and its monitor, and runs until a signal stops
 * it.
 */
@Command(
    name = "run",
    description = "Run the router. SIGHUP reloads its config, and SIGTERM stops it.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class RunCommand implements Callable<Integer> {
  private static final Logger LOG = LoggerFactory.getLogger(RunCommand.class);

  @Spec private CommandSpec spec;
  @Mixin private PluginOptions plugins = new PluginOptions();

  @Parameters(
      paramLabel = "CONFIG",
      arity = "0..1",
      description = "A YAML file. Without one, the router serves this host only.")
  private @Nullable Path file;

  @Option(names = "--check", description = "Check the config, and exit without opening a socket.")
  private boolean onlyCheck;

  /** Does what {@code cairn run [CONFIG]} does when it is given no option. */
  public static void runWith(@Nullable Path config) throws InterruptedException {
    RunCommand command = new RunCommand();
    command.file = config;
    command.serve();
  }

  @Override
  public Integer call() throws InterruptedException {
    if (onlyCheck) {
      check();
    } else {
      serve();
    }
    return 0;
  }

  private RouterConfig read() {
    return file == null
        ? ConfigFile.defaults(plugins.folders())
        : ConfigFile.read(file, plugins.folders());
  }

  private void check() {
    RouterConfig config = read();
    Daemon.rehearse(config);
    config
        .warnings()
        .forEach(
            warning ->
                spec.commandLine().getErr().println("cairn: warning: " + Words.printable(warning)));
    spec.commandLine()
        .getOut()
        .println(Words.printable((file == null ? "the default config" : file) + " is valid"));
  }

  private void serve() throws InterruptedException {
    // Netty's flight-recorder events only slow the start.
    System.getProperties().putIfAbsent("io.netty.jfr.enabled", "false");
    Thread.setDefaultUncaughtExceptionHandler(RunCommand::onUncaught);
    HeapWatch.start();
    Signals signals = new Signals();
    try (Daemon daemon = Daemon.start(this::read);
        Monitor monitor = new Monitor(daemon)) {
      daemon.watchConfig(config -> monitor.moveTo(config.monitor()));
      announce(daemon.config());
      signals.onReload(() -> reload(daemon));
      notifySystemd();
      signals.awaitStop();
      daemon.stopForwarding();
      signals.forwardingHasStopped();
    }
    LOG.info("stopped");
  }

  /** Tells systemd that the router is ready, so that the units which wait for it can start. */
  private static void notifySystemd() {
    if (System.getenv("NOTIFY_SOCKET") != null) {
      try {
        // Java cannot send a datagram to a Unix socket, so systemd's own command does it.
        new ProcessBuilder("systemd-notify", "--ready").inheritIO().start();
      } catch (IOException e) {
        LOG.warn("could not tell systemd that the router is ready: {}", e.getMessage());
      }
    }
  }

  private static void reload(Daemon daemon) {
    try {
      daemon.reload();
    } catch (InputException | FailureException e) {
      LOG.info("correct the config, and reload again");
    } catch (RuntimeException | LinkageError | StackOverflowError e) {
      LOG.error("the reload failed; the router carries on", e);
    }
  }

  /**
   * The router's own code cannot go on once it has been refused memory, whether or not the heap is
   * still full.
   */
  private static void onUncaught(Thread thread, Throwable error) {
    try {
      LOG.error("the thread {} has failed", thread.getName(), error);
    } finally {
      if (error instanceof OutOfMemoryError) {
        Runtime.getRuntime().halt(1);
      }
    }
  }

  private void announce(RouterConfig config) {
    if (file == null) {
      LOG.info(
          "only this host can reach the router; to open it up, run it with a config file that"
              + " says 'listen: {udp: 0.0.0.0:6363, tcp: 0.0.0.0:6363, unix: PATH}'");
    }
    LOG.info(
        "cairn {} is ready on {}, with {} and a capacity of {} packets",
        Version.current(),
        config.listen().isEmpty() ? "no socket" : Joiner.on(", ").join(config.listen()),
        config.cache().strategies().get(Name.ROOT),
        config.cache().capacity());
  }
}
