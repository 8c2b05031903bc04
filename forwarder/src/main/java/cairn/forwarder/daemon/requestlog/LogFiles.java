package cairn.forwarder.daemon.requestlog;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import cairn.forwarder.packet.AsciiBuilder;
import cairn.forwarder.util.input.FailureException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The files of a request log: FILE, and the older FILE.1 to FILE.3. Each takes at most a quarter of
 * the log's size, and only their owner and group may read them. After {@link #open}, only the
 * writer's thread may use it.
 */
public final class LogFiles implements AutoCloseable {
  static final String START_OF_LINE = "{\"format\":";

  private static final int FILES = 4;
  private static final Set<PosixFilePermission> MODE = PosixFilePermissions.fromString("rw-r-----");

  private final Path path;
  private long size;
  private FileChannel channel;

  /** Identifies the open file, which another program may have moved away from the path. */
  private @Nullable Object fileKey;

  private long length;

  private LogFiles(Path path, long size) throws IOException {
    this.path = path;
    this.size = size;
    this.channel = openCurrent();
  }

  /** Opens the log to continue it, or throws {@link FailureException}. */
  public static LogFiles open(Path path, long size) {
    try {
      return new LogFiles(path, size);
    } catch (IOException e) {
      String reason =
          e instanceof AccessDeniedException
              ? "permission denied"
              : e instanceof FileSystemException failure ? failure.getReason() : e.getMessage();
      throw new FailureException(
          "request-log.path: cannot write %s (%s); choose another file"
              .formatted(path, Objects.requireNonNullElse(reason, "its folder cannot be made")),
          e);
    }
  }

  /** A smaller size takes full effect at the next rotation. */
  public void resize(long value) {
    size = value;
  }

  private FileChannel openCurrent() throws IOException {
    Path folder = path.getParent();
    if (folder != null && !Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
    if (Files.exists(path, NOFOLLOW_LINKS) && !Files.isRegularFile(path, NOFOLLOW_LINKS)) {
      throw new IOException("it is not a regular file");
    }
    FileChannel opened =
        FileChannel.open(
            path,
            Set.of(CREATE, READ, WRITE, NOFOLLOW_LINKS),
            PosixFilePermissions.asFileAttribute(MODE));
    try {
      claim(opened);
      Files.setPosixFilePermissions(path, MODE);
      fileKey = keyOfPath();
      length = opened.size();
      return opened;
    } catch (IOException e) {
      opened.close();
      throw e;
    }
  }

  /** Rotation deletes the file in the end, so one that is not a request log is refused. */
  private static void claim(FileChannel file) throws IOException {
    try {
      if (file.tryLock() == null) {
        throw new OverlappingFileLockException();
      }
    } catch (OverlappingFileLockException e) {
      throw new IOException("another router writes it", e);
    }
    if (!START_OF_LINE.startsWith(read(file, 0, START_OF_LINE.length()))) {
      throw new IOException("it holds something other than a request log");
    }
    // A crash may have cut the last line short, and the next one must not be joined to it.
    if (file.size() > 0 && !read(file, file.size() - 1, 1).equals("\n")) {
      file.write(US_ASCII.encode("\n"), file.size());
    }
  }

  private static String read(FileChannel file, long position, int bytes) throws IOException {
    ByteBuffer buffer = ByteBuffer.allocate(bytes);
    file.read(buffer, position);
    return US_ASCII.decode(buffer.flip()).toString();
  }

  private @Nullable Object keyOfPath() throws IOException {
    return Files.readAttributes(path, BasicFileAttributes.class, NOFOLLOW_LINKS).fileKey();
  }

  /** Notices if the file has been emptied, and starts a new one if it was moved or deleted. */
  void follow() throws IOException {
    if (!channel.isOpen() || !Files.exists(path) || !Objects.equals(fileKey, keyOfPath())) {
      channel.close();
      channel = openCurrent();
    }
    length = channel.size();
  }

  boolean isEmpty() {
    return length == 0;
  }

  long maxFileSize() {
    return size / FILES;
  }

  /** The bytes that still fit in the current file. */
  long room() {
    return maxFileSize() - length;
  }

  /** Appends all of these lines, or none if the disk fails. */
  void append(AsciiBuilder lines) throws IOException {
    ByteBuffer buffer = lines.toBuffer();
    try {
      while (buffer.hasRemaining()) {
        channel.write(buffer, length + buffer.position());
      }
    } catch (IOException e) {
      channel.truncate(length);
      throw e;
    }
    length += lines.length();
  }

  /** Starts a new file unless the current one is empty, and deletes those that no longer fit. */
  void rotate() throws IOException {
    if (isEmpty()) {
      return;
    }
    for (int age = FILES - 1; age > 0; age--) {
      if (Files.exists(fileOf(age - 1))) {
        Files.move(fileOf(age - 1), fileOf(age), StandardCopyOption.ATOMIC_MOVE);
      }
    }
    long total = maxFileSize();
    for (int age = 1; age < FILES; age++) {
      total += fileOf(age).toFile().length();
      if (total > size) {
        Files.deleteIfExists(fileOf(age));
      }
    }
    follow();
  }

  private Path fileOf(int age) {
    return age == 0 ? path : path.resolveSibling(path.getFileName() + "." + age);
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }

  @Override
  public String toString() {
    return path.toString();
  }
}
