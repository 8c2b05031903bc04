package cairn.tools.apps;

import cairn.forwarder.util.input.FailureException;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.Words;
import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Where a download goes. A file is written beside its place and moved there once it is whole.
 * Standard output, devices and pipes are written as the content arrives.
 */
final class OutputFile implements AutoCloseable {
  /**
   * The files that are still being written. They are removed when the process ends, as on Ctrl-C.
   */
  private static final Set<Path> UNFINISHED = ConcurrentHashMap.newKeySet();

  static {
    Runtime.getRuntime()
        .addShutdownHook(new Thread(() -> UNFINISHED.forEach(part -> part.toFile().delete())));
  }

  private final Path target;
  private final @Nullable Path part;
  private final OutputStream stream;

  private OutputFile(Path target, @Nullable Path part, OutputStream stream) {
    this.target = target;
    this.part = part;
    this.stream = new BufferedOutputStream(stream, 1 << 16);
  }

  static boolean isStandardOutput(Path path) {
    return path.toString().equals("-");
  }

  /** Opens the path that the user gave, following a symbolic link. */
  static OutputFile named(Path path) {
    try {
      if (isStandardOutput(path)) {
        return new OutputFile(path, null, new FileOutputStream(FileDescriptor.out));
      } else if (Files.isRegularFile(path) || Files.isDirectory(path)) {
        return replacing(path.toRealPath());
      } else if (Files.exists(path)) {
        return new OutputFile(path, null, Files.newOutputStream(path));
      }
      return replacing(path);
    } catch (IOException e) {
      throw cannotWrite(path);
    }
  }

  /** Opens a file that will take the place of whatever is at the path, even of a symbolic link. */
  static OutputFile replacing(Path target) {
    if (Files.isDirectory(target, LinkOption.NOFOLLOW_LINKS)) {
      throw new InputException(target, "this is a folder, but the name is a file's");
    }
    Path part = target.resolveSibling(".cairn-" + UUID.randomUUID() + ".part");
    UNFINISHED.add(part);
    try {
      OutputStream stream = Files.newOutputStream(part, StandardOpenOption.CREATE_NEW);
      if (Files.isRegularFile(target, LinkOption.NOFOLLOW_LINKS)) {
        Files.setPosixFilePermissions(part, Files.getPosixFilePermissions(target));
      }
      return new OutputFile(target, part, stream);
    } catch (IOException e) {
      throw cannotWrite(target);
    }
  }

  static InputException cannotWrite(Path path) {
    return new InputException(path, "cannot be written; check that its folder exists and is yours");
  }

  void write(byte[] content) {
    attempt(() -> stream.write(content));
  }

  /** Finishes the output. If this is not called, a file that was there stays as it was. */
  void commit() {
    attempt(stream::flush);
    Path whole = part;
    if (whole != null) {
      attempt(() -> Files.move(whole, target, StandardCopyOption.ATOMIC_MOVE));
    }
  }

  @Override
  public void close() {
    Path left = part;
    if (left != null) {
      attempt(() -> Files.deleteIfExists(left));
      UNFINISHED.remove(left);
      attempt(stream::close);
    }
  }

  private interface Io {
    void run() throws IOException;
  }

  private void attempt(Io step) {
    try {
      step.run();
    } catch (IOException e) {
      String where = isStandardOutput(target) ? "standard output" : target.toString();
      throw new FailureException(
          Words.printable("cannot write " + where + ": " + e.getMessage()), e);
    }
  }
}
