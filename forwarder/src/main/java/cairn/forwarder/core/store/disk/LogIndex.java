package cairn.forwarder.core.store.disk;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.core.store.common.NameOrder;
import cairn.forwarder.core.store.common.PagePool;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Name;
import com.google.common.collect.Iterables;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The index of the log: its segments, and its live records by name. Each segment indexes its own
 * records by prefix. This class never touches the device.
 */
final class LogIndex {
  /**
   * A record's id in the {@link NameIndex} has 16 bits for its segment's slot, which limits the
   * segments. A freed slot is reused only after that index has been swept of the old ids.
   */
  static final int MAX_SEGMENTS = 50_000;

  /** The most packets that one name may have. */
  static final int MAX_VARIANTS = 64;

  /** Each time that this many records have been appended, they get a {@link PrefixIndex}. */
  private static final int RUN = 512;

  /** Up to this many packets, all names are in memory too, so that strategies can list them. */
  static final int MAX_NAMES_HELD = 100_000;

  private static final long MAX_NAME_BYTES_HELD = 16 << 20;
  private static final int ORDINAL_BITS = 16;

  /** Segments with dead records that their header on disk does not show yet. */
  final Set<LogSegment> unwrittenTombstones = new LinkedHashSet<>();

  /** Segments with dead records for which the header has not been synced yet. */
  final Set<LogSegment> unsyncedTombstones = new LinkedHashSet<>();

  /**
   * Segments that the {@link Reclaimer} has to look at, for lost records or because they are empty.
   */
  final Set<LogSegment> toReclaim = new LinkedHashSet<>();

  final PagePool pool = PagedArray.newPool();

  private final PrefixIndex.Builder runs = new PrefixIndex.Builder();
  private final NavigableMap<Long, LogSegment> segments = new TreeMap<>();
  private final List<@Nullable LogSegment> slots = new ArrayList<>();
  private final Deque<Integer> freeSlots = new ArrayDeque<>();
  private final NameIndex names = new NameIndex(pool, this::isLive);
  private int count;
  private long bytes;
  private long pinnedBytes;

  void expect(long records) {
    names.expect(records);
  }

  void add(LogSegment segment) {
    if (freeSlots.size() > NameIndex.TABLES) {
      segment.slot = freeSlots.remove();
      slots.set(segment.slot, segment);
    } else {
      segment.slot = slots.size();
      slots.add(segment);
    }
    segments.put(segment.number(), segment);
  }

  /** Removes a segment that has no live record. */
  void remove(LogSegment segment) {
    segments.remove(segment.number());
    slots.set(segment.slot, null);
    freeSlots.add(segment.slot);
    unwrittenTombstones.remove(segment);
    unsyncedTombstones.remove(segment);
    toReclaim.remove(segment);
    segment.release();
    names.sweep();
  }

  /** The segments, the oldest first. */
  Collection<LogSegment> segments() {
    return segments.values();
  }

  Collection<LogSegment> newestSegmentsFirst() {
    return segments.descendingMap().values();
  }

  /** The oldest segment with a higher number, or null. */
  @Nullable LogSegment segmentAfter(long number) {
    return Iterables.getFirst(segments.tailMap(number, false).values(), null);
  }

  /** Adds a record to the index of names. Of two copies of one packet, the older dies. */
  LogEntry link(LogSegment segment, Row row, long staleAt) {
    List<LogEntry> variants = named(row.name());
    segment.put(row, staleAt);
    LogEntry entry = new LogEntry(segment, row.ordinal());
    names.add(row.name().hash(), segment.slot << ORDINAL_BITS | row.ordinal());
    count++;
    bytes += row.size();
    if (!variants.isEmpty()) {
      LogEntry replaced = copyAmong(variants, row.size(), row.checksum());
      if (replaced == null && variants.size() >= MAX_VARIANTS) {
        replaced = variants.get(variants.size() - 1);
      }
      if (replaced != null) {
        kill(LogEntry.OLDEST_FIRST.compare(replaced, entry) < 0 ? replaced : entry);
      }
    }
    return entry;
  }

  /** Adds the next record of the segment that is being written. */
  LogEntry append(LogSegment segment, Row row) {
    requireNonNull(segment.rows).add(row);
    segment.unindexed.add(row);
    if (segment.unindexed.size() == RUN) {
      segment.unindexed.sort(
          Comparator.comparing(Row::name, NameOrder::compare)
              .thenComparingInt(each -> -each.ordinal()));
      segment.unindexed.forEach(runs::add);
      segment.unindexed.clear();
      segment.prefixes.add(runs.build(pool));
    }
    return link(segment, row, row.staleAt());
  }

  /** Replaces the partial prefix indexes of a finished segment with one for all its records. */
  void merge(LogSegment segment, PrefixIndex whole, Summary sealed) {
    if (!has(segment)) {
      whole.release();
      return;
    }
    segment.merge(whole);
    segment.rows = sealed;
    if (!mayHoldNames()) {
      segments().stream().filter(each -> each.isMerged).forEach(each -> each.rows = null);
    }
  }

  private boolean mayHoldNames() {
    return mayHoldNames(
        segments().stream().mapToLong(LogSegment::count).sum(),
        segments().stream().mapToLong(segment -> segment.namesFileBytes).sum());
  }

