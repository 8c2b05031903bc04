package cairn.forwarder.core.store.disk;

import cairn.forwarder.packet.Name;
import cairn.forwarder.util.time.SlicedTask;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Makes room in the log by retiring its oldest segments. Their pinned records are copied to the end
 * of the log, and the others are lost. This class also tells the listener the names of lost
 * records, and deletes segments that have become empty.
 */
final class Reclaimer {
  private static final int MAX_UNANNOUNCED = 2 * SegmentHeader.MAX_RECORDS;
  private static final int COPIES_AT_ONCE = 128;

  /** Pinned records that cannot be read are given up after this many tries, or five minutes. */
  private static final int MAX_FAILED_ROUNDS = 150;

  private final PacketLog log;
  private final LogIndex index;
  private final Deque<Name> lost = new ArrayDeque<>();
  private final SlicedTask announcing;

  /** Retired segments that still have pinned records, the oldest first. */
  private final Deque<LogSegment> draining = new ArrayDeque<>();

  private int namesBeingRead;
  private int copiesBeingRead;
  private int failedRounds;
  private boolean hasRoundFailed;

  Reclaimer(PacketLog log) {
    this.log = log;
    this.index = log.index;
    this.announcing = new SlicedTask(log.queue.scheduler, this::announceOne);
  }

  /** Retires segments until {@code bytes} more will fit. Returns whether they fit already. */
  @CanIgnoreReturnValue
  boolean makeRoom(long bytes) {
    DiskLimits limits = log.limits();
    long headroom = index.pinnedBytes() > 0 ? limits.headroom() : 0;
    long excess = index.fileBytes() + bytes + headroom - limits.size();
    long excessMemory = index.memoryBytes() - limits.indexBytes();
    int excessSegments = index.segments().size() + 1 - LogIndex.MAX_SEGMENTS;
    for (LogSegment segment : index.segments()) {
      if (!segment.isFinished || (excess <= 0 && excessMemory <= 0 && excessSegments <= 0)) {
        break;
      }
      if (!segment.isRetired) {
        retire(segment);
      }
      excess -= segment.fileBytes() - pinnedIn(segment).mapToLong(LogIndex::footprint).sum();
      excessMemory -= segment.memoryBytes();
      excessSegments--;
    }
    tidy();
    return index.fileBytes() + bytes + headroom / 2 <= limits.size()
        && index.segments().size() <= LogIndex.MAX_SEGMENTS;
  }

  private void retire(LogSegment segment) {
    segment.isRetired = true;
    index.loseAllButPinned(segment);
    if (segment.live > 0) {
      draining.add(segment);
    }
  }

  private static Stream<LogEntry> pinnedIn(LogSegment segment) {
    return segment.pinned.stream().mapToObj(ordinal -> new LogEntry(segment, ordinal));
  }

  /**
   * Copies pinned records, announces lost ones and deletes empty segments. It stops early if too
   * many names are waiting to be announced.
   */
  void tidy() {
    copyPinned();
    while (!index.toReclaim.isEmpty() && namesBeingRead + lost.size() < MAX_UNANNOUNCED) {
      LogSegment segment = index.toReclaim.iterator().next();
      index.toReclaim.remove(segment);
      if (!segment.unannounced.isEmpty()) {
        announce(segment);
      }
      if (segment.isFinished && segment.live == 0 && index.has(segment)) {
        // Records that replace this segment's must be submitted before its deletion.
        log.writer.flush();
        index.remove(segment);
        log.tombstones.delete(segment);
      }
    }
  }

  private void announce(LogSegment segment) {
    BitSet ordinals = new BitSet();
    ordinals.or(segment.unannounced);
    segment.unannounced.clear();
    int count = ordinals.cardinality();
    namesBeingRead += count;
    log.queue.readRows(
        segment,
        ordinals,
        row -> true,
        rows -> {
          namesBeingRead -= count;
          Stream.ofNullable(rows).flatMap(List::stream).map(Row::name).forEach(lost::add);
          announcing.run();
        });
  }

  private boolean announceOne() {
    Name name = lost.poll();
    if (name == null) {
      log.onChange();
    } else if (!name.equals(lost.peek())) {
      log.listener.onLoss(name, log.pinned.onLoss(name));
    }
    return name != null;
  }

  private void copyPinned() {
    while (!draining.isEmpty() && draining.element().pinned.isEmpty()) {
      // Records that were unpinned while they waited to be copied are lost with the segment.
      index.loseAllButPinned(draining.remove());
    }
    if (draining.isEmpty() || copiesBeingRead > 0 || hasRoundFailed || !log.writer.isReady()) {
      return;
    }
    List<LogEntry> entries = pinnedIn(draining.element()).limit(COPIES_AT_ONCE).toList();
    if (entries.stream().noneMatch(log.writer::holds)) {
      copiesBeingRead = entries.size();
      log.reader.read(entries, this::copy);
    }
  }

  private void copy(LogEntry entry, @Nullable StoredData found) {
    if (found == null && failedRounds >= MAX_FAILED_ROUNDS) {
      index.lose(entry);
    } else if (found == null) {
      hasRoundFailed |= entry.isLive();
    } else if (entry.isPinned() && log.writer.isReady()) {
      log.append(found.data(), entry.staleAt(), found.row().stamp());
    }
    if (--copiesBeingRead == 0) {
      failedRounds = hasRoundFailed ? failedRounds + 1 : 0;
      log.queue.scheduler.schedule(
          hasRoundFailed ? DiskQueue.RETRY_NANOS : 0,
          () -> {
            hasRoundFailed = false;
            log.tidy();
          });
    }
  }
}
