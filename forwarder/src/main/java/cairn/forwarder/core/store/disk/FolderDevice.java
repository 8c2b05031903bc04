package cairn.forwarder.core.store.disk;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import cairn.forwarder.util.input.FailureException;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadFactory;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A {@link Device} on a real folder, which it locks against other routers. Each operation opens and
 * closes its file, so a large store holds no file descriptors.
 */
public final class FolderDevice implements Device {
  private static final Logger LOG = LoggerFactory.getLogger(FolderDevice.class);
  private static final int READERS = 4;

  /** Reads and writes are split, because Java keeps a direct buffer as large as the largest one. */
  private static final int MAX_TRANSFER = 1 << 20;

  private final Path folder;
  private final FileChannel lock;
  private final ExecutorService readers;
  private final ExecutorService writer;
  private final Boot boot = Boot.ofHost();

  /** Identifies the host's boot. The offset turns {@link System#nanoTime} into the uptime. */
  private record Boot(long id, long offsetMillis) {
    static Boot ofHost() {
      try {
        UUID id =
            UUID.fromString(Files.readString(Path.of("/proc/sys/kernel/random/boot_id")).strip());
        String uptime = Files.readString(Path.of("/proc/uptime")).replaceFirst("(?s) .*", "");
        return at(id.getLeastSignificantBits(), (long) (Double.parseDouble(uptime) * 1000));
      } catch (IOException | IllegalArgumentException e) {
        // Without /proc, each run counts as a new boot, and ages follow the wall clock.
        return at(new SecureRandom().nextLong(), 0);
      }
    }

    private static Boot at(long id, long uptimeMillis) {
      return new Boot(id, uptimeMillis + 1 - System.nanoTime() / 1_000_000);
    }
  }

  private FolderDevice(
      Path folder, FileChannel lock, Function<String, ThreadFactory> threadsNamed) {
    this.folder = folder;
    this.lock = lock;
    this.readers = Executors.newFixedThreadPool(READERS, threadsNamed.apply("cairn-disk-read"));
    this.writer = Executors.newFixedThreadPool(1, threadsNamed.apply("cairn-disk-write"));
  }

  /** Makes the folder if need be, or throws {@link InputException} or {@link FailureException}. */
  public static FolderDevice open(Path folder) {
    return open(
        folder,
        name -> new ThreadFactoryBuilder().setNameFormat(name + "-%d").setDaemon(true).build());
  }

  /** As {@link #open(Path)}, for a caller that keeps track of the threads that read and write. */
  public static FolderDevice open(Path folder, Function<String, ThreadFactory> threadsNamed) {
    try {
      StoreFolder.claim(folder);
      if (!Files.isWritable(folder)) {
        throw new IOException("it is not writable");
      }
      FileChannel lock =
          FileChannel.open(folder.resolve(StoreFolder.LOCK_FILE), CREATE, WRITE, NOFOLLOW_LINKS);
      if (!tryLock(lock)) {
        lock.close();
        throw new FailureException(
            "cache.disk.path: "
                + folder
                + " is in use by another router; give each router a folder of its own");
      }
      return new FolderDevice(folder, lock, threadsNamed);
    } catch (IOException e) {
      throw StoreFolder.failure(folder, e);
    }
  }

  private static boolean tryLock(FileChannel file) throws IOException {
    try {
      return file.tryLock() != null;
    } catch (OverlappingFileLockException e) {
      return false;
    }
  }

  /** Whether the path, however it is spelt, leads to this folder. */
  public boolean isAt(Path path) {
    try {
      return Files.isSameFile(folder, path);
    } catch (IOException e) {
      return false;
    }
  }

  @Override
  public String name() {
    return folder.toString();
  }

  @Override
  public void submitRead(Runnable work) {
    readers.execute(work);
  }

  @Override
  public void submitInOrder(Runnable work) {
    writer.execute(work);
  }

  @Override
  public Map<String, Long> list() throws IOException {
    Map<String, Long> lengths = new TreeMap<>();
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder)) {
      for (Path file : files) {
        if (isRegularFile(file)) {
          lengths.put(String.valueOf(file.getFileName()), Files.size(file));
        }
      }
    }
    return lengths;
  }

  /**
   * Unlike {@link Files#isRegularFile}, this does not take an error to mean that the file is gone.
   */
  private static boolean isRegularFile(Path file) throws IOException {
    try {
      return Files.readAttributes(file, BasicFileAttributes.class, NOFOLLOW_LINKS).isRegularFile();
    } catch (NoSuchFileException e) {
      return false;
    }
  }

  @Override
  public void create(String file) throws IOException {
    // The folder may be one that the operator made, and that every user can read.
    Files.createFile(
        folder.resolve(file),
        PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
  }

  @Override
  public void read(String file, long position, ByteBuffer into) throws IOException {
    try (FileChannel channel = FileChannel.open(folder.resolve(file), READ, NOFOLLOW_LINKS)) {
      for (long at = position; into.hasRemaining(); ) {
        int count =
            channel.read(into.slice(into.position(), Math.min(into.remaining(), MAX_TRANSFER)), at);
        if (count < 0) {
          return;
        }
        into.position(into.position() + count);
        at += count;
      }
    }
  }

  @Override
  public void write(String file, long position, byte[] bytes, int length) throws IOException {
    try (FileChannel channel = FileChannel.open(folder.resolve(file), WRITE, NOFOLLOW_LINKS)) {
      for (int done = 0; done < length; ) {
        done +=
            channel.write(
                ByteBuffer.wrap(bytes, done, Math.min(length - done, MAX_TRANSFER)),
                position + done);
      }
    }
  }

  @Override
  public void force(String file) throws IOException {
    try (FileChannel channel = FileChannel.open(folder.resolve(file), WRITE, NOFOLLOW_LINKS)) {
      channel.force(false);
    }
  }

  @Override
  public void delete(String file) throws IOException {
    if (isRegularFile(folder.resolve(file))) {
      Files.deleteIfExists(folder.resolve(file));
    }
  }

  @Override
  public void forceFolder() throws IOException {
    try (FileChannel channel = FileChannel.open(folder, READ)) {
      channel.force(true);
    }
  }

  @Override
  public long freeBytes() {
    // Some file systems report no size at all, and an error also gives 0.
    long free = folder.toFile().getUsableSpace();
    return folder.toFile().getTotalSpace() == 0 ? Long.MAX_VALUE : free;
  }

  @Override
  public long boot() {
    return boot.id();
  }

  @Override
  public long uptimeMillis() {
    return boot.offsetMillis() + System.nanoTime() / 1_000_000;
  }

  @Override
  public void close() {
    readers.shutdownNow();
    writer.shutdownNow();
    try {
      lock.close();
    } catch (IOException e) {
      LOG.warn("cannot unlock {}: {}", folder, StoreFolder.reason(e));
    }
  }
}
