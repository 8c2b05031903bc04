package cairn.forwarder.core.store.disk;

import cairn.forwarder.core.store.common.Trust;
import cairn.forwarder.util.input.Words;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.LongUnaryOperator;

/**
 * Builds the index at a start, from the files that the last router left, even if it crashed. It
 * runs on the device's writer thread.
 */
final class Recovery {
  /** Packets are aged by this much, because each router reads the uptime only to within 10 ms. */
  private static final long CLOCK_ERROR_MILLIS = 20;

  /** A stale time that is sure to have passed. It is not 0, which means never fresh. */
  private static final long LONG_AGO = 1;

  /** A store with no more bytes of names than this loads quickly enough for Interests to wait. */
  private static final long QUICK_BYTES = 4 << 20;

  private static final int CELL_BYTES = 12;

  private final Device device;
  private final SegmentFiles files;
  private final DiskLimits limits;
  private final Trust trust;
  private final long bootWallMillis;
  private final Map<String, Long> lengths;
  private final NavigableSet<Long> numbers = new TreeSet<>();
  private final LogIndex index = new LogIndex();
  private final PrefixIndex.Builder prefixes = new PrefixIndex.Builder();
  private final List<String> notes = new ArrayList<>();

  /** The earliest wall time at which each boot can have begun, by the segments read so far. */
  private final Map<Long, Long> bootStarts = new HashMap<>();

  /** The latest wall time that is known to have been reached in each boot. */
  private final Map<Long, Long> bootEnds = new HashMap<>();

  private long damaged;
  private long untrusted;

  /**
   * What was found.
   *
   * @param notes for the log
   * @param damaged how many places were damaged
   */
  record Result(
      LogIndex index, long nextNumber, List<String> notes, long damaged, long freeBytes) {}

  /** {@code bootWallMillis} is when this boot began, by the wall clock as it stands. */
  Recovery(Device device, SegmentFiles files, DiskLimits limits, Trust trust, long bootWallMillis)
      throws IOException {
    this.device = device;
    this.files = files;
    this.limits = limits;
    this.trust = trust;
    this.bootWallMillis = bootWallMillis;
    this.lengths = device.list();
    List<String> foreignFiles = new ArrayList<>();
    for (String file : lengths.keySet()) {
      if (SegmentFiles.numberOf(file) >= 0) {
        numbers.add(SegmentFiles.numberOf(file));
      } else if (!file.equals(StoreFolder.FORMAT_FILE)
          && !file.equals(StoreFolder.LOCK_FILE)
          && !file.startsWith(StoreFolder.STATE_FILE)) {
        foreignFiles.add(file);
      }
    }
    if (!foreignFiles.isEmpty()) {
      notes.add(
          "left alone %s that the store did not make, such as %s"
              .formatted(
                  Words.count(foreignFiles.size(), "file"), Words.quote(foreignFiles.get(0))));
    }
  }

  boolean isQuick() {
    return nameBytes() <= QUICK_BYTES;
  }

  private long nameBytes() {
    return numbers.stream().mapToLong(number -> lengthOf(SegmentFiles.namesFile(number))).sum();
  }

  /** Loads the newest segments that fit the limits, and deletes the rest. */
  Result run() throws IOException {
    Map<Long, List<SegmentHeader>> headers = new HashMap<>();
    long records = 0;
    long fileBytes = 0;
    for (long number : numbers.descendingSet()) {
      fileBytes +=
          lengthOf(SegmentFiles.namesFile(number)) + lengthOf(SegmentFiles.packetsFile(number));
      if (fileBytes <= limits.size() && headers.size() < LogIndex.MAX_SEGMENTS) {
        List<SegmentHeader> copies = files.readHeaders(number);
        headers.put(number, copies);
        records += copies.isEmpty() ? 0 : files.claimedCount(copies.get(0));
      }
    }
    index.expect(Math.min(records, limits.indexBytes() / (3 * CELL_BYTES)));
    boolean holdsNames = LogIndex.mayHoldNames(records, nameBytes());
    long memory = 0;
    int surplus = 0;
    for (long number : numbers.descendingSet()) {
      List<SegmentHeader> copies = headers.get(number);
      if (copies == null || memory > limits.indexBytes()) {
        surplus++;
        delete(number);
      } else if (copies.isEmpty()) {
        onDamage(
            number,
            "was deleted, because both of its headers are damaged and erased packets could come back");
        delete(number);
      } else {
        LogSegment segment = load(copies, holdsNames);
        memory += segment.memoryBytes() + (long) CELL_BYTES * segment.live;
      }
    }
    if (surplus > 0) {
      notes.add(
          "deleted the oldest "
              + Words.count(surplus, "segment")
              + ", because cache.disk.size or the memory for the index is too small");
    }
    if (untrusted > 0) {
      notes.add(
          "dropped "
              + Words.count(untrusted, "packet")
              + " that cache.verify and its present trust anchors do not vouch for");
    }
    return new Result(
        index, numbers.isEmpty() ? 1 : numbers.last() + 1, notes, damaged, device.freeBytes());
  }

