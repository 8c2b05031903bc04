package cairn.tools.apps;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.daemon.trust.Identity;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Signer;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.util.input.FailureException;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.TextFiles;
import cairn.forwarder.util.input.Words;
import cairn.forwarder.util.time.Scheduler;
import cairn.tools.console.ProgressBar;
import cairn.tools.operations.daemon.RouterOptions;
import com.google.common.io.MoreFiles;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.AccessMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code cairn put}. It sets up a {@link Publisher} for a file, a folder or a stream. */
@Command(description = "Publish a file or a folder under a name, and serve it until stopped.")
public final class PutCommand implements Runnable {
  private static final Logger LOG = LoggerFactory.getLogger(PutCommand.class);

  /**
   * A folder's files of this size are indexed at the start, as a consumer might not wait for them.
   */
  private static final long LARGE_FILE_BYTES = 100_000_000;

  private static final int INDEXING_ATTEMPTS = 3;

  @Spec private @Nullable CommandSpec spec;
  @Mixin private final RouterOptions router = new RouterOptions();

  @Parameters(
      index = "0",
      paramLabel = "NAME",
      description = "The name. A version is added unless it ends in one, such as /v=3.")
  private String name = "";

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "PATH",
      description = "The file or folder, whose changes are followed. Default: standard input.")
  private Path path = Path.of("-");

  @Option(
      names = "--size",
      paramLabel = "BYTES",
      description = "The most content in each segment. Default: ${DEFAULT-VALUE}.")
  private int segmentSize = 8000;

  @Option(
      names = "--freshness",
      paramLabel = "TIME",
      converter = TimeOption.class,
      description = "How long a stored copy counts as fresh. Default: 10s.")
  private Duration freshness = Duration.ofSeconds(10);

  @Option(
      names = "--state",
      paramLabel = "DIR",
      description =
          "Where versions are remembered. Default: cairn/published in XDG_STATE_HOME or ~/.local/state.")
  private @Nullable Path state;

  @Override
  public void run() {
    if (segmentSize < 1 || segmentSize > Tlv.MAX_PACKET_SIZE) {
      throw new InputException("--size must be from 1 to " + Tlv.MAX_PACKET_SIZE + " bytes");
    }
    Name given = Names.parse(name);
    boolean isStandardInput = path.toString().equals("-");
    boolean isFolder = !isStandardInput && Files.isDirectory(path);
    if (isFolder && Names.endsInVersion(given)) {
      throw new InputException(
          "each file of a folder gets its own version; give a name without one");
    }
    Signer signer = router.identity().<Signer>map(Identity::key).orElse(Signer.DIGEST);
    try (Connections connections = new Connections()) {
      if (!isStandardInput) {
        path.getFileSystem().provider().checkAccess(path, AccessMode.READ);
      }
      Path indexFolder = indexFolder();
      VersionIndex index = new VersionIndex(indexFolder, segmentSize, signer);
      Scheduler loop = connections.scheduler();
      Publisher.Lookup lookup;
      Runnable onReady;
      if (isFolder) {
        PublishedFolder folder = new PublishedFolder(given, path, secrets(indexFolder));
        indexLargeFiles(folder, index);
        lookup = new OpenPublications(folder, index, loop);
        onReady = () -> announce(given, "the files in " + Words.printable(path.toString()));
      } else {
        boolean isStream = isStandardInput || !Files.isRegularFile(path);
        Publication first =
            isStream ? openCopy(given, isStandardInput, index) : open(given, path, index);
        if (isStream || Names.endsInVersion(given)) {
          lookup = Publisher.Lookup.of(first);
        } else {
          first.close();
          lookup = new OpenPublications(OpenPublications.Sources.ofFile(given, path), index, loop);
        }
        String size = first.size() + " bytes in " + Words.count(first.segments(), "segment");
        onReady = () -> announce(first.version(), size);
      }
      Publisher publisher = new Publisher(lookup, freshness, signer, loop);
      Server.serve(connections, router, Names.withoutVersion(given), publisher, onReady);
    } catch (IOException e) {
      throw TextFiles.failure(path, e);
    }
  }

  /** A stream can be read only once, so it is served from a temporary file that has no name. */
  private Publication openCopy(Name given, boolean isStandardInput, VersionIndex index)
      throws IOException {
    try (InputStream in = isStandardInput ? System.in : Files.newInputStream(path)) {
      Path copy = Files.createTempFile("cairn-put", null);
      copy.toFile().deleteOnExit();
      try (OutputStream out = Files.newOutputStream(copy)) {
        in.transferTo(out);
        return open(given, copy, index);
      } finally {
        Files.delete(copy);
      }
    } catch (IOException e) {
      throw new FailureException(
          "cannot copy " + path + " to the temporary folder: " + e.getMessage(), e);
    }
  }

  private Publication open(Name given, Path file, VersionIndex index) throws IOException {
    for (int attempt = 0; attempt < INDEXING_ATTEMPTS; attempt++) {
      Optional<Publication> opened = openWithProgress(Source.ofFile(given, file), index);
      if (opened.isPresent()) {
        return opened.get();
      }
    }
    throw new FailureException(
        Words.printable(
            file + " keeps changing; to publish it as it is now, give it as standard input"));
  }

  private void indexLargeFiles(PublishedFolder folder, VersionIndex index) throws IOException {
    for (Name file : folder.filesOfAtLeast(LARGE_FILE_BYTES)) {
      try {
        Optional<Source> source = folder.find(file);
        if (source.isPresent()) {
          openWithProgress(source.get(), index).ifPresent(Publication::close);
        }
      } catch (IOException e) {
        LOG.warn("cannot publish {}: {}", file, e.toString());
      }
    }
  }

  private Optional<Publication> openWithProgress(Source source, VersionIndex index)
      throws IOException {
    try (ProgressBar bar =
        new ProgressBar(requireNonNull(spec).commandLine().getErr(), "reading")) {
      return index.open(source, false, share -> bar.update(share, source.path()::toString));
    }
  }

  /** A user without a home folder, such as a service's, gets an index that lasts for this run. */
  private Path indexFolder() {
    Map<String, String> environment = System.getenv();
    String stateHome = environment.getOrDefault("XDG_STATE_HOME", "");
    String home = environment.getOrDefault("HOME", System.getProperty("user.home"));
    Path folder =
        Objects.requireNonNullElse(
            state,
            Path.of(
                stateHome.isEmpty() ? home + "/.local/state" : stateHome, "cairn", "published"));
    try {
      Files.delete(Files.createTempFile(Files.createDirectories(folder), null, null));
      return folder;
    } catch (IOException e) {
      if (state != null) {
        throw new InputException(folder, "cannot be written; name another with --state");
      }
      LOG.warn(
          "cannot write {}, so versions are not remembered after this run; see --state", folder);
      return temporaryFolder();
    }
  }

  private static Path temporaryFolder() {
    try {
      Path folder = Files.createTempDirectory("cairn-put");
      Runnable remove =
          () ->
              MoreFiles.fileTraverser()
                  .depthFirstPostOrder(folder)
                  .forEach(file -> file.toFile().delete());
      Runtime.getRuntime().addShutdownHook(new Thread(remove));
      return folder;
    } catch (IOException e) {
      throw new FailureException("cannot write the temporary folder: " + e.getMessage(), e);
    }
  }

  /**
   * Returns what is never published, even if it lies in the folder: the index and the private key.
   */
  private Set<Path> secrets(Path indexFolder) throws IOException {
    Set<Path> secrets = new HashSet<>(Set.of(indexFolder.toRealPath()));
    Optional<Path> certificate = router.identityFile();
    if (certificate.isPresent()) {
      secrets.add(Identity.keyFileOf(certificate.get()).toRealPath());
    }
    return secrets;
  }

  private void announce(Name published, String what) {
    CommandLine line = requireNonNull(spec).commandLine();
    line.getOut().println(published);
    line.getErr().println("serving " + what + "; stop with Ctrl-C");
  }
}
