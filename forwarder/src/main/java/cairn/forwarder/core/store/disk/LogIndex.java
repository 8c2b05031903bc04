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

/** The log's segments, and its live records by name and by prefix. It never touches the device. */
final class LogIndex {
  /**
   * An id is a slot above an ordinal, so slots are few; a free one rests until its cells are gone.
   */
  static final int MAX_SEGMENTS = 50_000;

  /** As in memory, the most packets of one name. */
  static final int MAX_VARIANTS = 64;

  /** The newest records are searched one by one, until they are this many. */
  private static final int RUN = 512;

  /** Up to this many packets, all names are in memory too, so that strategies can list them. */
  static final int MAX_NAMES_HELD = 100_000;

  private static final long MAX_NAME_BYTES_HELD = 16 << 20;
  private static final int ORDINAL_BITS = 16;

  /** Segments with deaths that no header tells of, and with deaths that are not yet forced. */
  final Set<LogSegment> unnoted = new LinkedHashSet<>();

  final Set<LogSegment> unforced = new LinkedHashSet<>();

  /** Segments that may have deaths to announce, or be empty. */
  final Set<LogSegment> untidy = new LinkedHashSet<>();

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

  /** It must have no live record. */
  void remove(LogSegment segment) {
    segments.remove(segment.number());
    slots.set(segment.slot, null);
    freeSlots.add(segment.slot);
    unnoted.remove(segment);
    unforced.remove(segment);
    untidy.remove(segment);
    segment.release();
    names.sweep();
  }

  /** The oldest first. */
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

  /** Makes a record known by its name. Of two copies of one packet, the newer stays. */
  LogEntry link(LogSegment segment, Row row, long staleAt) {
    List<LogEntry> variants = named(row.name());
    segment.put(row, staleAt);
    LogEntry entry = new LogEntry(segment, row.ordinal());
    names.add(row.name().hash(), segment.slot << ORDINAL_BITS | row.ordinal());
    count++;
    bytes += row.size();
    if (!variants.isEmpty()) {
      LogEntry rival = copyAmong(variants, row.size(), row.checksum());
      if (rival == null && variants.size() >= MAX_VARIANTS) {
        rival = variants.get(variants.size() - 1);
      }
      if (rival != null) {
        kill(LogEntry.OLDEST_FIRST.compare(rival, entry) < 0 ? rival : entry);
      }
    }
    return entry;
  }

  /** As {@link #link}, for the next record of the segment that is being written. */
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

  /** Replaces the runs of a finished segment with the index of them all. */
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

  /** Ends a record whose name the caller knows. */
  void kill(LogEntry entry) {
    LogSegment segment = entry.segment();
    if (entry.isLive()) {
      setPinned(entry, false);
      segment.dead.set(entry.ordinal());
      onDeaths(segment, 1, entry.size());
    }
  }

  /** Ends a record, whose name is to be read and announced. */
  void lose(LogEntry entry) {
    if (entry.isLive()) {
      entry.segment().unannounced.set(entry.ordinal());
      kill(entry);
    }
  }

  /** As {@link #lose}, for all of a segment's records that are not pinned. */
  void loseAllButPinned(LogSegment segment) {
    BitSet leaving = segment.liveOrdinals();
    leaving.andNot(segment.pinned);
    segment.dead.or(leaving);
    segment.unannounced.or(leaving);
    onDeaths(segment, leaving.cardinality(), leaving.stream().mapToLong(segment::size).sum());
  }

  private void onDeaths(LogSegment segment, int records, long packetBytes) {
    if (records == 0) {
      return;
    }
    segment.live -= records;
    count -= records;
    bytes -= packetBytes;
    unnoted.add(segment);
    unforced.add(segment);
    untidy.add(segment);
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
