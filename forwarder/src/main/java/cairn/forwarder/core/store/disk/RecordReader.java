package cairn.forwarder.core.store.disk;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.time.Alarm;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads records from the device. A record is read once however many lookups wait for it, and
 * neighbouring records are read together, as one <em>span</em>.
 */
final class RecordReader {
  /** The device counts as stalled while a read has been waiting this long. */
  static final long STALL_NANOS = TimeUnit.MILLISECONDS.toNanos(250);

  private static final int MAX_READING = 8192;
  private static final int MAX_READ_AHEAD = 2048;
  private static final int MAX_SPAN_BYTES = 256 << 10;
  private static final int MAX_GAP_BYTES = 16 << 10;
  private static final long FORGET_NANOS = TimeUnit.SECONDS.toNanos(10);

  /** Each reading thread has one buffer, so that a read allocates only its packets. */
  private static final ThreadLocal<ByteBuffer> SPAN =
      ThreadLocal.withInitial(() -> ByteBuffer.allocateDirect(MAX_SPAN_BYTES));

  private final DiskQueue queue;
  private final LogIndex index;
  private final RecordWriter writer;
  private final Runnable onLoss;
  private final Alarm forgetting;

  /** The reads that are under way, the oldest first. */
  private final Map<LogEntry, Read> reading = new LinkedHashMap<>();

  /** Records that were read ahead and have not been asked for yet, the oldest first. */
  private final Map<LogEntry, StoredData> readAhead = new LinkedHashMap<>();

  private long lastReadAt;

  /**
   * One record being read. Its position is copied, as the device's thread may not use the index.
   */
  private static final class Read {
    final LogEntry entry;
    final int offset;
    final int end;
    final long since;
    final List<Consumer<@Nullable StoredData>> waiting = new ArrayList<>(0);
    @Nullable StoredData found;
    @Nullable IOException failure;

    Read(LogEntry entry, long since) {
      this.entry = entry;
      this.offset = entry.offset();
      this.end = entry.end();
      this.since = since;
    }
  }

  RecordReader(DiskQueue queue, LogIndex index, RecordWriter writer, Runnable onLoss) {
    this.queue = queue;
    this.index = index;
    this.writer = writer;
    this.onLoss = onLoss;
    this.forgetting = new Alarm(queue.scheduler, this::forgetIfIdle);
  }

  /** The record, if it can be had without the device. */
  @Nullable StoredData readNow(LogEntry entry) {
    StoredData ready = readAhead.remove(entry);
    return ready == null ? writer.readUnwritten(entry) : ready;
  }

  /** Gives {@code then} the record later, or null if it could not be read or has died meanwhile. */
  void read(List<LogEntry> entries, BiConsumer<LogEntry, @Nullable StoredData> then) {
    begin(entries);
    entries.forEach(
        entry ->
            requireNonNull(reading.get(entry)).waiting.add(found -> then.accept(entry, found)));
  }

  /** Reads records that are likely to be asked for, unless the device is busy. */
  void readAhead(List<LogEntry> entries) {
    if (reading.size() < MAX_READ_AHEAD && !isStalled()) {
      begin(
          entries.stream()
              .filter(entry -> !readAhead.containsKey(entry) && !writer.holds(entry))
              .toList());
    }
  }

  boolean isFull() {
    return reading.size() >= MAX_READING;
  }

  boolean isStalled() {
    return !reading.isEmpty()
        && queue.scheduler.now() - reading.values().iterator().next().since >= STALL_NANOS;
  }

  private void begin(List<LogEntry> entries) {
    List<List<Read>> spans = new ArrayList<>();
    for (LogEntry entry : entries.stream().sorted(LogEntry.OLDEST_FIRST).toList()) {
      Read read = new Read(entry, queue.scheduler.now());
      if (reading.putIfAbsent(entry, read) == null) {
        if (spans.isEmpty() || !continues(spans.get(spans.size() - 1), read)) {
          spans.add(new ArrayList<>());
        }
        spans.get(spans.size() - 1).add(read);
      }
    }
    if (!spans.isEmpty()) {
      queue.counters.add(Counter.DISK_READS, spans.size());
      queue.read(
          () -> {
            spans.forEach(this::fill);
            return spans;
          },
          done -> done.forEach(span -> span.forEach(this::deliver)));
    }
  }

  private static boolean continues(List<Read> span, Read next) {
    Read last = span.get(span.size() - 1);
    return last.entry.segment().equals(next.entry.segment())
        && next.offset - last.end <= MAX_GAP_BYTES
        && next.end - span.get(0).offset <= MAX_SPAN_BYTES;
  }

  /** Reads a span on the device's thread. If that fails, its records are tried one by one. */
  private void fill(List<Read> span) {
    Read first = span.get(0);
    SegmentHeader header = first.entry.segment().header;
    ByteBuffer bytes = SPAN.get().clear().limit(span.get(span.size() - 1).end - first.offset);
    try {
      queue.device.read(SegmentFiles.packetsFile(header.number()), first.offset, bytes);
      bytes.flip();
      for (Read read : span) {
        read.found =
            RecordFormat.read(bytes, read.offset - first.offset, header.salt(), read.offset);
      }
    } catch (IOException e) {
      if (span.size() == 1) {
        first.failure = e;
      } else {
        span.forEach(read -> fill(List.of(read)));
      }
    }
  }

  private void deliver(Read read) {
    LogEntry entry = read.entry;
    reading.remove(entry);
    if (entry.isLive() && read.found == null) {
      onReadFailure(entry, read.failure);
    }
    entry.segment().unreadable.set(entry.ordinal(), read.failure != null);
    StoredData found = entry.isLive() ? read.found : null;
    if (found != null && read.waiting.isEmpty()) {
      readAhead.put(entry, found);
      if (readAhead.size() > MAX_READ_AHEAD) {
        readAhead.remove(readAhead.keySet().iterator().next());
      }
      lastReadAt = queue.scheduler.now();
      forgetting.ringBy(lastReadAt + FORGET_NANOS);
    }
    read.waiting.forEach(each -> each.accept(entry.isLive() ? found : null));
  }

  /** Drops a record whose bytes are wrong or whose file is gone. After any other error it stays. */
  private void onReadFailure(LogEntry entry, @Nullable IOException failure) {
    if (failure != null && !(failure instanceof NoSuchFileException)) {

      queue.onFailure("read a packet", failure);
      return;
    }
    queue.counters.warn(
        Counter.DISK_DAMAGED,
        () ->
            "dropped a damaged packet, at byte %d of %s in %s"
                .formatted(
                    entry.offset(),
                    SegmentFiles.packetsFile(entry.segment().number()),
                    queue.device.name()));
    index.lose(entry);
    onLoss.run();
  }

  private void forgetIfIdle() {
    if (queue.scheduler.now() - lastReadAt >= FORGET_NANOS) {
      readAhead.clear();
    } else {
      forgetting.ringBy(lastReadAt + FORGET_NANOS);
    }
  }
}
