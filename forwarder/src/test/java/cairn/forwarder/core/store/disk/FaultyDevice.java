package cairn.forwarder.core.store.disk;

import cairn.forwarder.util.time.Scheduler;
import com.google.common.collect.Maps;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;

/**
 * A device that can be slow, full or failing, die in the middle of any change, and lose its cache.
 */
final class FaultyDevice implements Device {
  private static final int SECTOR = 512;

  /** As a reader sees them, and as a power cut is sure to leave them. */
  final Map<String, byte[]> files = new TreeMap<>();

  private final Map<String, byte[]> forced = new TreeMap<>();
  private final Map<String, byte[]> unforcedDeletions = new TreeMap<>();
  private final Scheduler clock;
  private final SplittableRandom random;

  long readNanos = 1_000_000;
  long writeNanos = 1_000_000;
  boolean failsReads;
  boolean failsWrites;
  boolean failsDeletions;
  boolean isOutOfDescriptors;
  boolean listsDespiteFaults;
  long room = Long.MAX_VALUE;

  /** Like {@link #room}, but {@link #freeBytes} does not show it. */
  long quota = Long.MAX_VALUE;

  /** A read fails if it covers this byte of a file of packets. */
  long badByte = -1;

  /** The process dies in this many changes from now. */
  int changesToLive = Integer.MAX_VALUE;

  int reads;
  int writes;
  long mostBytes;
  boolean hasDied;
  long diedAt;
  private int life;
  private long boot;
  private long bootedAt;
  private long busyUntil;

  private static final class Death extends Error {
    private static final long serialVersionUID = 1;
  }

  FaultyDevice(Scheduler clock, long seed) {
    this.clock = clock;
    this.random = new SplittableRandom(seed);
  }

  /** Each sector that was not forced is old or new, and each deletion done or not, by chance. */
  void cutPower() {
    unforcedDeletions.forEach(
        (file, bytes) -> files.computeIfAbsent(file, gone -> random.nextBoolean() ? bytes : null));
    unforcedDeletions.clear();
    files.replaceAll(
        (file, latest) -> {
          byte[] old = forced.getOrDefault(file, new byte[0]);
          byte[] left =
              Arrays.copyOf(
                  old, random.nextInt(old.length, Math.max(old.length, latest.length) + 1));
          for (int at = 0; at < Math.min(left.length, latest.length); at += SECTOR) {
            if (random.nextInt(4) > 0) {
              System.arraycopy(
                  latest,
                  at,
                  left,
                  at,
                  Math.min(SECTOR, Math.min(left.length, latest.length) - at));
            }
          }
          return left;
        });
    forced.putAll(files);
    reboot();
  }

  void reboot() {
    boot++;
    bootedAt = clock.now();
  }

  long bytes() {
    return files.values().stream().mapToLong(file -> file.length).sum();
  }

  @Override
  public String name() {
    return "the test's disk";
  }

  @Override
  public void submitRead(Runnable work) {
    runIn(readNanos, work);
  }

  @Override
  public void submitInOrder(Runnable work) {
    busyUntil = Math.max(busyUntil, clock.now()) + writeNanos;
    runIn(busyUntil - clock.now(), work);
  }

  private void runIn(long nanos, Runnable work) {
    int submittedIn = life;
    clock.schedule(
        nanos,
        () -> {
          try {
            if (life == submittedIn && !hasDied) {
              work.run();
            }
          } catch (Death e) {
            hasDied = true;
            diedAt = clock.now();
          }
        });
  }

  private void change() {
    if (--changesToLive == 0) {
      throw new Death();
    }
  }

  @Override
  public Map<String, Long> list() throws IOException {
    if (!listsDespiteFaults && (failsReads || isOutOfDescriptors)) {
      throw new IOException("Input/output error");
    }
    return new TreeMap<>(Maps.transformValues(files, file -> (long) file.length));
  }

  @Override
  public void create(String file) throws IOException {
    open();
    change();
    if (files.putIfAbsent(file, new byte[0]) != null) {
      throw new FileAlreadyExistsException(file);
    }
  }

  @Override
  public void read(String file, long position, ByteBuffer into) throws IOException {
    reads++;
    byte[] bytes =
        contentsOf(
            file,
            failsReads
                || (file.endsWith("packets")
                    && position <= badByte
                    && badByte < position + into.remaining()));
    int from = (int) Math.min(position, bytes.length);
    into.put(bytes, from, Math.min(into.remaining(), bytes.length - from));
  }

  @Override
  public void write(String file, long position, byte[] bytes, int length) throws IOException {
    writes++;
    byte[] old = contentsOf(file, false);
    boolean fails =
        failsWrites || (position + length > old.length && bytes() + length > Math.min(room, quota));
    int done = fails || changesToLive == 1 ? random.nextInt(length) : length;
    byte[] next = Arrays.copyOf(old, Math.max(old.length, (int) position + done));
    System.arraycopy(bytes, 0, next, (int) position, done);
    files.put(file, next);
    mostBytes = Math.max(mostBytes, bytes());
    change();
    if (fails) {
      throw new IOException(failsWrites ? "Input/output error" : "No space left on device");
    }
  }

  @Override
  public void force(String file) throws IOException {
    change();
    forced.put(file, contentsOf(file, failsWrites));
  }

  private byte[] contentsOf(String file, boolean fails) throws IOException {
    open();
    byte[] bytes = files.get(file);
    if (bytes == null) {
      throw new NoSuchFileException(file);
    } else if (fails) {
      throw new IOException("Input/output error");
    }
    return bytes;
  }

  @Override
  public void delete(String file) throws IOException {
    change();
    if (failsDeletions) {
      throw new IOException("Read-only file system");
    }
    byte[] bytes = files.remove(file);
    if (bytes != null) {
      unforcedDeletions.put(file, bytes);
    }
  }

  @Override
  public void forceFolder() throws IOException {
    open();
    change();
    unforcedDeletions.keySet().forEach(forced::remove);
    unforcedDeletions.clear();
  }

  private void open() throws IOException {
    if (isOutOfDescriptors) {
      throw new FileSystemException("a file", null, "Too many open files");
    }
  }

  @Override
  public long freeBytes() {
    return Math.max(0, room - bytes());
  }

  @Override
  public long boot() {
    return boot;
  }

  @Override
  public long uptimeMillis() {
    return 1 + (clock.now() - bootedAt) / 1_000_000;
  }

  @Override
  public void close() {
    life++;
    hasDied = false;
    changesToLive = Integer.MAX_VALUE;
    busyUntil = 0;
  }
}
