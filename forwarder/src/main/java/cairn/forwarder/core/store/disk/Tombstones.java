package cairn.forwarder.core.store.disk;

import cairn.forwarder.util.time.Alarm;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Records in the segments' headers which records are dead, so that they do not come back at the
 * next start. Ordinarily this is done a second later and is not synced. An erase command forces it.
 * If the device fails, it is tried again until it succeeds.
 */
final class Tombstones {
  private static final long DELAY_NANOS = TimeUnit.SECONDS.toNanos(1);

  private final DiskQueue queue;
  private final LogIndex index;
  private final RecordWriter writer;
  private final Alarm writing;
  private final Alarm retrying;

  Tombstones(DiskQueue queue, LogIndex index, RecordWriter writer) {
    this.queue = queue;
    this.index = index;
    this.writer = writer;
    this.writing = new Alarm(queue.scheduler, this::write);
    this.retrying = new Alarm(queue.scheduler, () -> force(isDone -> {}));
  }

  void writeSoon() {
    if (!index.unwrittenTombstones.isEmpty()) {
      writing.ringBy(queue.scheduler.now() + DELAY_NANOS);
    }
  }

  private void write() {
    writer.flush();
    for (LogSegment segment : index.unwrittenTombstones) {
      SegmentHeader header = segment.currentHeader();
      queue.attempt(
          "record which packets have left the store",
          () -> queue.files.writeTombstones(header),
          this::retryAfter);
    }
    index.unwrittenTombstones.clear();
  }

  /** Deletes the files of a segment that has left the index. */
  void delete(LogSegment segment) {
    queue.attempt("delete a segment", () -> queue.files.delete(segment.number()), this::retryAfter);
  }

  private void retryAfter(@Nullable IOException failure) {
    if (failure != null) {
      retrying.ringBy(queue.scheduler.now() + DiskQueue.RETRY_NANOS);
    }
  }

  /** Syncs the headers and the folder, and tells {@code then} whether that succeeded. */
  void force(Consumer<Boolean> then) {
    writer.flush();
    // The segments stay in the set until the sync has ended, so that a second call syncs them too.
    List<LogSegment> segments = List.copyOf(index.unsyncedTombstones);
    List<SegmentHeader> headers = segments.stream().map(LogSegment::currentHeader).toList();
    index.unwrittenTombstones.clear();
    queue.attempt(
        "record an erasure",
        () -> {
          for (SegmentHeader header : headers) {
            queue.files.syncTombstones(header);
          }
          queue.files.forceDeletions();
        },
        failure -> {
          retryAfter(failure);
          for (int i = 0; failure == null && i < segments.size(); i++) {
            if (segments.get(i).dead.equals(headers.get(i).dead())) {
              index.unsyncedTombstones.remove(segments.get(i));
            }
          }
          then.accept(failure == null);
        });
  }
}
