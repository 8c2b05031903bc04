package cairn.tools.apps;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.packet.Tlv;
import cairn.forwarder.util.input.FailureException;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.TextFiles;
import cairn.forwarder.util.input.Words;
import cairn.tools.operations.daemon.RouterOptions;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code cairn put}. */
@Command(description = "Publish a file under a name, and serve it until stopped.")
public final class PutCommand implements Callable<Integer> {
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
      paramLabel = "FILE",
      description = "The file. Default: standard input.")
  private Path file = Path.of("-");

  @Option(
      names = "--size",
      paramLabel = "BYTES",
      description = "Content in each segment. Default: ${DEFAULT-VALUE}.")
  private int segmentSize = 8000;

  @Option(
      names = "--freshness",
      paramLabel = "TIME",
      converter = TimeOption.class,
      description = "How long a stored copy passes for the latest version. Default: 10s.")
  private Duration freshness = Duration.ofSeconds(10);

  @Override
  public Integer call() {
    if (segmentSize < 1 || segmentSize > Tlv.MAX_PACKET_SIZE) {
      throw new InputException("--size must be from 1 to " + Tlv.MAX_PACKET_SIZE + " bytes");
    }
    try (InputStream content = open();
        Publication publication =
            new Publication(Names.parse(name), content, segmentSize, freshness)) {
      Server.serve(router, publication.prefix(), publication::answer, () -> announce(publication));
    } catch (IOException e) {
      throw new FailureException(
          "cannot copy " + file + " to the temporary folder: " + e.getMessage(), e);
    }
    return 0;
  }

  private InputStream open() {
    if (Files.isDirectory(file)) {
      throw new InputException(file.toString(), 0, "this is a folder; name a file");
    }
    try {
      return file.toString().equals("-") ? System.in : Files.newInputStream(file);
    } catch (IOException e) {
      throw TextFiles.failure(file, e);
    }
  }

  private void announce(Publication publication) {
    CommandLine line = requireNonNull(spec).commandLine();
    line.getOut().println(publication.version());
    line.getErr()
        .printf(
            "serving %d bytes in %s; stop with Ctrl-C%n",
            publication.size(), Words.count(publication.segments(), "segment"));
  }
}
