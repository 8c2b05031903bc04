package cairn.forwarder.core.store.disk;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.packet.Data;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.time.Alarm;
import com.google.common.base.Suppliers;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.security.SecureRandom;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Appends records to the log, in batches that are written in one go. If the device is behind, it
 * refuses new records and does not wait. After a failed write it pauses, and then writes the
 * records of that batch again, into a new segment.
 */
final class RecordWriter {
  /** A batch is submitted this long after its first record, even if it is not full. */
  static final long FLUSH_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

  private static final int BATCH_BYTES = 1 << 20;
  private static final int MAX_BATCHES = 32;
  private static final int MAX_SUMMARY_BYTES = 8 << 20;

  /** Limits the rows that wait in the heap for their segment's summary to be written. */
  private static final int MAX_ROWS_FINISHING = 4 * SegmentHeader.MAX_RECORDS;

  private final DiskQueue queue;
  private final LogIndex index;
  private final PacketLog log;
  private final Alarm flushing;

  /** Only the device's writer thread uses this. */
  private final PrefixIndex.Builder prefixes = new PrefixIndex.Builder();

  private final SecureRandom salts = new SecureRandom();

  /** The batches that are not on disk yet, the oldest first. The last may still be filling. */
  private final Deque<Batch> unwritten = new ArrayDeque<>();

  /** The unwritten batches whose write has failed. */
  private final Deque<Batch> failed = new ArrayDeque<>();

  private final Deque<ByteBuffer> spare = new ArrayDeque<>();
  private @Nullable Batch filling;
  private @Nullable LogSegment active;
  private long nextNumber;
  private int rowsFinishing;
  private int lastSummaryBytes;
  private boolean isPaused;

  /** Consecutive records of one segment that are written together. */
  private static final class Batch {
    final LogSegment segment;
    final int firstOrdinal;
    final int offset;
    final ByteBuffer bytes;
    int count;

    Batch(LogSegment segment, ByteBuffer bytes) {
      this.segment = segment;
      this.firstOrdinal = segment.count();
      this.offset = segment.packetsFileBytes;
      this.bytes = bytes;
    }
  }

  RecordWriter(PacketLog log, long nextNumber) {
    this.log = log;
    this.queue = log.queue;
    this.index = log.index;
    this.nextNumber = nextNumber;
    this.flushing = new Alarm(queue.scheduler, this::flush);
  }

  boolean isReady() {
    long maxBatches = Math.min(MAX_BATCHES, 1 + log.memory().diskBufferBytes() / BATCH_BYTES);
    return !isFailing() && unwritten.size() < maxBatches && rowsFinishing < MAX_ROWS_FINISHING;
  }

  boolean isFailing() {
    return !failed.isEmpty();
  }

  /** Whether appending the Data would begin a new segment. */
  boolean needsSegmentFor(Data data, DiskLimits limits) {
    return active == null
        || active.count() == active.header.maxRecords()
        || active.namesFileBytes > MAX_SUMMARY_BYTES
        || active.fileBytes()
                + RecordFormat.HEADER_BYTES
                + data.size()
                + Summary.sizeOf(data.name())
            > limits.segmentBytes();
  }

  /** Appends a record, whether or not the writer {@link #isReady}. */
  LogEntry append(Data data, long staleAt, long stamp, DiskLimits limits) {
    if (needsSegmentFor(data, limits)) {
      finishSegment();
      active = beginSegment(limits);
    }
    LogSegment segment = requireNonNull(active);
    if (filling != null && filling.bytes.remaining() < RecordFormat.HEADER_BYTES + data.size()) {
      flush();
    }
    if (filling == null) {
      filling = new Batch(segment, bufferOf(Math.min(BATCH_BYTES, limits.segmentBytes())));
      unwritten.add(filling);
      flushing.ringBy(queue.scheduler.now() + FLUSH_NANOS);
    }
    Row row =
        new Row(
            data.name(),
            segment.count(),
            segment.packetsFileBytes,
            data.size(),
            RecordFormat.checksum(data),
            staleAt,
            stamp);
    RecordFormat.write(filling.bytes, segment.header.salt(), row, data);
    filling.count++;
    segment.packetsFileBytes += RecordFormat.HEADER_BYTES + data.size();
    segment.namesFileBytes += Summary.sizeOf(data.name());
    return index.append(segment, row);
  }

  private ByteBuffer bufferOf(int capacity) {
    ByteBuffer used = spare.poll();
    return used != null && used.capacity() == capacity ? used : ByteBuffer.allocate(capacity);
  }

