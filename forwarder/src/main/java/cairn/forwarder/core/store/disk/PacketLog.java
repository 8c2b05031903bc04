package cairn.forwarder.core.store.disk;

import cairn.forwarder.core.store.common.StoreMemory;
import cairn.forwarder.core.store.common.Trust;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.time.Alarm;
import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The packets in the log, and what the store can do with them. It joins the index to the classes
 * that write, read and reclaim records. Its callers give stale times by the router's clock, while
 * records hold them in milliseconds of the host's uptime.
 */
public final class PacketLog {
  /** A packet, as a listing shows it. */
  public record Listed(Name name, int size, boolean fresh) {}

  final DiskQueue queue;
  final LogIndex index;
  final DiskTier.Listener listener;
  final RecordWriter writer;
  final RecordReader reader;
  final ReadAheadWindows readAhead;
  final PinnedRecords pinned;
  final Candidates candidates;
  final FreeSpace space;
  final Tombstones tombstones;
  int waitingLookups;

  private final DiskTier tier;
  private final Reclaimer reclaimer;

  private final Alarm tidying;
  private final boolean isOpen;

  /**
   * Is set when there was no room for a new segment, until something happens that may make some.
   */
  private boolean isOutOfRoom;

  /** {@code nextNumber} numbers the next segment. With 0, the log is not open and takes nothing. */
  PacketLog(
      DiskTier tier, DiskQueue queue, LogIndex index, long nextNumber, DiskTier.Listener listener) {
    this.tier = tier;
    this.queue = queue;
    this.index = index;
    this.listener = listener;
    isOpen = nextNumber > 0;
    index.pool.trimWith(queue.scheduler, index::pageMoves);
    space = new FreeSpace(queue, this);
    writer = new RecordWriter(this, nextNumber);
    reader = new RecordReader(queue, index, writer, this::onChange);
    readAhead = new ReadAheadWindows(index);
    pinned = new PinnedRecords(queue.scheduler, index);
    candidates = new Candidates(index);
    reclaimer = new Reclaimer(this);
    tombstones = new Tombstones(queue, index, writer);
    tidying = new Alarm(queue.scheduler, this::tidy);
  }

  boolean isOpen() {
    return isOpen;
  }

  /** The configured limits, lowered to what the file system has room for. */
  DiskLimits limits() {
    return tier.limits().noLargerThan(space.room());
  }

  StoreMemory memory() {
    return tier.limits().memory().get();
  }

  long configuredSize() {
    return tier.limits().size();
  }

  Trust trust() {
    return tier.trust();
  }

  /** A record's stale time by the router's clock. It is 0 only for Data that is never fresh. */
  long staleAtNanos(LogEntry entry) {
    long nanos = queue.toNanos(entry.staleAt());
    return entry.staleAt() == 0 ? 0 : nanos == 0 ? -1 : nanos;
  }

  /** Whether {@link #put} is likely to succeed. */
  public boolean isTaking() {
    return isOpen && writer.isReady() && !isOutOfRoom;
  }

  /**
   * Stores the packet, unless it is the newest of its name already. Returns false if the device is
   * behind or failing, or if room is still being made.
   */
  public boolean put(Data data, long staleAtNanos, long stamp) {
    long staleAt = staleAtNanos == 0 ? 0 : queue.toUptime(staleAtNanos);
    LogEntry copy = index.copyOf(data);
    if (copy != null
        && copy.isReadable()
        && copy.staleAt() >= staleAt
        && index.isNewest(copy, data.name())) {
      return true;
    }
    if (isTaking() && writer.needsSegmentFor(data, limits())) {
      writer.finishSegment();
      space.measure();
      isOutOfRoom = !reclaimer.makeRoom(limits().segmentBytes());
    }
    if (!isTaking()) {
      return false;
    }
    append(data, staleAt, stamp);
    return true;
  }

  void append(Data data, long staleAt, long stamp) {
    pinned.onAppend(data.name(), writer.append(data, staleAt, stamp, limits()));
  }

  /** Whether the log may have a match for the Interest that is preferred to the one in memory. */
  public boolean mayHaveBetter(Interest interest, Name inMemory) {
    return !candidates.find(interest, floorOf(interest), inMemory, List.of()).isEmpty();
  }

  /** A record suits the Interest if its stale time is above this. */
  long floorOf(Interest interest) {
    return interest.mustBeFresh() ? queue.uptime() : LogSegment.DEAD;
  }

  /** Whether the log has this very packet. */
  public boolean holds(Data data) {
    LogEntry copy = index.copyOf(data);
    return copy != null && copy.isReadable();
  }

  /** The later of this stale time and that of the log's copy of this very packet, if it has one. */
  public long latestStaleTime(Data data, long staleAt) {
    LogEntry copy = staleAt == 0 ? null : index.copyOf(data);
    return copy == null ? staleAt : Math.max(staleAt, staleAtNanos(copy));
  }

  /** Whether the log has a packet whose name has this {@link Name#hash}. */
  public boolean contains(long nameHash) {
    return !index.named(nameHash).isEmpty();
  }

  /** Whether the newest packet of this name has a FreshnessPeriod that has ended. */
  public boolean hasGoneStale(Name name) {
    LogEntry newest = Iterables.getFirst(index.named(name), null);
    return newest != null && newest.staleAt() != 0 && newest.staleAt() <= queue.uptime();
  }

