package cairn.strategies.eviction;

/**
 * The ghost queue of {@link S3Fifo}, which remembers the hashes of recently evicted names. It is a
 * hash table in which each cell has a serial number and expires by age, so nothing has to be
 * dequeued. A full bucket forgets its oldest hash early.
 */
final class GhostQueue {
  private static final int WAYS = 4;

  // A cell has a hash in its high half and a serial number in its low half. It is 0 if empty.
  private long[] cells = new long[WAYS];
  private int serial;
  private int length;

  /** Adds a hash, and from now on remembers only the last {@code newLength} hashes. */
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
    cells[oldest] = (long) hash << 32 | Integer.toUnsignedLong(++serial);
  }

  /** Forgets a hash, and returns whether it was remembered. */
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
    return cells[cell] == 0 ? Long.MAX_VALUE : Integer.toUnsignedLong(serial - (int) cells[cell]);
  }
}
