package cairn.forwarder.core.store.disk;

import cairn.forwarder.util.time.Scheduler;
import com.google.common.collect.Maps;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;

/** The lab's {@link Device}. Its files lie in the heap, and all work takes a fixed virtual time. */
public final class SimulatedDevice implements Device {
  private final Scheduler clock;
  private final long delayNanos;
  private final Map<String, Contents> files = new TreeMap<>();

  /** Counts the calls of {@link #close}. Work from before one is never done, as after a crash. */
  private int generation;

  private static final class Contents {
    byte[] bytes = {};
    int length;
  }

  public SimulatedDevice(Scheduler clock, Duration delay) {
    this.clock = clock;
    this.delayNanos = delay.toNanos();
  }

  @Override
  public String name() {
    return "the simulated disk";
  }

  @Override
  public void submitRead(Runnable work) {
    submitInOrder(work);
  }

  @Override
  public void submitInOrder(Runnable work) {
    int submittedIn = generation;
    clock.schedule(
        delayNanos,
        () -> {
          if (generation == submittedIn) {
            work.run();
          }
        });
  }

  @Override
  public Map<String, Long> list() {
    return new TreeMap<>(Maps.transformValues(files, file -> (long) file.length));
  }

  @Override
  public void create(String file) throws IOException {
    if (files.putIfAbsent(file, new Contents()) != null) {
      throw new FileAlreadyExistsException(file);
    }
  }

  @Override
  public void read(String file, long position, ByteBuffer into) throws IOException {
    Contents contents = contentsOf(file);
    int from = (int) Math.min(position, contents.length);
    into.put(contents.bytes, from, Math.min(into.remaining(), contents.length - from));
  }

  @Override
  public void write(String file, long position, byte[] bytes, int length) throws IOException {
    Contents contents = contentsOf(file);
    int end = Math.toIntExact(position + length);
    if (end > contents.bytes.length) {
      contents.bytes =
          Arrays.copyOf(contents.bytes, Math.max(end, contents.length + contents.length / 4));
    }
    System.arraycopy(bytes, 0, contents.bytes, (int) position, length);
    contents.length = Math.max(contents.length, end);
  }

  @Override
  public void force(String file) throws IOException {
    contentsOf(file);
  }

  private Contents contentsOf(String file) throws NoSuchFileException {
    Contents contents = files.get(file);
    if (contents == null) {
      throw new NoSuchFileException(file);
    }
    return contents;
  }

  @Override
  public void delete(String file) {
    files.remove(file);
  }

  @Override
  public void forceFolder() {}

  @Override
  public long freeBytes() {
    return Long.MAX_VALUE;
  }

  @Override
  public long boot() {
    return 0;
  }

  @Override
  public long uptimeMillis() {
    return 1 + clock.now() / 1_000_000;
  }

  /** The files stay, for the next router. */
  @Override
  public void close() {
    generation++;
  }
}
