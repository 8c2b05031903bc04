package cairn.tools.apps;

import cairn.forwarder.util.input.FailureException;
import cairn.forwarder.util.input.InputException;
import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Where a download goes. A file is written beside its place and moved there when whole; standard
 * output ({@code -}), devices and pipes are written as the content comes.
 */
final class OutputFile implements AutoCloseable {
  private final Path target;
  private final @Nullable Path part;
  private final OutputStream stream;

  OutputFile(Path named) {
    boolean standard = named.toString().equals("-");
    if (Files.isDirectory(named)) {
      throw new InputException(named.toString(), 0, "this is a folder; name a file in it");
    }
    try {
      boolean replaces = !standard && Files.isRegularFile(named);
      target = replaces ? named.toRealPath() : named;
      if (replaces || !(standard || Files.exists(named))) {
        part = target.resolveSibling(".cairn-" + UUID.randomUUID() + ".part");
        // Covers Ctrl-C too.
        part.toFile().deleteOnExit();
        Files.createFile(part);
        if (replaces) {
          keepPermissions(target, part);
        }
      } else {
        part = null;
      }
      OutputStream raw =
          standard
              ? new FileOutputStream(FileDescriptor.out)
              : Files.newOutputStream(part == null ? target : part);
      stream = new BufferedOutputStream(raw, 1 << 16);
    } catch (IOException e) {
      throw new InputException(
          named.toString(), 0, "cannot be written; check that its folder exists and is yours");
    }
  }

  private static void keepPermissions(Path from, Path to) throws IOException {
    if (from.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      Files.setPosixFilePermissions(to, Files.getPosixFilePermissions(from));
    }
  }

  void write(byte[] content) {
    attempt(() -> stream.write(content));
  }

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
      String where = target.toString().equals("-") ? "standard output" : target.toString();
      throw new FailureException("cannot write " + where + ": " + e.getMessage(), e);
    }
  }
}
