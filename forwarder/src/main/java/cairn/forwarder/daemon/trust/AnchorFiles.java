package cairn.forwarder.daemon.trust;

import cairn.forwarder.util.input.InputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The trust anchors in a file or a folder, which are read again as they age. */
public final class AnchorFiles {
  private static final Logger LOG = LoggerFactory.getLogger(AnchorFiles.class);
  private static final int MAX_FILES = 4096;

  private final Path path;
  private final Duration refresh;
  private List<Certificate> certificates = List.of();
  private OptionalLong readAt = OptionalLong.empty();

  public AnchorFiles(Path path, Duration refresh) {
    this.path = path;
    this.refresh = refresh;
  }

  /** What a folder or a file holds now. Each file that is passed over is told of. */
  public static List<Certificate> read(Path path, Consumer<String> onProblem) {
    List<Certificate> found = new ArrayList<>();
    try (Stream<Path> files = Files.isDirectory(path) ? Files.list(path) : Stream.of(path)) {
      for (Path file : files.limit(MAX_FILES).sorted().toList()) {
        try {
          if (Files.isRegularFile(file) || !Files.exists(file)) {
            found.add(Certificate.read(file));
          }
        } catch (InputException e) {
          onProblem.accept("no trust anchor in " + e.getMessage());
        }
      }
    } catch (IOException | UncheckedIOException e) {
      onProblem.accept("cannot list the trust anchors in " + path + ": " + e.getMessage());
    }
    return List.copyOf(found);
  }

  Path path() {
    return path;
  }

  /** This may read files. */
  synchronized List<Certificate> at(long wallMillis) {
    if (readAt.isEmpty() || Math.abs(wallMillis - readAt.getAsLong()) >= refresh.toMillis()) {
      certificates = read(path, LOG::warn);
      readAt = OptionalLong.of(wallMillis);
    }
    return certificates;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof AnchorFiles that && path.equals(that.path);
  }

  @Override
  public int hashCode() {
    return path.hashCode();
  }
}