  private LogSegment beginSegment(DiskLimits limits) {
    SegmentHeader header =
        new SegmentHeader(
            nextNumber++,
            salts.nextLong(),
            queue.device.boot(),
            queue.uptime(),
            queue.scheduler.wallMillis(),
            limits.recordsASegment(),
            new BitSet());
    LogSegment segment = new LogSegment(index.pool, header, 0);
    segment.rows = new Summary(lastSummaryBytes + lastSummaryBytes / 8);
    index.add(segment);
    return segment;
  }

  /** Whether the device has yet to write the record. */
  boolean holds(LogEntry entry) {
    return batchOf(entry) != null;
  }

  /** Reads a record from its batch, or returns null if it is on disk already. */
  @Nullable StoredData readUnwritten(LogEntry entry) {
    Batch batch = batchOf(entry);
    return batch == null
        ? null
        : RecordFormat.read(
            batch.bytes,
            entry.offset() - batch.offset,
            batch.segment.header.salt(),
            entry.offset());
  }

  private @Nullable Batch batchOf(LogEntry entry) {
    for (Batch batch : unwritten) {
      int place = entry.ordinal() - batch.firstOrdinal;
      if (batch.segment.equals(entry.segment()) && place >= 0 && place < batch.count) {
        return batch;
      }
    }
    return null;
  }

  /** Submits the batch that is being filled. */
  @SuppressWarnings("ByteBufferBackingArray") // Each buffer is a whole array, from bufferOf.
  void flush() {
    Batch batch = filling;
    if (batch == null) {
      return;
    }
    filling = null;
    flushing.cancel();
    SegmentHeader header = batch.segment.header;
    int length = batch.bytes.position();
    queue.attempt(
        "store packets",
        () -> {
          if (batch.firstOrdinal == 0) {
            queue.files.create(header);
          }
          queue.device.write(
              SegmentFiles.packetsFile(header.number()), batch.offset, batch.bytes.array(), length);
        },
        failure -> {
          if (failure == null) {
            queue.counters.add(Counter.DISK_WRITTEN_BYTES, length);
            release(batch);
            rewriteNextFailed();
          } else {
            onFailure(batch, failure);
          }
          log.onChange();
        });
  }

  private void release(Batch batch) {
    unwritten.remove(batch);
    spare.push(batch.bytes.clear());
  }

  private void onFailure(Batch batch, IOException cause) {
    failed.add(batch);
    if (batch.segment.equals(active)) {
      finishSegment();
    }
    log.space.onFailure(cause);
    if (!isPaused) {
      isPaused = true;
      queue.scheduler.schedule(
          DiskQueue.RETRY_NANOS,
          () -> {
            isPaused = false;
            rewriteNextFailed();
          });
    }
  }

  /** Only one batch is tried at a time, so that a device that keeps failing costs little. */
  private void rewriteNextFailed() {
    if (isPaused || failed.isEmpty()) {
      return;
    }
    do {
      rewrite(failed.remove());
    } while (filling == null && !failed.isEmpty());
    flush();
    log.tidy();
  }

  void rewriteAllFailed() {
    while (!failed.isEmpty()) {
      rewrite(failed.remove());
    }
  }

  private void rewrite(Batch batch) {
    for (int i = 0; i < batch.count; i++) {
      LogEntry entry = new LogEntry(batch.segment, batch.firstOrdinal + i);
      StoredData found = entry.isLive() ? readUnwritten(entry) : null;
      // An older variant is given up, because at the end of the log it would count as the newest.
      if (found != null && index.isNewest(entry, found.data().name())) {
        log.append(found.data(), entry.staleAt(), found.row().stamp());
      }
      index.lose(entry);
    }
    release(batch);
  }

  /** Ends the segment that is being written, if there is one, and writes its summary. */
  void finishSegment() {
    LogSegment segment = active;
    if (segment == null) {
      return;
    }
    flush();
    active = null;
    segment.isFinished = true;
    index.toReclaim.add(segment);
    Summary rows = requireNonNull(segment.rows);
    long endedAt = queue.uptime();
    lastSummaryBytes = rows.size();
    rowsFinishing += rows.count();
    Supplier<Summary> sealed = Suppliers.memoize(() -> rows.sealed(endedAt));
    // If this fails, the next start finds the records by a scan.
    queue.attempt(
        "finish a segment",
        () -> queue.files.writeSummary(segment.header, sealed.get()),
        failure -> {});
    queue.inOrder(
        () -> {
          sealed.get().forEach(ordinal -> true, prefixes::add);
          return prefixes.build(index.pool);
        },
        whole -> {
          rowsFinishing -= rows.count();
          index.merge(segment, whole, sealed.get());
          log.onChange();
        });
  }
}