  /** The stale time of the newest packet of this name. It is 0 if there is none. */
  public long staleTimeOf(Name name) {
    LogEntry newest = Iterables.getFirst(index.named(name), null);
    return newest == null ? 0 : staleAtNanos(newest);
  }

  public boolean holdsUnder(Name prefix) {
    return !index.under(prefix, 1).isEmpty();
  }

  /** The memory that the index has taken from its pool, whether it is in use or spare. */
  public long allocatedBytes() {
    return index.pool.allocatedBytes();
  }

  /** The lengths of the packets, added up. */
  public long bytes() {
    return index.bytes();
  }

  /** Removes up to {@code limit} packets under the prefix, and returns how many. */
  public int erase(Name prefix, int limit) {
    List<LogEntry> found = index.under(prefix, limit);
    found.forEach(index::lose);
    onChange();
    return found.size();
  }

  /** Erases the records that are no longer trusted. Their stamps are read a segment at a time. */
  void eraseUntrusted() {
    eraseUntrustedAfter(-1, trust());
  }

  private void eraseUntrustedAfter(long number, Trust trust) {
    LogSegment segment = index.segmentAfter(number);
    if (segment == null) {
      forceErasures(isDone -> {});
      return;
    }
    queue.readRows(
        segment,
        segment.liveOrdinals(),
        row -> !segment.isTrusted(row, trust),
        rows -> {
          // A later change of trust has begun a pass of its own.
          if (!trust.equals(trust())) {
            return;
          }
          if (rows == null) {
            queue.scheduler.schedule(
                DiskQueue.RETRY_NANOS, () -> eraseUntrustedAfter(number, trust));
          } else {
            rows.forEach(row -> index.lose(new LogEntry(segment, row.ordinal())));
            onChange();
            eraseUntrustedAfter(segment.number(), trust);
          }
        });
  }

  /** Removes this very packet, without telling the listener. */
  public void eraseCopy(Data data) {
    LogEntry copy = index.copyOf(data);
    if (copy != null) {
      index.kill(copy);
      pinned.onLoss(data.name());
      onChange();
    }
  }

  /**
   * Removes the packets of this name without telling the listener. Returns whether there were any.
   */
  public boolean drop(Name name) {
    List<LogEntry> variants = index.named(name);
    if (!variants.isEmpty()) {
      pinned.unpin(name);
      variants.forEach(index::kill);
      onChange();
    }
    return !variants.isEmpty();
  }

  /** Makes all removals so far survive a crash, and tells {@code then} whether that succeeded. */
  public void forceErasures(Consumer<Boolean> then) {
    if (isOpen) {
      reclaimer.tidy();
      tombstones.force(then);
    } else {
      then.accept(false);
    }
  }

  /** Pins a name against eviction. Returns false if it is not here, or if too much is pinned. */
  public boolean pin(Name name) {
    return pinned.pin(name, limits());
  }

  public void unpin(Name name) {
    pinned.unpin(name);
  }

  /** Unpins the chosen names in slices. */
  public void releaseIf(Predicate<Name> chosen) {
    pinned.releaseIf(chosen);
  }

  public List<Name> pinnedNames() {
    return List.copyOf(pinned.names());
  }

  public boolean isPinned(Name name) {
    return pinned.names().contains(name);
  }

  /**
   * The names known without reading: all of them in a small log, else the pinned and the newest.
   */
  public Stream<Name> knownNames() {
    return Stream.concat(
        pinned.names().stream().filter(name -> contains(name.hash())), index.heldNames());
  }

  /** Gives {@code then} up to {@code limit} packets under the prefix, in no order. */
  public void list(Name prefix, int limit, Consumer<List<Listed>> then) {
    Map<LogSegment, BitSet> wanted = new LinkedHashMap<>();
    for (LogEntry entry : index.under(prefix, limit)) {
      wanted.computeIfAbsent(entry.segment(), segment -> new BitSet()).set(entry.ordinal());
    }
    List<Listed> listed = new ArrayList<>();
    wanted.forEach(
        (segment, ordinals) ->
            queue.readRows(
                segment,
                ordinals,
                row -> true,
                rows ->
                    Stream.ofNullable(rows)
                        .flatMap(List::stream)
                        .filter(row -> !segment.dead.get(row.ordinal()))
                        .forEach(row -> listed.add(describe(segment, row)))));
    if (wanted.isEmpty()) {
      then.accept(listed);
    } else {
      queue.inOrder(() -> listed, then);
    }
  }

  private Listed describe(LogSegment segment, Row row) {
    return new Listed(row.name(), row.size(), segment.staleAt(row.ordinal()) > queue.uptime());
  }

  void fitLimits() {
    pinned.trim(limits());
    if (index.fileBytes() + limits().segmentBytes() > limits().size()) {
      writer.finishSegment();
    }
    reclaimer.makeRoom(0);
    onChange();
  }

  /** Schedules the work that follows when records have died or a write has ended. */
  void onChange() {
    tidying.ringBy(queue.scheduler.now());
  }

  void tidy() {
    reclaimer.tidy();
    tombstones.writeSoon();
    isOutOfRoom = false;
    listener.onProgress();
  }

  /** Finishes the last segment, so that the next start finds everything without a scan. */
  void finish(Runnable then) {
    writer.rewriteAllFailed();
    writer.finishSegment();
    forceErasures(isDone -> then.run());
  }
}
