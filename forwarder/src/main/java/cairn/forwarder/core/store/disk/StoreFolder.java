package cairn.forwarder.core.store.disk;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import cairn.forwarder.util.input.FailureException;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.Words;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Checks that a folder is empty or holds a store, so that a wrong path in the config harms no
 * files. A store is known by the file that names its format.
 */
public final class StoreFolder {
  /**
   * The router saves its purges and pins beside the store, in files whose names start with this.
   */
  public static final String STATE_FILE = "cairn-state";

  static final String FORMAT_FILE = "cairn-store";
  static final String LOCK_FILE = "cairn-lock";
  static final int VERSION = 1;

  private static final Logger LOG = LoggerFactory.getLogger(StoreFolder.class);
  private static final String TITLE = "Cairn disk store, format ";
  private static final Pattern FORMAT =
      Pattern.compile(TITLE + "([1-9]\\d{0,8})\\s.*", Pattern.DOTALL);
  private static final int MAX_FORMAT_BYTES = 256;

  /** What a usable folder holds. */
  private enum Finding {
    NOTHING,
    STORE,
    STORE_WITH_DAMAGED_FORMAT_FILE
  }

  private StoreFolder() {}

  /** Throws {@link InputException} unless it is missing, empty or a store. Changes nothing. */
  public static void check(Path folder) {
    try {
      examine(folder);
    } catch (IOException e) {
      throw failure(folder, e);
    }
  }

  /** Checks the folder, and then makes it a store if it is not one yet. */
  static void claim(Path folder) throws IOException {
    Finding finding = examine(folder);
    if (finding == Finding.STORE) {
      return;
    }
    if (finding == Finding.STORE_WITH_DAMAGED_FORMAT_FILE) {
      LOG.warn("{} was damaged or missing, and is written anew", folder.resolve(FORMAT_FILE));
    } else if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder);
      if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
        Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwx------"));
      }
    }
    Files.writeString(folder.resolve(FORMAT_FILE), TITLE + VERSION + "\n", ISO_8859_1);
  }

  private static Finding examine(Path folder) throws IOException {
    if (!Files.exists(folder, LinkOption.NOFOLLOW_LINKS)) {
      return Finding.NOTHING;
    }
    if (!Files.isDirectory(folder)) {
      throw refusal(folder, "is not a folder; name a new or empty one");
    }
    Path formatFile = folder.resolve(FORMAT_FILE);
    String text = new String(start(formatFile, MAX_FORMAT_BYTES), ISO_8859_1);
    Matcher format = FORMAT.matcher(text + "\n");
    if (format.matches()) {
      if (Integer.parseInt(format.group(1)) > VERSION) {
        throw refusal(
            folder,
            "holds a store of format %s, and this Cairn reads format %d; upgrade Cairn, or name another folder"
                .formatted(format.group(1), VERSION));
      }
      return Finding.STORE;
    }
    // A router that was killed as it made the store may have left an empty format file.
    List<Path> others;
    try (Stream<Path> files = Files.list(folder)) {
      others =
          files
              .filter(file -> !file.endsWith(STATE_FILE))
              .filter(file -> !file.endsWith("lost+found") && !file.endsWith(LOCK_FILE))
              .filter(file -> !(file.equals(formatFile) && text.isEmpty()))
              .sorted()
              .toList();
    }
    for (Path file : others) {
      long number = SegmentFiles.numberOf(String.valueOf(file.getFileName()));
      if (number >= 0
          && SegmentHeader.decode(start(file, SegmentHeader.MAX_BYTES), number) != null) {
        return Finding.STORE_WITH_DAMAGED_FORMAT_FILE;
      }
    }
    if (others.isEmpty()) {
      return Finding.NOTHING;
    }
    if (others.equals(List.of(formatFile)) && Files.exists(folder.resolve(LOCK_FILE))) {
      return Finding.STORE_WITH_DAMAGED_FORMAT_FILE;
    }
    throw refusal(
        folder,
        "is not a Cairn store (it holds %s), and was left untouched; name a new or empty folder"
            .formatted(Words.quote(String.valueOf(others.get(0).getFileName()))));
  }

  private static byte[] start(Path file, int length) throws IOException {
    if (!Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)) {
      return new byte[0];
    }
    try (InputStream in = Files.newInputStream(file)) {
      return in.readNBytes(length);
    }
  }

  private static InputException refusal(Path folder, String cause) {
    return new InputException("cache.disk.path: " + folder + " " + cause);
  }

  static FailureException failure(Path folder, IOException cause) {
    return new FailureException(
        "cache.disk.path: cannot use %s (%s); the router's user must be able to make it and write in it"
            .formatted(folder, reason(cause)),
        cause);
  }

  /** Describes a failure. Java's own message leaves out the reason for the two commonest. */
  public static String reason(IOException cause) {
    if (cause instanceof AccessDeniedException) {
      return cause.getMessage() + ": Permission denied";
    }
    return cause instanceof NoSuchFileException
        ? cause.getMessage() + ": No such file"
        : String.valueOf(cause.getMessage());
  }
}
