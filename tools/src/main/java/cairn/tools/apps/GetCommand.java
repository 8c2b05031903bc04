package cairn.tools.apps;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.daemon.trust.Certificate;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.Words;
import cairn.tools.apps.VersionDiscovery.Policy;
import cairn.tools.apps.endpoints.Download;
import cairn.tools.console.ProgressBar;
import cairn.tools.operations.daemon.RouterOptions;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code cairn get}: its options, and where its {@link Fetcher} writes. */
@Command(description = "Fetch the current version of a file or a folder, and check it.")
public final class GetCommand implements Runnable {
  private static final int MAX_WINDOW = 4096;

  @Spec private @Nullable CommandSpec spec;
  @Mixin private final RouterOptions router = new RouterOptions();

  @Parameters(paramLabel = "NAME", description = "The name, with or without a version.")
  private String name = "";

  @Option(
      names = {"-o", "--output"},
      paramLabel = "PATH",
      description =
          "The file or folder to write. A file appears once it is whole. Default: standard output.")
  private Path output = Path.of("-");

  @Option(
      names = "--latest",
      description =
          "Fail if the producer does not name the version, even if a fresh copy is stored.")
  private boolean latest;

  @Option(
      names = "--stale",
      description = "Accept a stale copy if neither the producer nor a fresh copy answers.")
  private boolean stale;

  @Option(
      names = "--cert",
      paramLabel = "FILE",
      description = "Accept only packets signed by this NDN certificate's key.")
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

  @Override
  public void run() {
    Name wanted = Names.parse(name);
    Fetcher.Options options = options();
    Path parent = output.toAbsolutePath().getParent();
    if (parent != null && !Files.isDirectory(parent)) {
      throw OutputFile.cannotWrite(output);
    }
    PrintWriter err = requireNonNull(spec).commandLine().getErr();
    Fetcher fetcher;
    VersionDiscovery.Found found;
    String files = "";
    long started;
    try (Connections connections = new Connections();
        ProgressBar bar = new ProgressBar(err, name)) {
      fetcher = new Fetcher(connections.connect(router).session(), options);
      DoubleConsumer progress =
          share ->
              bar.update(
                  share,
                  () -> String.format(Locale.ROOT, "%.1f MB", (double) fetcher.bytes() / 1e6));
      started = System.nanoTime();
      found = connections.await(() -> fetcher.find(wanted));
      if (Names.endsInListing(Names.withoutVersion(found.name()))
          && !Names.endsInListing(Names.withoutVersion(wanted))) {
        if (OutputFile.isStandardOutput(output)) {
          throw new InputException(wanted + " is a folder; say where to copy it with -o");
        }
        FolderFetch copy =
            new FolderFetch(fetcher, failure -> err.println("cairn: " + failure), progress);
        files =
            Words.count(connections.await(() -> copy.start(wanted, found, output)), "file") + ", ";
      } else {
        try (OutputFile file = OutputFile.named(output)) {
          Fetcher.Sink sink =
              (content, share) -> {
                file.write(content);
                progress.accept(share);
              };
          connections.await(() -> fetcher.download(found, sink));
          file.commit();
        }
      }
    }
    double seconds = (double) (System.nanoTime() - started) / 1e9;
    err.printf(
        Locale.ROOT,
        "%s: %s%d bytes in %s, %.2f s, %.1f MB/s, %d asked for again%n",
        files.isEmpty() ? found.name() : wanted,
        files,
        fetcher.bytes(),
        Words.count(fetcher.segments(), "segment"),
        seconds,
        (double) fetcher.bytes() / 1e6 / seconds,
        fetcher.retransmissions());
    if (fetcher.skippedSignature()) {
      err.println(
          "warning: signatures were not checked; give the signer's certificate with --cert");
    }
  }

  private Fetcher.Options options() {
    if (maxWindow < 1 || maxWindow > MAX_WINDOW) {
      throw new InputException("--window must be from 1 to " + MAX_WINDOW);
    } else if (latest && stale) {
      throw new InputException("give either --latest or --stale, not both");
    }
    Optional<Certificate> signer = Optional.ofNullable(certificate).map(Certificate::read);
    if (signer.isPresent() && !signer.get().validity().includes(System.currentTimeMillis())) {
      throw new InputException(
          String.valueOf(certificate),
          0,
          "the certificate has expired or is not valid yet; get a current one");
    }
    Policy fallback = stale ? Policy.STALE : Policy.FRESH;
    return new Fetcher.Options(latest ? Policy.LATEST : fallback, signer, maxWindow, timeout);
  }
}
