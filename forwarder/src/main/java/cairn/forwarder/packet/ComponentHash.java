package cairn.forwarder.packet;

/**
 * The keyed hash of a name, from its prefix's and its last component. Eight consecutive segments
 * have hashes far apart, but {@linkplain #homeOf homes} side by side, so that a table can serve
 * them from one line of the processor's cache. A peer cannot bring more than those together.
 */
public final class ComponentHash {
  private static final int NEIGHBOURS = 8;
  private static final long SPREAD = 0x9e3779b97f4a7c15L;

  /** Multiplying by this undoes multiplying by {@link #SPREAD}. */
  private static final long GATHER = 0xf1de83e19937733dL;

  private ComponentHash() {}

  /** No other thread may see the bytes yet, as the last is changed for a moment. */
  static long of(long prefixHash, long key, byte[] bytes, int from, int to) {
    byte last = bytes[to - 1];
    bytes[to - 1] = (byte) (last & -NEIGHBOURS);
    long shared = SipHash.hash(prefixHash, key, bytes, from, to);
    bytes[to - 1] = last;
    return shared + (last & (NEIGHBOURS - 1)) * SPREAD;
  }

  /** Where a table with open addressing should start to look for that hash. */
  public static int homeOf(long hash) {
    return (int) (hash * GATHER);
  }
}
