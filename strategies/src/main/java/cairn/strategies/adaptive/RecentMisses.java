package cairn.strategies.adaptive;

import cairn.forwarder.packet.Name;
import com.google.common.math.IntMath;
import com.google.common.primitives.Ints;

/**
 * Remembers the names that an ingress missed most recently, in a hash table whose cells each keep
 * only the latest name that hashes to them.
 */
final class RecentMisses {
  private static final int MAX_REMEMBERED = 1 << 14;

  /**
   * Each cell has a name's hash in its high half and the serial number of the miss in its low half.
   */
  private long[] cells = {};

  private int misses;

  /**
   * Adds a missed name, and returns whether it was also among the previous {@code among} misses.
   */
  boolean add(Name name, int among) {
    int remembered = Ints.constrainToRange(among, 1, MAX_REMEMBERED);
    if (cells.length < 4 * remembered) {
      cells = new long[4 * IntMath.ceilingPowerOfTwo(remembered)];
    }
    long hash = name.fingerprint(0);
    int cell = (int) hash & (cells.length - 1);
    long before = cells[cell];
    cells[cell] = (hash >>> 32) << 32 | Integer.toUnsignedLong(++misses);
    return before >>> 32 == hash >>> 32 && misses - (int) before <= remembered;
  }
}
