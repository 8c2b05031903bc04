package cairn.forwarder.daemon.config;

import cairn.forwarder.domain.messaging.DomainKey;
import cairn.forwarder.util.input.FailureException;
import cairn.forwarder.util.input.InputException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;

/** Makes the file for the secret that a domain's routers sign their messages with. */
public final class DomainKeyFile {

  private DomainKeyFile() {}

  /** Writes a new key that only its owner may read. It never replaces a file. */
  public static void create(Path file) {
    try {
      if (file.getFileSystem().supportedFileAttributeViews().contains("posix")) {
        Files.createFile(
            file,
            PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
      } else {
        Files.createFile(file);
      }
      Files.writeString(file, DomainKey.generate().toText() + "\n");
    } catch (FileAlreadyExistsException e) {
      throw new InputException(file, "the file exists; remove it first, or choose another name");
    } catch (NoSuchFileException e) {
      throw new InputException(file, "its folder does not exist; make it first");
    } catch (IOException e) {
      String cause = e instanceof AccessDeniedException ? "permission denied" : e.getMessage();
      throw new FailureException("cannot write " + file + ": " + cause, e);
    }
  }
}
