package cairn.forwarder.packet;

import java.util.Arrays;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A map from names to values. Its longest-prefix lookup uses the hashes that a name already has,
 * and allocates nothing. It grows by linear hashing, one bucket at a time, so no insertion has to
 * move all the keys.
 */
public final class PrefixMap<V> {
  private static final int MIN_BUCKETS = 8;

  private @Nullable Slot<V>[] buckets = newBuckets(MIN_BUCKETS);

  /** How many keys have each number of components, so that lookups skip the lengths not in use. */
  private int[] keysOfLength = new int[1];

  private int bucketsInUse = MIN_BUCKETS;
  private int size;

  public int size() {
    return size;
  }

  public @Nullable V get(Name key) {
    return atPrefix(key, key.size());
  }

  /** The value of the longest key that is a prefix of the name. */
  public @Nullable V longestMatch(Name name) {
    return longestMatch(name, name.size());
  }

  /** As {@link #longestMatch(Name)}, among the keys of at most this many components. */
  public @Nullable V longestMatch(Name name, int maxLength) {
    for (int length = Math.min(maxLength, keysOfLength.length - 1); length >= 0; length--) {
      V value = atPrefix(name, length);
      if (value != null) {
        return value;
      }
    }
    return null;
  }

  /** The value whose key is the first {@code length} components of the name. */
  public @Nullable V atPrefix(Name name, int length) {
    if (length >= keysOfLength.length || keysOfLength[length] == 0) {
      return null;
    }
    long hash = name.prefixHash(length);
    for (Slot<V> slot = buckets[bucketOf(hash)]; slot != null; slot = slot.next) {
      if (slot.hash == hash && slot.key.size() == length && slot.key.isPrefixOf(name)) {
        return slot.value;
      }
    }
    return null;
  }

  public void put(Name key, V value) {
    remove(key);
    if (size == bucketsInUse) {
      grow();
    }
    if (key.size() >= keysOfLength.length) {
      keysOfLength = Arrays.copyOf(keysOfLength, key.size() + 1);
    }
    link(new Slot<>(key, value));
    keysOfLength[key.size()]++;
    size++;
  }

  public void remove(Name key) {
    int bucket = bucketOf(key.hash());
    Slot<V> previous = null;
    for (Slot<V> slot = buckets[bucket]; slot != null; previous = slot, slot = slot.next) {
      if (slot.key.equals(key)) {
        if (previous == null) {
          buckets[bucket] = slot.next;
        } else {
          previous.next = slot.next;
        }
        keysOfLength[key.size()]--;
        size--;
        return;
      }
    }
  }

  /** A copy, in the canonical order of names. */
  public NavigableMap<Name, V> toSortedMap() {
    NavigableMap<Name, V> sorted = new TreeMap<>();
    for (Slot<V> first : buckets) {
      for (Slot<V> slot = first; slot != null; slot = slot.next) {
        sorted.put(slot.key, slot.value);
      }
    }
    return sorted;
  }

  /** Adds a bucket, which takes its share of the keys of one old bucket. */
  private void grow() {
    if (bucketsInUse == buckets.length) {
      buckets = Arrays.copyOf(buckets, 2 * buckets.length);
    }
    int split = bucketsInUse++ - buckets.length / 2;
    Slot<V> slot = buckets[split];
    buckets[split] = null;
    while (slot != null) {
      Slot<V> next = slot.next;
      link(slot);
      slot = next;
    }
  }

  private void link(Slot<V> slot) {
    int bucket = bucketOf(slot.hash);
    slot.next = buckets[bucket];
    buckets[bucket] = slot;
  }

  private int bucketOf(long hash) {
    int bucket = (int) hash & (buckets.length - 1);
    return bucket < bucketsInUse ? bucket : bucket - buckets.length / 2;
  }

  @SuppressWarnings("unchecked") // The array is private and only ever holds Slot<V>.
  private static <V> @Nullable Slot<V>[] newBuckets(int count) {
    return (Slot<V>[]) new Slot<?>[count];
  }

  private static final class Slot<V> {
    final Name key;
    final long hash;
    final V value;
    @Nullable Slot<V> next;

    Slot(Name key, V value) {
      this.key = key;
      this.hash = key.hash();
      this.value = value;
    }
  }
}
