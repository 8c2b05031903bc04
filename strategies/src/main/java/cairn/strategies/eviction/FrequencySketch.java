package cairn.strategies.eviction;

import java.util.Arrays;

/**
 * Estimates how often each name has been used, for {@link WindowTinyLfu}. It is a count-min sketch
 * of 4-bit counters, which are all halved at intervals so that old uses count for less.
 */
final class FrequencySketch {
  private static final int ROWS = 4;
  private static final int MAX_COUNT = 15;
  private static final int USES_PER_ENTRY_BETWEEN_HALVINGS = 10;
  private static final long LOW_THREE_BITS_OF_EACH = 0x7777777777777777L;

  private long[] words = new long[16];
  private int entries = 1;
  private long uses;

  /** Grows the sketch to suit a store that holds this many entries. */
  void fit(int held) {
    entries = Math.max(entries, held);
    words = HashTables.grown(words, entries);
  }

  int estimate(int hash) {
    int least = MAX_COUNT;
    for (int row = 0; row < ROWS; row++) {
      least = Math.min(least, count(place(hash, row)));
    }
    return least;
  }

  void add(int hash) {
    for (int row = 0; row < ROWS; row++) {
      int place = place(hash, row);
      if (count(place) < MAX_COUNT) {
        words[wordOf(place)] += 1L << shiftOf(place);
      }
    }
    if (++uses >= (long) USES_PER_ENTRY_BETWEEN_HALVINGS * entries) {
      uses = 0;
      Arrays.setAll(words, word -> words[word] >>> 1 & LOW_THREE_BITS_OF_EACH);
    }
  }

  private int count(int place) {
    return (int) (words[wordOf(place)] >>> shiftOf(place)) & MAX_COUNT;
  }

  private int wordOf(int place) {
    return place >>> 4 & (words.length - 1);
  }

  private static int shiftOf(int place) {
    return (place & 15) * 4;
  }

  /**
   * The counter of a hash in one row, by multiply-shift hashing with a different odd multiplier for
   * each row.
   */
  private static int place(int hash, int row) {
    return (int) ((hash * (0x9e3779b97f4a7c15L + row * 0x632be59bd9b4e01aL)) >>> 32);
  }
}
