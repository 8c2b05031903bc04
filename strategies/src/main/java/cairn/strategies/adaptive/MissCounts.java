package cairn.strategies.adaptive;

import java.util.Arrays;

/**
 * This round's misses, in a fixed table. A key has the cell that its hash picks, until another
 * takes it.
 */
final class MissCounts {
  private static final int MAX_COUNT = 0xff;

  /** Each holds a key, and below it a byte for its count. */
  private final long[] cells;

  MissCounts(Quotas quotas) {
    cells = new long[Integer.highestOneBit(Math.max(1024, 4 * quotas.total()))];
  }

  void add(long key) {
    cells[cellOf(key)] = key << Byte.SIZE | Math.min(of(key) + 1, MAX_COUNT);
  }

  int of(long key) {
    long cell = cells[cellOf(key)];
    return cell >>> Byte.SIZE == key ? (int) cell & MAX_COUNT : 0;
  }

  void clear() {
    Arrays.fill(cells, 0);
  }

  private int cellOf(long key) {
    return (int) key & (cells.length - 1);
  }
}