  private LogSegment load(List<SegmentHeader> copies, boolean holdsNames) throws IOException {
    BitSet dead = new BitSet();
    copies.forEach(copy -> dead.or(copy.dead()));
    SegmentHeader header = copies.get(0).withDead(dead);
    long number = header.number();
    if (copies.size() == 1) {
      onDamage(number, "has a damaged header; its second copy is used");
    }
    int length =
        (int)
            Math.min(
                Integer.MAX_VALUE - RecordFormat.MAX_BYTES,
                lengthOf(SegmentFiles.packetsFile(number)));
    Summary stored = files.readSummary(header);
    Summary summary = stored == null ? scan(header, length) : stored;
    LogSegment segment = new LogSegment(index.pool, header.withDead(new BitSet()), summary.count());
    segment.packetsFileBytes = length;
    segment.namesFileBytes =
        Math.max(lengthOf(SegmentFiles.namesFile(number)), header.size() + summary.size());
    segment.dead.set(0, header.maxRecords());
    index.add(segment);
    link(segment, summary, dead, holdsNames);
    // No erasure can find a record that is not indexed, so the headers must mark it dead.
    if (stored == null
        || copies.size() == 1
        || !copies.get(0).dead().equals(copies.get(1).dead())
        || summary.count() - dead.get(0, summary.count()).cardinality() != segment.live) {
      index.unwrittenTombstones.add(segment);
      index.unsyncedTombstones.add(segment);
    }
    index.toReclaim.add(segment);
    return segment;
  }

  private void link(LogSegment segment, Summary summary, BitSet dead, boolean holdsNames) {
    LongUnaryOperator toThisBoot = clockOf(segment.header, summary.endedAt());
    BitSet cutOff = new BitSet();
    summary.forEachInOrder(
        ordinal -> ordinal < segment.header.maxRecords() && !dead.get(ordinal),
        row -> {
          if (row.offset() + RecordFormat.HEADER_BYTES + row.size() > segment.packetsFileBytes) {
            cutOff.set(row.ordinal());
          } else if (!segment.isTrusted(row, trust)) {
            untrusted++;
          } else {
            long staleAt = row.staleAt() == 0 ? 0 : toThisBoot.applyAsLong(row.staleAt());
            index.link(segment, row, staleAt);
            prefixes.add(row.name(), row.ordinal(), staleAt);
          }
        });
    segment.isFinished = true;
    segment.merge(prefixes.build(index.pool));
    segment.rows = holdsNames ? summary.copy() : null;
    if (!cutOff.isEmpty()) {
      onDamage(
          segment.number(),
          "is cut short, and has lost " + Words.count(cutOff.cardinality(), "packet"));
    }
  }

  private Summary scan(SegmentHeader header, int length) throws IOException {
    SegmentFiles.Scan scan = files.scan(header, length);
    String found =
        "had no intact summary, as after a crash; a scan found "
            + Words.count(scan.summary().count(), "packet");
    if (scan.damagedBytes() > 0) {
      onDamage(
          header.number(),
          found + " and " + Words.count(scan.damagedBytes(), "damaged or torn byte"));
    } else {
      note(header.number(), found);
    }
    try {
      files.repair(
          header, scan.summary(), lengths.containsKey(SegmentFiles.namesFile(header.number())));
    } catch (IOException e) {
      note(header.number(), "cannot be repaired: " + StoreFolder.reason(e));
    }
    return scan.summary();
  }

  /**
   * Converts a segment's stale times to this boot's uptime. Within one boot, the uptime says how
   * much time has passed. Across boots the wall clock does, and if that has gone back, all packets
   * are stale. Where the clocks disagree, a packet counts as the older.
   */
  private LongUnaryOperator clockOf(SegmentHeader header, long endedAt) {
    long start = bootStarts.merge(header.boot(), header.bootWallMillis(), Math::min);
    long end = bootEnds.merge(header.boot(), header.bootWallMillis() + endedAt, Math::max);
    if (header.boot() != device.boot() && bootWallMillis < end) {
      return staleAt -> LONG_AGO;
    }
    long shift = Math.min(0, start - bootWallMillis) - CLOCK_ERROR_MILLIS;
    return staleAt -> Math.max(LONG_AGO, staleAt + shift);
  }

  private void delete(long number) {
    try {
      files.delete(number);
    } catch (IOException e) {
      note(number, "cannot be deleted: " + StoreFolder.reason(e));
    }
  }

  private void onDamage(long number, String what) {
    damaged++;
    note(number, what);
  }

  private void note(long number, String what) {
    notes.add(SegmentFiles.packetsFile(number) + " " + what);
  }

  private long lengthOf(String file) {
    return lengths.getOrDefault(file, 0L);
  }
}
