package cairn.tools.operations.daemon;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.SoftReference;
import org.jspecify.annotations.Nullable;

/**
 * Ends the process when its heap is full, so that a supervisor can start a router that works.
 *
 * <p>Java's {@code ExitOnOutOfMemoryError} would also end it when a plug-in asks for one array that
 * is too large, which harms nothing else. Java clears soft references before it refuses any
 * allocation, so this thread waits for that and then tries whether a little memory is still free.
 */
final class HeapWatch {
  private static final int PROBE_ARRAYS = 32;
  private static final int PROBE_ARRAY_BYTES = 64 << 10;

  /** It is encoded in advance, as there will be no memory for that. */
  private static final byte[] MESSAGE =
      "cairn: OutOfMemoryError: the Java heap is full, so the router stops\n".getBytes(UTF_8);

  @SuppressWarnings("UnusedVariable") // Writing it keeps the compiler from dropping the allocation.
  private static volatile @Nullable Object probe;

  private HeapWatch() {}

  static void start() {
    Thread thread = new Thread(HeapWatch::watch, "cairn-heap-watch");
    thread.setDaemon(true);
    thread.start();
  }

  @SuppressWarnings("SystemOut") // The log needs memory.
  private static void watch() {
    // These are looked up now, because loading a class needs memory too.
    Runtime runtime = Runtime.getRuntime();
    System.err.write(MESSAGE, 0, 0);
    ReferenceQueue<Object> cleared = new ReferenceQueue<>();
    try {
      // The first probe would only add to an idle router's memory, so it is empty.
      for (int arrays = 0; ; arrays = PROBE_ARRAYS) {
        SoftReference<Object> canary = new SoftReference<>(new Object(), cleared);
        try {
          probe = new byte[arrays][PROBE_ARRAY_BYTES];
          probe = null;
          cleared.remove();
        } finally {
          Reference.reachabilityFence(canary);
        }
      }
    } catch (OutOfMemoryError e) {
      try {
        System.err.write(MESSAGE, 0, MESSAGE.length);
      } finally {
        runtime.halt(1);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
