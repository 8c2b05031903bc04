package cairn.strategies.adaptive;

import java.security.SecureRandom;
import java.util.Arrays;
import java.util.List;

/**
 * The keys of the copies to give up, in order and each once. They are linked by slot numbers, as
 * relinking objects at every hit would make each young collection scan the old generation.
 */
final class Victims {
  /** The slot that closes the ring, between the last key and the first, and ends each chain. */
  private static final int END = 0;

  /** Anyone can work out a name's key, so buckets depend on a secret. The order does not. */
  private static final long SECRET_FACTOR = new SecureRandom().nextLong() | 1;

  private long[] keys;
  private int[] before;
  private int[] after;

  /** A hash table of the slots: the first in each bucket, and the next in each slot's bucket. */
  private int[] buckets;

  private int[] chained;

  /** The first of the vacated slots, which are chained through {@link #after}. */
  private int vacant = END;

  private int size;

  Victims(List<Long> inOrder) {
    int room = 2 * Integer.highestOneBit(Math.max(1, inOrder.size()));
    keys = new long[room];
    before = new int[room];
    after = new int[room];
    buckets = new int[room];
    chained = new int[room];
    inOrder.forEach(this::add);
  }

  boolean isEmpty() {
    return size == 0;
  }

  boolean contains(long key) {
    return slotOf(key) != END;
  }

  /** Puts the key last, unless it has a place already. */
  void add(long key) {
    if (!contains(key)) {
      int slot = takeSlot();
      keys[slot] = key;
      index(slot);
      linkLast(slot);
      size++;
    }
  }

  /** Moves the key to the back, if it is here. */
  void postpone(long key) {
    int slot = slotOf(key);
    if (slot != END) {
      unlink(slot);
      linkLast(slot);
    }
  }

  /** There must be one. */
  long takeFirst() {
    int slot = after[END];
    unlink(slot);
    unindex(slot);
    after[slot] = vacant;
    vacant = slot;
    size--;
    return keys[slot];
  }

  private int takeSlot() {
    int slot = vacant;
    if (slot != END) {
      vacant = after[slot];
      return slot;
    }
    if (size + 1 == keys.length) {
      grow(2 * keys.length);
    }
    return size + 1;
  }

  private void grow(int room) {
    keys = Arrays.copyOf(keys, room);
    before = Arrays.copyOf(before, room);
    after = Arrays.copyOf(after, room);
    buckets = new int[room];
    chained = new int[room];
    for (int slot = 1; slot <= size; slot++) {
      index(slot);
    }
  }

  private int bucketOf(long key) {
    return (int) ((key * SECRET_FACTOR) >>> Long.numberOfLeadingZeros(buckets.length - 1));
  }

  private int slotOf(long key) {
    int slot = buckets[bucketOf(key)];
    while (slot != END && keys[slot] != key) {
      slot = chained[slot];
    }
    return slot;
  }

  private void index(int slot) {
    int bucket = bucketOf(keys[slot]);
    chained[slot] = buckets[bucket];
    buckets[bucket] = slot;
  }

  private void unindex(int slot) {
    int bucket = bucketOf(keys[slot]);
    int other = buckets[bucket];
    if (other == slot) {
      buckets[bucket] = chained[slot];
      return;
    }
    while (chained[other] != slot) {
      other = chained[other];
    }
    chained[other] = chained[slot];
  }

  private void linkLast(int slot) {
    before[slot] = before[END];
    after[slot] = END;
    after[before[END]] = slot;
    before[END] = slot;
  }

  private void unlink(int slot) {
    after[before[slot]] = after[slot];
    before[after[slot]] = before[slot];
  }
}
