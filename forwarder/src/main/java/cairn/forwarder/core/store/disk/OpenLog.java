package cairn.forwarder.core.store.disk;

import cairn.forwarder.packet.Data;
import cairn.forwarder.util.time.Alarm;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** A log whose index has been loaded: its parts, and the changes that take several of them. */
final class OpenLog {
  private static final long NOTE_NANOS = TimeUnit.SECONDS.toNanos(1);

  final DiskQueue queue;
  final LogIndex index;
  final DiskTier.Listener listener;
  final RecordWriter writer;
  final RecordReader reader;
  final ReadAheadWindows readAhead;
  final KeptRecords kept;
  int waitingLookups;

  private final DiskTier tier;
  private final Reclaimer reclaimer;
  private final Alarm noting;
  private final Alarm tidying;

  /** Set when there was no room for a segment, until something has happened that may make some. */
  private boolean isOutOfRoom;

  OpenLog(DiskTier tier, DiskQueue queue, Recovery.Result found, DiskTier.Listener listener) {
    this.tier = tier;
    this.queue = queue;
    this.listener = listener;
    index = found.index();
    writer = new RecordWriter(queue, index, found.nextNumber(), this::onChange);
    reader = new RecordReader(queue, index, writer, this::onChange);
    readAhead = new ReadAheadWindows(index);
    kept = new KeptRecords(queue.scheduler, index);
    reclaimer = new Reclaimer(this);
    noting = new Alarm(queue.scheduler, this::noteDead);
    tidying = new Alarm(queue.scheduler, this::tidy);
  }

  DiskLimits limits() {
    return tier.limits();
  }

  boolean isTrusted(Row row) {
    return DiskTier.isTrusted(row, tier.trust());
  }

  /** As the memory tier has it: 0 only for what was never fresh. */
  long staleAtNanos(LogEntry entry) {
    long nanos = queue.toNanos(entry.staleAt());
    return entry.staleAt() == 0 ? 0 : nanos == 0 ? -1 : nanos;
  }

  boolean isTaking() {
    return writer.isReady() && !isOutOfRoom;
  }

  /** Whether the log has this very packet, fresh for as long. */
  boolean holds(Data data, int checksum, long staleAt) {
    LogEntry copy = LogIndex.copyAmong(index.named(data.name()), data.size(), checksum);
    return copy != null
        && copy.staleAt() >= staleAt
        && !copy.segment().unreadable.get(copy.ordinal());
  }

  /** False if the device is behind or failing, or room is still being made. */
  boolean put(Data data, long staleAt, long trust) {
    int checksum = Records.checksum(data);
    if (holds(data, checksum, staleAt)) {
      return true;
    }
    if (isTaking() && writer.needsSegmentFor(data, limits())) {
      writer.finishSegment();
      isOutOfRoom = !reclaimer.makeRoom(limits().segmentBytes());
    }
    if (!isTaking()) {
      return false;
    }
    append(data, checksum, staleAt, trust);
    return true;
  }

  void append(Data data, int checksum, long staleAt, long trust) {
    kept.onAppend(data.name(), writer.append(data, checksum, staleAt, trust, limits()));
  }

  void fitLimits() {
    kept.trim(limits());
    if (index.fileBytes() + limits().segmentBytes() > limits().size()) {
      writer.finishSegment();
    }
    reclaimer.makeRoom(0);
    onChange();
  }

  /** Says that records have died or writes have ended. What follows from that is done soon. */
  void onChange() {
    tidying.ringBy(queue.scheduler.now());
  }

  private void tidy() {
    reclaimer.tidy();
    if (!index.unnoted.isEmpty()) {
      noting.ringBy(queue.scheduler.now() + NOTE_NANOS);
    }
    isOutOfRoom = false;
    listener.onProgress();
  }

  private void noteDead() {
    writer.flush();
    for (LogSegment segment : index.unnoted) {
      SegmentHeader header = segment.currentHeader();
      queue.write("note what has left the store", () -> queue.files.noteDead(header));
    }
    index.unnoted.clear();
  }

  /** Tells {@code then} whether all that has died so far will stay dead, whatever happens next. */
  void forceDead(Consumer<Boolean> then) {
    writer.flush();
    reclaimer.tidy();
    // They stay on the list until it is known, so that a second call does not trust this one.
    List<LogSegment> segments = List.copyOf(index.unforced);
    List<SegmentHeader> headers = segments.stream().map(LogSegment::currentHeader).toList();
    index.unnoted.clear();
    queue.write(
        "record an erasure",
        () -> {
          for (SegmentHeader header : headers) {
            queue.files.forceDead(header);
          }
          queue.files.forceDeletions();
        },
        isDone -> {
          for (int i = 0; isDone && i < segments.size(); i++) {
            if (segments.get(i).dead.equals(headers.get(i).dead())) {
              index.unforced.remove(segments.get(i));
            }
          }
          then.accept(isDone);
        });
  }

  /** Finishes the log, so that the next start finds everything and scans nothing. */
  void finish(Runnable then) {
    writer.finishSegment();
    forceDead(isDone -> then.run());
  }
}
