package cairn.forwarder.core.store.disk;

import cairn.forwarder.core.store.common.PagePool;
import cairn.forwarder.core.store.common.Trust;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What memory holds of one stretch of the log: 16 bytes and a few bits for each record. */
final class LogSegment {
  /** The {@link #rank} of a dead record. */
  static final long DEAD = -1;

  /** What the file system is taken to spend on the last blocks of two files. */
  private static final int SLACK_BYTES = 8192;

  private static final int SIZE_BITS = 16;

  final SegmentHeader header;

  /** Records that were erased, evicted, replaced or damaged. */
  final BitSet dead = new BitSet();

  /** The dead whose names the strategies have yet to hear. */
  final BitSet unannounced = new BitSet();

  /** Records that a strategy shields from eviction. */
  final BitSet pinned = new BitSet();

  /** Records that the device failed to read, so that the next copy to arrive is written anew. */
  final BitSet unreadable = new BitSet();

  /** Each covers a run of records. A finished segment soon has just one. */
  final List<PrefixIndex> prefixes = new ArrayList<>();

  /** Held while it is being written, and for as long as the whole tier is small. */
  @Nullable Summary rows;

  /** The newest records, which no run covers yet. */
  final List<Row> unindexed = new ArrayList<>();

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

  /** The stale time, in milliseconds of this boot, above the size. */
  private final PagedArray facts;

  LogSegment(PagePool pool, SegmentHeader header, int expectedRecords) {
    this.header = header;
    offsets = new PagedArray(pool, Integer.BYTES, expectedRecords);
    checksums = new PagedArray(pool, Integer.BYTES, expectedRecords);
    facts = new PagedArray(pool, Long.BYTES, expectedRecords);
    packetsFileBytes = header.size();
    namesFileBytes = (long) header.size() + Summary.HEADER_BYTES;
  }

  /** Takes a record in, in any order, with its stale time by this boot's clock. */
  void put(Row row, long staleAt) {
    int ordinal = row.ordinal();
    offsets.growTo(ordinal + 1);
    checksums.growTo(ordinal + 1);
    facts.growTo(ordinal + 1);
    offsets.set(ordinal, row.offset());
    checksums.set(ordinal, row.checksum());
    facts.set(ordinal, staleAt << SIZE_BITS | row.size());
    count = Math.max(count, ordinal + 1);
    dead.clear(ordinal);
    live++;
  }

  /** Puts the index of all its records in place of the runs. */
  void merge(PrefixIndex whole) {
    prefixes.forEach(PrefixIndex::release);
    prefixes.clear();
    prefixes.add(whole);
    unindexed.clear();
    isMerged = true;
  }

  /** Gives its memory back. Only its bitmaps can be asked from now on. */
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
    return (char) facts.get(ordinal);
  }

  long staleAt(int ordinal) {
    return facts.get(ordinal) >>> SIZE_BITS;
  }

  /** Above {@link #DEAD} if it is live, and above the time if it is fresh. */
  long rank(int ordinal) {
    return dead.get(ordinal) ? DEAD : staleAt(ordinal);
  }

  /** The header as it is to be written now. */
  SegmentHeader currentHeader() {
    BitSet copy = new BitSet();
    copy.or(dead);
    return header.withDead(copy);
  }

  /** What it takes on disk once it is finished. */
  long fileBytes() {
    return packetsFileBytes + namesFileBytes + SLACK_BYTES;
  }

  /** The memory that its part of the index takes, without the {@link NameIndex}. */
  long memoryBytes() {
    return arrays().mapToLong(PagedArray::memoryBytes).sum() + dead.size() / Byte.SIZE;
  }

  Stream<PagedArray> arrays() {
    return Stream.concat(
        Stream.of(offsets, checksums, facts), prefixes.stream().flatMap(PrefixIndex::arrays));
  }
}
