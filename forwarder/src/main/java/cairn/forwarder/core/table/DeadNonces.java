package cairn.forwarder.core.table;

import cairn.forwarder.packet.Name;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.accounting.Counters;
import cairn.forwarder.util.accounting.Limit;
import cairn.forwarder.util.accounting.Limits;
import cairn.forwarder.util.time.Scheduler;
import java.util.stream.LongStream;

/**
 * NFD's Dead Nonce List, which detects an Interest that loops back after its PIT entry has gone.
 *
 * <p>Nonces are kept in two generations, and the older is dropped every 6 seconds. It is dropped
 * sooner if the list reaches {@link Limit#DEAD_NONCES}.
 */
public final class DeadNonces {
  public static final long LIFETIME_MILLIS = 6000;

  private static final long LIFETIME_NANOS = LIFETIME_MILLIS * 1_000_000;

  private final Scheduler clock;
  private final Counters counters;
  private final Limits limits;
  private Generation young = new Generation();
  private Generation old = new Generation();
  private long youngSince;

  public DeadNonces(Scheduler clock, Counters counters, Limits limits) {
    this.clock = clock;
    this.counters = counters;
    this.limits = limits;
  }

  public boolean contains(Name name, int nonce) {
    if (young.size + old.size == 0) {
      return false;
    }
    age();
    long key = keyOf(name, nonce);
    return young.contains(key) || old.contains(key);
  }

  public void add(Name name, int nonce) {
    age();
    if (2L * young.size >= limits.get(Limit.DEAD_NONCES)) {
      counters.add(Counter.DEAD_NONCES_FULL, old.size);
      old = young;
      young = new Generation();
      youngSince = clock.now();
    }
    young.add(keyOf(name, nonce));
  }

  private void age() {
    long generations = (clock.now() - youngSince) / LIFETIME_NANOS;
    if (generations > 0) {
      old = generations == 1 ? young : new Generation();
      young = new Generation();
      youngSince += generations * LIFETIME_NANOS;
    }
  }

  /**
   * A key is never 0, which marks an empty cell. The name's hash is secret, so a peer cannot choose
   * nonces that collide.
   */
  private static long keyOf(Name name, int nonce) {
    long mixed = (name.hash() + nonce) * 0x9e3779b97f4a7c15L;
    return (mixed ^ mixed >>> 32) * 0xbf58476d1ce4e5b9L | 1;
  }

  /** A set of keys in an open-addressing hash table. */
  private static final class Generation {
    long[] cells = new long[16];
    int size;

    boolean contains(long key) {
      return cells[cellOf(key)] == key;
    }

    void add(long key) {
      if (2 * size >= cells.length) {
        long[] before = cells;
        cells = new long[2 * before.length];
        LongStream.of(before).filter(cell -> cell != 0).forEach(cell -> cells[cellOf(cell)] = cell);
      }
      int cell = cellOf(key);
      size += cells[cell] == 0 ? 1 : 0;
      cells[cell] = key;
    }

    private int cellOf(long key) {
      int mask = cells.length - 1;
      int i = (int) (key >>> 32) & mask;
      while (cells[i] != 0 && cells[i] != key) {
        i = (i + 1) & mask;
      }
      return i;
    }
  }
}
