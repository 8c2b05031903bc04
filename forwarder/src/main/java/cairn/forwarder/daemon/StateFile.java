package cairn.forwarder.daemon;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.core.store.disk.StoreFolder;
import cairn.forwarder.domain.service.SavedState;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.TextFiles;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A file that holds a {@link SavedState}. Only the router's user may read it. */
record StateFile(Path path) implements SavedState.Writer {
  private static final Logger LOG = LoggerFactory.getLogger(StateFile.class);

  /** A file that cannot be read counts as empty, since the neighbours send their purges again. */
  SavedState read() {
    try {
      return Files.exists(path)
          ? SavedState.parse(TextFiles.read(path), path.toString())
          : SavedState.EMPTY;
    } catch (InputException e) {
      LOG.warn("{}; the pins that were saved there are lost", e.getMessage());
      return SavedState.EMPTY;
    }
  }

  @Override
  public void write(String text) throws IOException {
    Path next = path.resolveSibling(path.getFileName() + ".new");
    try {
      Files.deleteIfExists(next);
      Files.createFile(
          next, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
      Files.writeString(next, text);
      force(next);
      Files.move(next, path, StandardCopyOption.ATOMIC_MOVE);
      force(requireNonNull(path.getParent()));
    } catch (IOException e) {
      throw new IOException(
          "it cannot write %s (%s); its user must be able to write in that folder"
              .formatted(path, StoreFolder.reason(e)),
          e);
    }
  }

  private static void force(Path file) throws IOException {
    try (FileChannel channel = FileChannel.open(file, StandardOpenOption.READ)) {
      channel.force(true);
    }
  }
}
