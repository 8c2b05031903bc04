package cairn.forwarder.core.store.disk;

import cairn.forwarder.core.store.common.PagePool;
import cairn.forwarder.core.store.common.Trust;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The index's part for one segment of the log. It takes 16 bytes and a few bits for each record,
 * and holds no names once the store is large.
 */
final class LogSegment {
  /** The {@link #rank} of a dead record. */
  static final long DEAD = -1;

  /** An estimate of what the file system wastes in the last blocks of the segment's two files. */
  private static final int SLACK_BYTES = 8192;

  private static final int SIZE_BITS = 16;

  final SegmentHeader header;

  /** Records that were erased, evicted, replaced or damaged. */
  final BitSet dead = new BitSet();

  /** Dead records that the listener has not been told of yet. */
  final BitSet unannounced = new BitSet();

  /** Records that a strategy has pinned. */
  final BitSet pinned = new BitSet();

  /**
   * Records that the device failed to read. If such a packet arrives again, it is written again.
   */
  final BitSet unreadable = new BitSet();

  /** Each of these covers a run of consecutive records. A finished segment soon has only one. */
  final List<PrefixIndex> prefixes = new ArrayList<>();

  /** The rows with their names. They are held while the segment is written or the tier is small. */
  @Nullable Summary rows;

  /** The newest records, which no prefix index covers yet. */
  final List<Row> unindexed = new ArrayList<>();

  /** The segment's part of its records' ids in the {@link NameIndex}. */
  int slot;

  int live;
  int packetsFileBytes;
  long namesFileBytes;
  boolean isFinished;

  /** Whether one index covers all its records. */
  boolean isMerged;

  /** Whether it is being emptied to make room. */
  boolean isRetired;

  private int count;
  private final PagedArray offsets;
  private final PagedArray checksums;

  /**
   * Each record's stale time, in milliseconds of this boot's uptime, with its size in the low bits.
   */
  private final PagedArray staleTimesAndSizes;

  LogSegment(PagePool pool, SegmentHeader header, int expectedRecords) {
    this.header = header;
    offsets = new PagedArray(pool, Integer.BYTES, expectedRecords);
    checksums = new PagedArray(pool, Integer.BYTES, expectedRecords);
    staleTimesAndSizes = new PagedArray(pool, Long.BYTES, expectedRecords);
    packetsFileBytes = header.size();
    namesFileBytes = (long) header.size() + Summary.HEADER_BYTES;
  }

  /** Adds a record. Records may come in any order, and the stale time is by this boot's uptime. */
  void put(Row row, long staleAt) {
    int ordinal = row.ordinal();
    offsets.growTo(ordinal + 1);
    checksums.growTo(ordinal + 1);
    staleTimesAndSizes.growTo(ordinal + 1);
    offsets.set(ordinal, row.offset());
    checksums.set(ordinal, row.checksum());
    staleTimesAndSizes.set(ordinal, staleAt << SIZE_BITS | row.size());
    count = Math.max(count, ordinal + 1);
    dead.clear(ordinal);
    live++;
  }

  /** Replaces the partial prefix indexes with one that covers all records. */
  void merge(PrefixIndex whole) {
    prefixes.forEach(PrefixIndex::release);
    prefixes.clear();
    prefixes.add(whole);
    unindexed.clear();
    isMerged = true;
  }

  /** Gives back the segment's pages. Only its bit sets may be used afterwards. */
  void release() {
    arrays().forEach(PagedArray::release);
    rows = null;
  }

  boolean isTrusted(Row row, Trust trust) {
    return trust.accepts(row.name(), row.stamp(), header.wallMillis());
  }

  long number() {
    return header.number();
  }

  int count() {
    return count;
  }

  BitSet liveOrdinals() {
    BitSet ordinals = new BitSet();
    ordinals.set(0, count);
    ordinals.andNot(dead);
    return ordinals;
  }

  int offset(int ordinal) {
    return offsets.getInt(ordinal);
  }

  int checksum(int ordinal) {
    return checksums.getInt(ordinal);
  }

  int size(int ordinal) {
    return (char) staleTimesAndSizes.get(ordinal);
  }

  long staleAt(int ordinal) {
    return staleTimesAndSizes.get(ordinal) >>> SIZE_BITS;
  }

  /**
   * The record's stale time, or {@link #DEAD}. One comparison with a <em>floor</em> thus tests
   * either that it is live (the floor is {@link #DEAD}) or that it is fresh (the floor is the
   * time).
   */
  long rank(int ordinal) {
    return dead.get(ordinal) ? DEAD : staleAt(ordinal);
  }

  /** The header as it is to be written now. */
  SegmentHeader currentHeader() {
    BitSet copy = new BitSet();
    copy.or(dead);
    return header.withDead(copy);
  }

  /** The bytes that the segment will take on disk once it is finished. */
  long fileBytes() {
    return packetsFileBytes + namesFileBytes + SLACK_BYTES;
  }

  /** The memory that its part of the index takes, without the {@link NameIndex}. */
  long memoryBytes() {
    return arrays().mapToLong(PagedArray::memoryBytes).sum() + dead.size() / Byte.SIZE;
  }

  Stream<PagedArray> arrays() {
    return Stream.concat(
        Stream.of(offsets, checksums, staleTimesAndSizes),
        prefixes.stream().flatMap(PrefixIndex::arrays));
  }
}
