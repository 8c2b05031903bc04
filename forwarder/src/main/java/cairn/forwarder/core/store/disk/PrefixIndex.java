package cairn.forwarder.core.store.disk;

import cairn.forwarder.core.store.common.PagePool;
import cairn.forwarder.packet.Name;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.Stream;

/**
 * Finds the records whose names are longer than a prefix and start with it, without holding any
 * name. It covers some or all of one segment's records.
 *
 * <p>The records are sorted by {@link NameOrder}, and a record's <em>place</em> is its position in
 * that order. Those under one prefix are then neighbours, with the best first. So a prefix needs
 * only 6 bytes: a fingerprint, and the place of its first record. Its records end at the first one
 * that shares fewer components than the prefix has with the record before it.
 */
final class PrefixIndex {
  /** A longer prefix finds nothing, so that one name cannot cost thousands of entries. */
  static final int MAX_DEPTH = 32;

  private static final int GROUP = 64;
  private static final int PREFIXES_A_BUCKET = 16;

  /** The ordinal of the record at each place. */
  private final PagedArray ordinals;

  /** How many leading components the name at each place shares with the name before it. */
  private final PagedArray shared;

  private final int count;

  /**
   * Bounds for each group of places, with which a search skips groups that are all dead or stale.
   */
  private final long[] highestRank;

  private final byte[] leastShared;

  /** A hash table of the prefixes. Each bucket is a range of the two arrays below. */
  private final PagedArray bucketStarts;

  private final int buckets;

  private final PagedArray fingerprints;
  private final PagedArray firstPlaces;

  /** Builds an index from names that are added in {@link NameOrder}. It can be used repeatedly. */
  static final class Builder {
    private char[] ordinals = new char[GROUP];
    private byte[] shared = new byte[GROUP];
    private long[] ranks = new long[GROUP];
    private long[] hashes = new long[GROUP];
    private char[] places = new char[GROUP];
    private int count;
    private int prefixCount;
    private Name previous = Name.ROOT;

    void add(Name name, int ordinal, long staleAt) {
      if (count == ordinals.length) {
        ordinals = Arrays.copyOf(ordinals, 2 * count);
        shared = Arrays.copyOf(shared, 2 * count);
        ranks = Arrays.copyOf(ranks, 2 * count);
      }
      if (prefixCount + MAX_DEPTH > hashes.length) {
        hashes = Arrays.copyOf(hashes, 2 * hashes.length);
        places = Arrays.copyOf(places, hashes.length);
      }
      int deepest = Math.min(name.size() - 1, MAX_DEPTH);
      int common = 0;
      while (common < Math.min(deepest, previous.size() - 1)
          && name.prefixHash(common + 1) == previous.prefixHash(common + 1)) {
        common++;
      }
      for (int depth = common + 1; depth <= deepest; depth++) {
        hashes[prefixCount] = name.prefixHash(depth);
        places[prefixCount++] = (char) count;
      }
      ordinals[count] = (char) ordinal;
      shared[count] = (byte) common;
      ranks[count++] = staleAt;
      previous = name;
    }

    /** Adds a row that was written in this boot, so that its stale time needs no conversion. */
    void add(Row row) {
      add(row.name(), row.ordinal(), row.staleAt());
    }

    PrefixIndex build(PagePool pool) {
      PrefixIndex index = new PrefixIndex(pool, this);
      count = 0;
      prefixCount = 0;
      previous = Name.ROOT;
      return index;
    }
  }

  private PrefixIndex(PagePool pool, Builder from) {
    count = from.count;
    ordinals = new PagedArray(pool, Character.BYTES, count);
    shared = new PagedArray(pool, Byte.BYTES, count);
    highestRank = new long[(count + GROUP - 1) / GROUP];
    leastShared = new byte[highestRank.length];
    Arrays.fill(leastShared, (byte) MAX_DEPTH);
    for (int place = 0; place < count; place++) {
      ordinals.set(place, from.ordinals[place]);
      shared.set(place, from.shared[place]);
      int group = place / GROUP;
      highestRank[group] = Math.max(highestRank[group], from.ranks[place]);
      leastShared[group] = (byte) Math.min(leastShared[group], from.shared[place]);
    }
    buckets = from.prefixCount / PREFIXES_A_BUCKET + 1;
    int[] starts = new int[buckets + 1];
    for (int i = 0; i < from.prefixCount; i++) {
      starts[bucketOf(from.hashes[i])]++;
    }
    for (int bucket = 1; bucket <= buckets; bucket++) {
      starts[bucket] += starts[bucket - 1];
    }
    fingerprints = new PagedArray(pool, Integer.BYTES, from.prefixCount);
    firstPlaces = new PagedArray(pool, Character.BYTES, from.prefixCount);
    for (int i = 0; i < from.prefixCount; i++) {
      int at = --starts[bucketOf(from.hashes[i])];
      fingerprints.set(at, from.hashes[i]);
      firstPlaces.set(at, from.places[i]);
    }
    bucketStarts = new PagedArray(pool, Integer.BYTES, starts.length);
    for (int bucket = 0; bucket <= buckets; bucket++) {
      bucketStarts.set(bucket, starts[bucket]);
    }
  }

  private int bucketOf(long hash) {
    return (int) (((hash >>> 32) * buckets) >>> 32);
  }

  /**
   * Visits the ordinals of the records under the prefix whose {@link LogSegment#rank} is above
   * {@code floor}, the best first, until the visitor returns false.
   */
  void visit(Name prefix, LogSegment segment, long floor, IntPredicate visitor) {
    int depth = prefix.size();
    int first = depth == 0 ? 0 : firstPlaceOf(prefix.hash());
    int place = first;
    while (place >= 0 && place < count && (place == first || shared.getInt(place) >= depth)) {
      if (place % GROUP == 0
          && leastShared[place / GROUP] >= depth
          && isBelow(place / GROUP, segment, floor)) {
        place += GROUP;
      } else if (segment.rank(ordinals.getInt(place)) > floor
          && !visitor.test(ordinals.getInt(place))) {
        return;
      } else {
        place++;
      }
    }
  }

  /**
   * Whether no record of the group is above the floor. Ranks only fall, so the result is cached.
   */
  private boolean isBelow(int group, LogSegment segment, long floor) {
    if (highestRank[group] > floor) {
      long highest = LogSegment.DEAD;
      for (int place = group * GROUP; place < Math.min(count, (group + 1) * GROUP); place++) {
        highest = Math.max(highest, segment.rank(ordinals.getInt(place)));
      }
      highestRank[group] = highest;
    }
    return highestRank[group] <= floor;
  }

  private int firstPlaceOf(long hash) {
    int bucket = bucketOf(hash);
    for (int i = bucketStarts.getInt(bucket); i < bucketStarts.getInt(bucket + 1); i++) {
      if (fingerprints.getInt(i) == (int) hash) {
        return firstPlaces.getInt(i);
      }
    }
    return -1;
  }

  void release() {
    arrays().forEach(PagedArray::release);
  }

  Stream<PagedArray> arrays() {
    return Stream.of(ordinals, shared, bucketStarts, fingerprints, firstPlaces);
  }
}