  static boolean mayHoldNames(long records, long nameBytes) {
    return records <= MAX_NAMES_HELD && nameBytes <= MAX_NAME_BYTES_HELD;
  }

  /** The live records of exactly this name, the newest first. */
  List<LogEntry> named(Name name) {
    return named(name.hash());
  }

  List<LogEntry> named(long hash) {
    List<LogEntry> found = new ArrayList<>(0);
    names.forEach(
        hash,
        id -> found.add(new LogEntry(requireNonNull(slots.get(id >>> ORDINAL_BITS)), (char) id)));
    if (found.size() > 1) {
      found.sort(LogEntry.OLDEST_FIRST.reversed());
    }
    return found;
  }

  /** The live record of this very packet, or null. */
  @Nullable LogEntry copyOf(Data data) {
    List<LogEntry> variants = named(data.name());
    return variants.isEmpty()
        ? null
        : copyAmong(variants, data.size(), RecordFormat.checksum(data));
  }

  boolean isNewest(LogEntry entry, Name name) {
    return named(name).indexOf(entry) == 0;
  }

  private static @Nullable LogEntry copyAmong(List<LogEntry> variants, int size, int checksum) {
    for (LogEntry entry : variants) {
      if (entry.size() == size && entry.checksum() == checksum) {
        return entry;
      }
    }
    return null;
  }

  /** Up to {@code limit} live records at or under the prefix. */
  List<LogEntry> under(Name prefix, int limit) {
    Set<LogEntry> found = new LinkedHashSet<>(named(prefix));
    for (LogSegment segment : newestSegmentsFirst()) {
      IntPredicate add =
          ordinal -> {
            found.add(new LogEntry(segment, ordinal));
            return found.size() < limit;
          };
      if (found.size() >= limit) {
        break;
      }
      segment.prefixes.forEach(run -> run.visit(prefix, segment, LogSegment.DEAD, add));
      for (Row row : segment.unindexed) {
        if (prefix.isPrefixOf(row.name()) && !segment.dead.get(row.ordinal())) {
          found.add(new LogEntry(segment, row.ordinal()));
        }
      }
    }
    return found.stream().limit(limit).toList();
  }

  /** Marks a record dead without telling the listener. */
  void kill(LogEntry entry) {
    LogSegment segment = entry.segment();
    if (entry.isLive()) {
      setPinned(entry, false);
      segment.dead.set(entry.ordinal());
      countDead(segment, 1, entry.size());
    }
  }

  /** Marks a record dead. Its name will be read from the disk and given to the listener. */
  void lose(LogEntry entry) {
    if (entry.isLive()) {
      entry.segment().unannounced.set(entry.ordinal());
      kill(entry);
    }
  }

  /** Does {@link #lose} for each of the segment's records that is not pinned. */
  void loseAllButPinned(LogSegment segment) {
    BitSet leaving = segment.liveOrdinals();
    leaving.andNot(segment.pinned);
    segment.dead.or(leaving);
    segment.unannounced.or(leaving);
    countDead(segment, leaving.cardinality(), leaving.stream().mapToLong(segment::size).sum());
  }

  private void countDead(LogSegment segment, int records, long packetBytes) {
    if (records == 0) {
      return;
    }
    segment.live -= records;
    count -= records;
    bytes -= packetBytes;
    unwrittenTombstones.add(segment);
    unsyncedTombstones.add(segment);
    toReclaim.add(segment);
  }

  /** The names of the live records whose rows are in memory. */
  Stream<Name> heldNames() {
    Stream.Builder<Name> held = Stream.builder();
    for (LogSegment segment : segments()) {
      if (segment.rows != null) {
        segment.rows.forEach(ordinal -> !segment.dead.get(ordinal), row -> held.add(row.name()));
      }
    }
    return held.build();
  }

  boolean has(LogSegment segment) {
    return segments.containsKey(segment.number());
  }

  void setPinned(LogEntry entry, boolean isPinned) {
    if (entry.isPinned() != isPinned) {
      entry.segment().pinned.set(entry.ordinal(), isPinned);
      pinnedBytes += (isPinned ? 1 : -1) * footprint(entry);
    }
  }

  static long footprint(LogEntry entry) {
    return (long) entry.size() + RecordFormat.OVERHEAD_BYTES;
  }

  private boolean isLive(int id) {
    LogSegment segment = slots.get(id >>> ORDINAL_BITS);
    return segment != null && !segment.dead.get((char) id);
  }

  int count() {
    return count;
  }

  /** The lengths of the live packets, added up. */
  long bytes() {
    return bytes;
  }

  long pinnedBytes() {
    return pinnedBytes;
  }

  long fileBytes() {
    return segments().stream().mapToLong(LogSegment::fileBytes).sum();
  }

  long memoryBytes() {
    return names.memoryBytes() + segments().stream().mapToLong(LogSegment::memoryBytes).sum();
  }

  /** Tasks that move the index out of the pages that its pool has retired. */
  Stream<Runnable> pageMoves() {
    return Stream.concat(
        names.pageMoves(),
        segments().stream().map(segment -> () -> segment.arrays().forEach(PagedArray::relocate)));
  }
}
