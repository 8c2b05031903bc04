package cairn.forwarder.daemon.trust;

import cairn.forwarder.util.input.InputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The trust anchors in a file or a folder, which are read again at an interval. Losing an anchor
 * erases stored Data, so an anchor stays if its file is unchanged and merely cannot be read.
 */
public final class AnchorFiles {
  private static final Logger LOG = LoggerFactory.getLogger(AnchorFiles.class);
  private static final int MAX_FILES = 4096;

  private final Path path;
  private final Duration refresh;
  private volatile Contents contents;
  private OptionalLong readAt = OptionalLong.empty();

  private record Anchor(Certificate certificate, long modifiedAt) {}

  /** The anchors by file, and when the folder or one of them was last modified. */
  private record Contents(Map<Path, Anchor> anchors, long modifiedAt) {
    static final Contents EMPTY = new Contents(Map.of(), Long.MAX_VALUE);

    List<Certificate> certificates() {
      return anchors.values().stream().map(Anchor::certificate).toList();
    }
  }

  /** Reads the files for the first time. */
  public AnchorFiles(Path path, Duration refresh) {
    this.path = path;
    this.refresh = refresh;
    this.contents = read(path, Contents.EMPTY, problem -> {});
  }

  /** The anchors that a folder or a file holds now. Each file that is skipped is reported. */
  public static List<Certificate> read(Path path, Consumer<String> onProblem) {
    return read(path, Contents.EMPTY, onProblem).certificates();
  }

  private static Contents read(Path path, Contents before, Consumer<String> onProblem) {
    Map<Path, Anchor> found = new LinkedHashMap<>();
    try (Stream<Path> files = Files.isDirectory(path) ? Files.list(path) : Stream.of(path)) {
      long modifiedAt = Long.MIN_VALUE;
      for (Path file : files.limit(MAX_FILES).sorted().toList()) {
        Anchor anchor = readFile(file, before.anchors().get(file), onProblem);
        if (anchor != null) {
          found.put(file, anchor);
          modifiedAt = Math.max(modifiedAt, anchor.modifiedAt());
        }
      }
      return found.isEmpty()
          ? Contents.EMPTY
          : new Contents(found, Math.max(modifiedAt, Files.getLastModifiedTime(path).toMillis()));
    } catch (IOException | UncheckedIOException e) {
      onProblem.accept("cannot list the trust anchors in " + path + ": " + e.getMessage());
      return before;
    }
  }

  private static @Nullable Anchor readFile(
      Path file, @Nullable Anchor before, Consumer<String> onProblem) {
    long modifiedAt = file.toFile().lastModified();
    try {
      return Files.isRegularFile(file) || !Files.exists(file)
          ? new Anchor(Certificate.read(file), modifiedAt)
          : null;
    } catch (InputException e) {
      onProblem.accept("no trust anchor in " + e.getMessage());
      return before != null && before.modifiedAt() == modifiedAt ? before : null;
    }
  }

  Path path() {
    return path;
  }

  /** The anchors, which are first read again if that is due. */
  synchronized List<Certificate> at(long wallMillis) {
    if (readAt.isEmpty() || Math.abs(wallMillis - readAt.getAsLong()) >= refresh.toMillis()) {
      contents = read(path, contents, LOG::warn);
      readAt = OptionalLong.of(wallMillis);
    }
    return lastRead();
  }

  /** The anchors as they were last read. This never waits for a file. */
  List<Certificate> lastRead() {
    return contents.certificates();
  }

  /** When an anchor may last have been removed or replaced, in milliseconds since 1970. */
  long modifiedAt() {
    return contents.modifiedAt();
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
