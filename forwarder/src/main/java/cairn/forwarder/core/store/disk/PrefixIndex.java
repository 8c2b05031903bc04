package cairn.forwarder.core.store.disk;

import cairn.forwarder.core.store.common.PagePool;
import cairn.forwarder.packet.Name;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.Stream;

/**
 * Finds the records of one segment whose names go on from a prefix, without holding a name. In
 * order of name those records are neighbours, so a prefix needs only a fingerprint and the place of
 * its first: 6 bytes. Its run ends where a name shares fewer components with the one before.
 */
final class PrefixIndex {
  /** As in memory, a longer prefix finds nothing, so that one name cannot cost thousands. */
  static final int MAX_DEPTH = 32;

  private static final int GROUP = 64;
  private static final int PREFIXES_A_BUCKET = 16;

  /** By place. */
  private final PagedArray ordinals;

  private final PagedArray shared;
  private final int count;

  /** By group of places, so that a search can leap over the dead and the stale. */
  private final long[] highestRank;

  private final byte[] leastShared;

  /** The prefixes, in buckets by hash. */
  private final PagedArray bucketStarts;

  private final int buckets;

  private final PagedArray fingerprints;
  private final PagedArray firstPlaces;

  /** Takes names in order, and may be used again after {@link #build}. */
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

    /** For a row that was written in this boot. */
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
   * Shows the records under the prefix whose {@link LogSegment#rank} is above {@code floor}, while
   * the visitor returns true.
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

  /** Ranks only fall, so what one search works out spares the next. */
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
