package cairn.strategies.eviction;

/**
 * The hashes added most recently. Each is stamped with its turn and lapses by age, so nothing is
 * ever dequeued. A crowded bucket forgets its oldest early.
 */
final class GhostQueue {
  private static final int WAYS = 4;

  // The hash in the high half and the turn in the low; 0 is empty.
  private long[] cells = new long[WAYS];
  private int turn;
  private int length;

  /** Adds a hash, and remembers from now on only that many. */
  void add(int hash, int newLength) {
    length = newLength;
    cells = HashTables.grown(cells, 2L * length);
    int bucket = bucketOf(hash);
    int oldest = bucket;
    for (int cell = bucket + 1; cell < bucket + WAYS; cell++) {
      if (ageOf(cell) > ageOf(oldest)) {
        oldest = cell;
      }
    }
    cells[oldest] = (long) hash << 32 | Integer.toUnsignedLong(++turn);
  }

  /** Forgets a hash, and tells whether it was remembered. */
  boolean remove(int hash) {
    int bucket = bucketOf(hash);
    for (int cell = bucket; cell < bucket + WAYS; cell++) {
      if ((int) (cells[cell] >> 32) == hash && ageOf(cell) < length) {
        cells[cell] = 0;
        return true;
      }
    }
    return false;
  }

  private int bucketOf(int hash) {
    return hash * WAYS & (cells.length - 1);
  }

  private long ageOf(int cell) {
    return cells[cell] == 0 ? Long.MAX_VALUE : Integer.toUnsignedLong(turn - (int) cells[cell]);
  }
}
