package cairn.tools.apps;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.input.InputException;
import cairn.tools.operations.daemon.RouterOptions;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code cairn ping}, which names its probes as ndnping does: PREFIX/ping/NUMBER. */
@Command(description = "Probe a prefix, or answer probes; works with ndnping and ndnpingserver.")
public final class PingCommand implements Callable<Integer> {
  private static final Duration FRESHNESS = Duration.ofSeconds(1);

  @Spec private @Nullable CommandSpec spec;
  @Mixin private final RouterOptions router = new RouterOptions();

  @Parameters(paramLabel = "PREFIX", description = "The prefix that the server answers under.")
  private String prefix = "";

  @Option(names = "--serve", description = "Answer probes until stopped.")
  private boolean serve;

  @Option(
      names = {"-c", "--count"},
      paramLabel = "N",
      description = "Send this many probes. Default: until stopped.")
  private long count = Long.MAX_VALUE;

  @Option(
      names = {"-i", "--interval"},
      paramLabel = "TIME",
      converter = TimeOption.class,
      description = "The time between probes. Default: 1s.")
  private Duration interval = Duration.ofSeconds(1);

  @Option(
      names = "--timeout",
      paramLabel = "TIME",
      converter = TimeOption.class,
      description = "How long to wait for each answer. Default: 4s.")
  private Duration timeout = Duration.ofSeconds(4);

  @Override
  public Integer call() {
    if (count < 1) {
      throw new InputException("--count must be at least 1");
    }
    CommandLine line = requireNonNull(spec).commandLine();
    Name probes = Names.parse(prefix).append("ping");
    try (Connections connections = new Connections()) {
      if (serve) {
        Server.serve(
            connections,
            router,
            probes,
            (interest, reply) -> answer(probes, interest).ifPresent(reply),
            () -> line.getErr().println("answering " + probes + "; stop with Ctrl-C"));
        return 0;
      }
      Pinger pinger =
          new Pinger(
              connections.connect(router).session(), probes, interval, timeout, line.getOut());
      Thread onInterrupt = new Thread(pinger::printSummary);
      Runtime.getRuntime().addShutdownHook(onInterrupt);
      try {
        boolean answered = connections.await(() -> pinger.start(count));
        pinger.printSummary();
        return answered ? 0 : 1;
      } finally {
        Runtime.getRuntime().removeShutdownHook(onInterrupt);
      }
    }
  }

  static Optional<byte[]> answer(Name probes, Interest interest) {
    return Optional.of(interest.name())
        .filter(probes::isPrefixOf)
        .map(name -> new DataBuilder(name).freshnessMillis(FRESHNESS.toMillis()).encode());
  }
}
