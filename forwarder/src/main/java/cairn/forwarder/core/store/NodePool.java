package cairn.forwarder.core.store;

import cairn.forwarder.core.store.common.NameOrder;
import java.util.Arrays;

/**
 * The records of the store's name tree, as rows of ints, so that a million cost the collector
 * nothing.
 */
final class NodePool {
  static final int NONE = -1;

  /** Columns of two ints. */
  static final int HASH = 0;

  static final int STALE_AT = 2;

  /** No packet at or under the node is fresh after this time. */
  static final int FRESH_BOUND = 4;

  /** The {@link NameOrder#rank} of the node among its siblings. */
  static final int RANK = 6;

  /** The remaining columns are one int wide. */
  static final int PARENT = 8;

  static final int FIRST_CHILD = 9;
  static final int NEXT = 10;
  static final int PREVIOUS = 11;
  static final int PLACE = 12;

  /** The size of the node's packet, or 0 if it has none. */
  static final int SIZE = 13;

  private static final int WIDTH = 14;
  private static final int CHUNK_BITS = 8;
  private static final int CHUNK_MASK = (1 << CHUNK_BITS) - 1;

  private int[][] chunks = new int[1][];
  private int highWater;
  private int firstFree = NONE;
  private int inUse;

  int allocate() {
    inUse++;
    if (firstFree != NONE) {
      int node = firstFree;
      firstFree = get(node, NEXT);
      return node;
    }
    if ((highWater & CHUNK_MASK) == 0) {
      int chunk = highWater >> CHUNK_BITS;
      if (chunk == chunks.length) {
        chunks = Arrays.copyOf(chunks, 2 * chunk);
      }
      chunks[chunk] = new int[WIDTH << CHUNK_BITS];
    }
    return highWater++;
  }

  void free(int node) {
    set(node, NEXT, firstFree);
    firstFree = node;
    inUse--;
  }

  /** Every node's number is below this. */
  int highWater() {
    return highWater;
  }

  int inUse() {
    return inUse;
  }

  int get(int node, int column) {
    return chunks[node >> CHUNK_BITS][(node & CHUNK_MASK) * WIDTH + column];
  }

  void set(int node, int column, int value) {
    chunks[node >> CHUNK_BITS][(node & CHUNK_MASK) * WIDTH + column] = value;
  }

  long getLong(int node, int column) {
    return (long) get(node, column) << 32 | Integer.toUnsignedLong(get(node, column + 1));
  }

  void setLong(int node, int column, long value) {
    set(node, column, (int) (value >>> 32));
    set(node, column + 1, (int) value);
  }
}
