package cairn.tools.apps;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.packet.Name;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.Words;
import cairn.tools.apps.endpoints.Download;
import cairn.tools.apps.endpoints.Session;
import cairn.tools.console.ProgressBar;
import cairn.tools.operations.daemon.RouterOptions;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code cairn get}. */
@Command(description = "Fetch a file by name, checking every segment.")
public final class GetCommand implements Callable<Integer> {
  private static final int MAX_WINDOW = 4096;

  @Spec private @Nullable CommandSpec spec;
  @Mixin private final RouterOptions router = new RouterOptions();

  @Parameters(paramLabel = "NAME", description = "The name, with or without a version.")
  private String name = "";

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "Write here, once all has arrived. Default: standard output.")
  private Path output = Path.of("-");

  @Option(
      names = "--latest",
      description = "Ask the producer for its latest version, even if a fresh copy is stored.")
  private boolean latest;

  @Option(
      names = "--cert",
      paramLabel = "FILE",
      description = "Take only packets signed by this NDN certificate's key.")
  private @Nullable Path certificate;

  @Option(
      names = "--window",
      paramLabel = "N",
      description = "The most Interests that may wait at once. Default: ${DEFAULT-VALUE}.")
  private int maxWindow = Download.DEFAULT_WINDOW;

  @Option(
      names = "--timeout",
      paramLabel = "TIME",
      converter = TimeOption.class,
      description = "Give up after trying this long for one packet. Default: 15s.")
  private Duration timeout = Download.DEFAULT_TIMEOUT;

  private long bytes;

  @Override
  public Integer call() {
    if (maxWindow < 1 || maxWindow > MAX_WINDOW) {
      throw new InputException("--window must be from 1 to " + MAX_WINDOW);
    }
    PrintWriter err = requireNonNull(spec).commandLine().getErr();
    Name wanted = Names.parse(name);
    Verifier verifier =
        certificate == null ? Verifier.ofDigests() : Verifier.ofCertificate(certificate);
    long started = System.nanoTime();
    Fetch.Summary summary;
    try (OutputFile destination = new OutputFile(output);
        Connections connections = new Connections();
        ProgressBar bar = new ProgressBar(err, name)) {
      Fetch.Sink sink =
          (content, share) -> {
            destination.write(content);
            bytes += content.length;
            bar.update(share, () -> String.format(Locale.ROOT, "%.1f MB", (double) bytes / 1e6));
          };
      Session session = connections.connect(router).session();
      summary =
          connections.await(
              () -> new Fetch(wanted, verifier, sink).start(session, latest, maxWindow, timeout));
      destination.commit();
    }
    double seconds = (double) (System.nanoTime() - started) / 1e9;
    err.printf(
        Locale.ROOT,
        "%s: %d bytes in %s, %.2f s, %.1f MB/s, %d asked for again%n",
        summary.name(),
        bytes,
        Words.count(summary.segments(), "segment"),
        seconds,
        (double) bytes / 1e6 / seconds,
        summary.repeats());
    if (verifier.passedUnchecked()) {
      err.println(
          "warning: signatures were not checked; give the signer's certificate with --cert");
    }
    return 0;
  }
}
