package cairn.tools.lab.plan;

import static java.nio.charset.StandardCharsets.UTF_8;

import cairn.forwarder.util.input.FailureException;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.TextFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;

/**
 * Saves a plan atomically, so that a router that reloads meanwhile reads either the old plan or the
 * new one.
 */
final class PlanFile {
  private PlanFile() {}

  /** Checks the file before the planning, which may take long. */
  static void checkWritable(Path file) {
    Path folder = file.toAbsolutePath().getParent();
    boolean isSpecial = Files.exists(file) && !Files.isRegularFile(file);
    if (folder == null || isSpecial || !Files.isDirectory(folder) || !Files.isWritable(folder)) {
      throw new InputException(file, "not a file that can be written; choose another for --out");
    }
  }

  static void write(Path file, String text) {
    if (text.length() > TextFiles.MAX_CHARACTERS) {
      throw new FailureException(
          "the plan is not saved, as routers read files of at most "
              + (TextFiles.MAX_CHARACTERS >> 20)
              + " MiB; plan for smaller caches");
    }
    Path aside =
        file.resolveSibling(
            "." + file.getFileName() + "." + ProcessHandle.current().pid() + ".tmp");
    try {
      aside.toFile().deleteOnExit();
      Files.writeString(
          aside,
          text,
          UTF_8,
          StandardOpenOption.CREATE,
          StandardOpenOption.TRUNCATE_EXISTING,
          StandardOpenOption.DSYNC);
      Files.move(aside, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw new FailureException("cannot write " + file + ": " + e.getMessage(), e);
    }
  }
}
