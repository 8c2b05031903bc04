package cairn.forwarder.core.store.disk;

import cairn.forwarder.core.store.common.PagePool;
import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A hash table from names to the ids of their records. It holds only 44 bits of each hash, so the
 * caller must check the packet that it reads. It is split into many small tables, so that
 * rebuilding one is quick. The cells of dead records stay until their table is rebuilt.
 */
final class NameIndex {
  static final int TABLES = 1 << 12;

  private static final int MIN_CELLS = 8;
  private static final double FULL = 0.85;
  private static final double AFTER_REBUILD = 0.68;

  private final PagePool pool;
  private final IntPredicate isLive;

  /** The tables, with linear probing. A cell has the high half of a hash, and the id plus one. */
  private final PagedArray[] tables = new PagedArray[TABLES];

  private final int[] used = new int[TABLES];
  private long memoryBytes;
  private int sweepCursor;

  NameIndex(PagePool pool, IntPredicate isLive) {
    this.pool = pool;
    this.isLive = isLive;
    Arrays.fill(tables, new PagedArray(pool, Long.BYTES, 0));
  }

  /** Sizes the tables for that many records, so that they need not grow during a start. */
  void expect(long records) {
    int each = (int) (records / TABLES);
    for (int table = 0; each > MIN_CELLS && table < TABLES; table++) {
      rebuild(table, (int) (each / ((FULL + AFTER_REBUILD) / 2)));
    }
  }

  void add(long hash, int id) {
    int table = tableOf(hash);
    if (used[table] + 1 > tables[table].length() * FULL) {
      rebuild(table);
    }
    PagedArray cells = tables[table];
    int i = home(hash, cells);
    long cell = cells.get(i);
    // A name that is stored again reuses its dead cell, or its probe sequence would keep growing.
    while (cell != 0 && (!hasHash(cell, hash) || isLive.test(idOf(cell)))) {
      i = next(i, cells);
      cell = cells.get(i);
    }
    used[table] += cell == 0 ? 1 : 0;
    cells.set(i, (hash & 0xffff_ffff_0000_0000L) | Integer.toUnsignedLong(id + 1));
  }

  /** Passes the id of each live record with this hash to the action. */
  void forEach(long hash, IntConsumer action) {
    PagedArray cells = tables[tableOf(hash)];
    for (int i = home(hash, cells); cells.length() > 0; i = next(i, cells)) {
      long cell = cells.get(i);
      if (cell == 0) {
        return;
      } else if (hasHash(cell, hash) && isLive.test(idOf(cell))) {
        action.accept(idOf(cell));
      }
    }
  }

  /** Rebuilds the next table. After {@link #TABLES} calls, all cells that were dead are gone. */
  void sweep() {
    sweepCursor = (sweepCursor + 1) % TABLES;
    if (used[sweepCursor] > 0) {
      rebuild(sweepCursor);
    }
  }

  /** Tasks that each move one table out of retired pages. */
  Stream<Runnable> pageMoves() {
    return IntStream.range(0, TABLES).mapToObj(table -> () -> tables[table].relocate());
  }

  long memoryBytes() {
    return memoryBytes;
  }

  private void rebuild(int table) {
    rebuild(table, 0);
  }

  private void rebuild(int table, int leastCells) {
    PagedArray old = tables[table];
    long[] live = new long[used[table]];
    int count = 0;
    for (int i = 0; i < old.length(); i++) {
      long cell = old.get(i);
      if (cell != 0 && isLive.test(idOf(cell))) {
        live[count++] = cell;
      }
    }
    memoryBytes -= old.memoryBytes();
    old.release();
    PagedArray cells =
        new PagedArray(
            pool, Long.BYTES, Math.max(leastCells, MIN_CELLS + (int) (count / AFTER_REBUILD)));
    for (int each = 0; each < count; each++) {
      int i = home(live[each], cells);
      while (cells.get(i) != 0) {
        i = next(i, cells);
      }
      cells.set(i, live[each]);
    }
    memoryBytes += cells.memoryBytes();
    tables[table] = cells;
    used[table] = count;
  }

  private static int tableOf(long hash) {
    return (int) hash & (TABLES - 1);
  }

  private static int home(long hashOrCell, PagedArray cells) {
    return (int) (((hashOrCell >>> 32) * cells.length()) >>> 32);
  }

  private static int next(int i, PagedArray cells) {
    return i + 1 == cells.length() ? 0 : i + 1;
  }

  private static boolean hasHash(long cell, long hash) {
    return (cell ^ hash) >>> 32 == 0;
  }

  private static int idOf(long cell) {
    return (int) cell - 1;
  }
}
