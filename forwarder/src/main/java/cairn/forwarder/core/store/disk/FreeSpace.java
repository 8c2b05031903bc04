package cairn.forwarder.core.store.disk;

import com.google.common.math.LongMath;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Works out how large the log can be on its file system, which may be less than the configured
 * size. It measures whenever a segment is begun or a write fails, so the log also grows again.
 */
final class FreeSpace {
  private static final Logger LOG = LoggerFactory.getLogger(FreeSpace.class);

  /** A twentieth of the room is left free, but no more than this. */
  private static final long MAX_MARGIN_BYTES = 1L << 30;

  private static final int MARGIN_DIVISOR = 20;
  private static final long QUOTA_RETRY_NANOS = TimeUnit.MINUTES.toNanos(10);

  private final DiskQueue queue;
  private final PacketLog log;
  private long room = Long.MAX_VALUE;

  /** Space that was reported free and could not be written, as under a quota. */
  private long unusable;

  private long unusableUntil;
  private boolean hasWarned;

  FreeSpace(DiskQueue queue, PacketLog log) {
    this.queue = queue;
    this.log = log;
  }

  /** The most bytes that the log's files should take. */
  long room() {
    return room;
  }

  void measure() {
    measure(false);
  }

  void onFailure(IOException cause) {
    String message = String.valueOf(cause.getMessage());
    measure(message.contains("No space left") || message.contains("quota exceeded"));
  }

  private void measure(boolean isFull) {
    long used = log.index.fileBytes();
    queue.inOrder(
        queue.device::freeBytes,
        free -> {
          if (isFull) {
            unusable = free;
            unusableUntil = queue.scheduler.now() + QUOTA_RETRY_NANOS;
          }
          long before = room;
          update(used, queue.scheduler.now() < unusableUntil ? Math.max(0, free - unusable) : free);
          if (room < before && room < log.index.fileBytes()) {
            log.fitLimits();
          }
        });
  }

  void update(long used, long free) {
    long total = LongMath.saturatedAdd(used, free);
    room =
        Math.max(DiskLimits.MIN_SIZE, total - Math.min(MAX_MARGIN_BYTES, total / MARGIN_DIVISOR));
    if (!hasWarned && total < log.configuredSize()) {
      hasWarned = true;
      LOG.warn(
          "the file system of {} has room for {} MB of the store, which is less than cache.disk.size; the oldest packets will leave sooner",
          queue.device.name(),
          total / 1_000_000);
    }
  }
}
