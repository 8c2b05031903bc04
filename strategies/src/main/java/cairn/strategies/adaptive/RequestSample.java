package cairn.strategies.adaptive;

import java.util.SortedMap;
import java.util.TreeMap;
import java.util.random.RandomGenerator;

/** An even sample of the requests of one round, of bounded size however many there are. */
final class RequestSample {
  static final int MAX_SIZE = 8192;

  private final long[] keys;
  private final RandomGenerator random;
  private int size;

  /** The requests that each one in the sample stands for: a power of two. */
  private int weight = 1;

  RequestSample(int limit, RandomGenerator random) {
    this.keys = new long[Math.min(limit, MAX_SIZE)];
    this.random = random;
  }

  /** Draws whether the next request is to be added, before its key is worked out. */
  boolean wantsNext() {
    return weight == 1 || (random.nextInt() & (weight - 1)) == 0;
  }

  void add(long key) {
    keys[size++] = key;
    while (size == keys.length) {
      thinOut();
    }
  }

  int weight() {
    return weight;
  }

  /** The sampled requests for each key, after which it starts again. */
  SortedMap<Long, Integer> take() {
    SortedMap<Long, Integer> counts = new TreeMap<>();
    for (int i = 0; i < size; i++) {
      counts.merge(keys[i], 1, Integer::sum);
    }
    size = 0;
    weight = 1;
    return counts;
  }

  private void thinOut() {
    int kept = 0;
    for (int i = 0; i < size; i++) {
      if (random.nextBoolean()) {
        keys[kept++] = keys[i];
      }
    }
    size = kept;
    weight = Math.min(weight, 1 << 29) * 2;
  }
}
