package cairn.strategies.coordination;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import cairn.strategies.demand.SegmentRanges;
import com.google.common.primitives.Longs;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A plan's list of which routers are to hold which objects. Objects are identified by their
 * {@linkplain SegmentRanges#keyOf keys}. A directory is immutable, and callers must not change the
 * arrays that it returns.
 */
public final class Directory {
  public static final int MAX_ENTRIES = 1 << 17;
  public static final int MAX_COPIES = 1 << 19;

  private static final int COUNT_BITS = 36;
  private static final int KEYS_PER_BUCKET = 4;
  private static final int[] NO_HOLDERS = {};

  public static final Directory EMPTY = of(List.of());

  /** An object or range, its size in packets, and the routers that hold it in ascending order. */
  @SuppressWarnings("ArrayRecordComponent") // Compared by hasSameCopiesAs.
  public record Entry(long key, int size, int[] holders) {
    public boolean isAt(int router) {
      return Arrays.binarySearch(holders, router) >= 0;
    }

    boolean hasSameCopiesAs(Entry other) {
      return size == other.size && Arrays.equals(holders, other.holders);
    }

    /**
     * A hash in the high bits and the number of copies in the low bits. A directory's digest is the
     * sum of its entries' digests, so it can be updated from the changed entries alone.
     */
    private long digest() {
      long sum = mix(mix(0, key), -size);
      for (int holder : holders) {
        sum = mix(sum, holder);
      }
      return mix(sum, sum >>> 32) << COUNT_BITS | holders.length;
    }
  }

  /** Collects entries up to the directory's limits. Add the most important first. */
  public static final class Builder {
    private final List<Entry> entries = new ArrayList<>();
    private int copies;

    /** Adds an entry, unless it has no holders or does not fit. */
    @CanIgnoreReturnValue
    public Builder add(long key, int size, int... holders) {
      return add(new Entry(key, size, IntStream.of(holders).sorted().distinct().toArray()));
    }

    @CanIgnoreReturnValue
    public Builder add(Entry entry) {
      int more = entry.holders.length;
      if (more > 0 && entries.size() < MAX_ENTRIES && copies + more <= MAX_COPIES) {
        entries.add(entry);
        copies += more;
      }
      return this;
    }

    public Directory build() {
      return of(entries);
    }
  }

  private final Entry[] entries;
  private final long[] keys;
  private final long digest;

  /**
   * The rank at which each bucket starts. The buckets divide the range of keys evenly, and keys are
   * hashes, so a search has to look at only a few.
   */
  private final int[] bucketStarts;

  private Directory(Entry[] entries, long[] keys, long digest) {
    this.entries = entries;
    this.keys = keys;
    this.digest = digest;
    bucketStarts = new int[keys.length / KEYS_PER_BUCKET + 2];
    for (long key : keys) {
      bucketStarts[bucketOf(key) + 1]++;
    }
    for (int bucket = 1; bucket < bucketStarts.length; bucket++) {
      bucketStarts[bucket] += bucketStarts[bucket - 1];
    }
  }

  /**
   * Makes a directory without checking the limits that apply to one that is sent. If several
   * entries have the same key, the first counts.
   */
  public static Directory of(Collection<Entry> entries) {
    Entry[] all = entries.toArray(Entry[]::new);
    Arrays.sort(all, Comparator.comparingLong(Entry::key));
    int count = 0;
    for (Entry entry : all) {
      if (count == 0 || entry.key != all[count - 1].key) {
        all[count++] = entry;
      }
    }
    Entry[] sorted = count == all.length ? all : Arrays.copyOf(all, count);
    return new Directory(
        sorted,
        Stream.of(sorted).mapToLong(Entry::key).toArray(),
        Stream.of(sorted).mapToLong(Entry::digest).sum());
  }

  /**
   * Returns this directory with changes applied. It runs on the router's thread, so it does not
   * read the entries that stay. All three arguments are in ascending order.
   *
   * @param removed the ranks of the entries to remove, which are their indices in {@link #entries}
   * @param changed entries that have their rank in place of their key
   */
  Directory with(int[] removed, List<Entry> changed, List<Entry> added) {
    @Nullable Entry[] staying = entries.clone();
    long sum = digest + added.stream().mapToLong(Entry::digest).sum();
    for (Entry change : changed) {
      int rank = (int) change.key;
      Entry entry = new Entry(keys[rank], change.size, change.holders);
      sum += entry.digest() - requireNonNull(staying[rank]).digest();
      staying[rank] = entry;
    }
    for (int rank : removed) {
      sum -= requireNonNull(staying[rank]).digest();
      staying[rank] = null;
    }
    Entry[] next = new Entry[keys.length - removed.length + added.size()];
    long copies = sum & ((1L << COUNT_BITS) - 1);
    checkArgument(next.length <= MAX_ENTRIES && copies <= MAX_COPIES, "a directory is too large");
    long[] nextKeys = new long[next.length];
    for (int filled = 0, rank = 0, nextAdded = 0; filled < next.length; filled++) {
      while (rank < keys.length && staying[rank] == null) {
        rank++;
      }
      boolean isNew =
          rank == keys.length
              || (nextAdded < added.size() && added.get(nextAdded).key < keys[rank]);
      nextKeys[filled] = isNew ? added.get(nextAdded).key : keys[rank];
      next[filled] = isNew ? added.get(nextAdded++) : requireNonNull(staying[rank++]);
      checkArgument(
          filled == 0 || nextKeys[filled - 1] < nextKeys[filled], "a key is listed twice");
    }
    return new Directory(next, nextKeys, sum);
  }

  /**
   * The entries of which the router holds less in the next directory, in ascending order of their
   * keys. It runs on the router's thread, so it does not read the entries that the two share.
   */
  @SuppressWarnings(
      "ReferenceEquality") // An entry that has not changed is usually the same object.
  public List<Entry> lostBy(int router, Directory next) {
    if (next == this) {
      return List.of();
    }
    List<Entry> lost = new ArrayList<>();
    for (int rank = 0, nextRank = 0; rank < keys.length; rank++) {
      while (nextRank < next.keys.length && next.keys[nextRank] < keys[rank]) {
        nextRank++;
      }
      boolean isListed = nextRank < next.keys.length && next.keys[nextRank] == keys[rank];
      Entry before = entries[rank];
      Entry after = isListed ? next.entries[nextRank] : null;
      if (before != after
          && before.isAt(router)
          && (after == null || after.size < before.size || !after.isAt(router))) {
        lost.add(before);
      }
    }
    return lost;
  }

  /** The entries in ascending order of their keys. */
  public List<Entry> entries() {
    return Collections.unmodifiableList(Arrays.asList(entries));
  }

  public @Nullable Entry get(long key) {
    int bucket = bucketOf(key);
    int rank = Arrays.binarySearch(keys, bucketStarts[bucket], bucketStarts[bucket + 1], key);
    return rank < 0 ? null : entries[rank];
  }

  /** The routers that are to hold the object. The array is empty if the key is not listed. */
  public int[] holders(long key) {
    Entry entry = get(key);
    return entry == null ? NO_HOLDERS : entry.holders;
  }

  /**
   * A hash of the entries, by which routers tell whether they have the same directory. It is 0 for
   * the empty one.
   */
  public int checksum() {
    return (int) (digest >>> COUNT_BITS);
  }

  private int bucketOf(long key) {
    long withinRange = Longs.constrainToRange(key, 0, (1L << SegmentRanges.KEY_BITS) - 1);
    return (int) ((withinRange * (bucketStarts.length - 1)) >>> SegmentRanges.KEY_BITS);
  }

  private static long mix(long sum, long next) {
    return (Long.rotateLeft(sum, 29) + next + 1) * 0x9e3779b97f4a7c15L;
  }
}
