package cairn.forwarder.packet;

/**
 * Computes the keyed hash of a name from the hash of its prefix and its last component.
 *
 * <p>Up to eight consecutive segments get unrelated hashes but adjacent {@linkplain #homeOf home
 * slots}, so a hash table serves a download from few CPU cache lines. The key is secret, so a peer
 * cannot make more than those eight names cluster.
 */
public final class ComponentHash {
  private static final int GROUP_SIZE = 8;
  private static final long SPREAD = 0x9e3779b97f4a7c15L;

  /** Multiplying by this undoes multiplying by {@link #SPREAD}. */
  private static final long GATHER = 0xf1de83e19937733dL;

  private ComponentHash() {}

  /** Changes the last byte for a moment, so no other thread may be reading the bytes. */
  static long of(long prefixHash, long key, byte[] bytes, int from, int to) {
    byte last = bytes[to - 1];
    bytes[to - 1] = (byte) (last & -GROUP_SIZE);
    long shared = SipHash.hash(prefixHash, key, bytes, from, to);
    bytes[to - 1] = last;
    return shared + (last & (GROUP_SIZE - 1)) * SPREAD;
  }

  /** The slot at which an open-addressing table should start to probe for this hash. */
  public static int homeOf(long hash) {
    return (int) (hash * GATHER);
  }
}
