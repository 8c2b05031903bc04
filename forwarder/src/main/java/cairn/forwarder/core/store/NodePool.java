package cairn.forwarder.core.store;

import cairn.forwarder.core.store.common.NameOrder;
import java.util.Arrays;
import java.util.BitSet;

/**
 * The nodes of the {@link NameTree}. Each is a row in a large array of ints, so that millions of
 * them give the garbage collector no work. The constants below are the columns.
 */
final class NodePool {
  static final int NONE = -1;

  /** The hash of the node's name. This and the next three columns are two ints wide. */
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

  /** Where the {@link PacketSlab} has the node's packet. */
  static final int PLACE = 12;

  /** The size of the node's packet, or 0 if it has none. */
  static final int SIZE = 13;

  private static final int WIDTH = 14;
  private static final int CHUNK_BITS = 8;
  private static final int CHUNK_MASK = (1 << CHUNK_BITS) - 1;

  /** The {@link #PARENT} of a node that is not in use. */
  private static final int FREE = -2;

  /** Stands in for each chunk that was given back. None of its nodes has a packet. */
  private static final int[] RELEASED = new int[WIDTH << CHUNK_BITS];

  private static final int LEAST_NODES_TO_TRIM = 1 << 15;

  private final BitSet released = new BitSet();
  private int[][] chunks = new int[1][];
  private int chunkCount;
  private int firstFree = NONE;
  private int inUse;
  private int mostInUse;

  int allocate() {
    if (firstFree == NONE) {
      addChunk();
    }
    mostInUse = Math.max(mostInUse, ++inUse);
    int node = firstFree;
    firstFree = get(node, NEXT);

    return node;
  }

  private void addChunk() {
    int chunk = released.isEmpty() ? chunkCount++ : released.nextSetBit(0);
    released.clear(chunk);
    if (chunk == chunks.length) {
      chunks = Arrays.copyOf(chunks, 2 * chunk);
    }
    chunks[chunk] = new int[WIDTH << CHUNK_BITS];
    for (int row = CHUNK_MASK; row >= 0; row--) {
      addToFreeList(chunk << CHUNK_BITS | row);
    }
  }

  void free(int node) {
    addToFreeList(node);
    inUse--;
  }

  private void addToFreeList(int node) {
    set(node, PARENT, FREE);
    set(node, NEXT, firstFree);
    firstFree = node;
  }

  /** Whether many nodes, and more than half, have been freed since the last {@link #trim}. */
  boolean isSparse() {
    return mostInUse - inUse > Math.max(inUse, LEAST_NODES_TO_TRIM);
  }

  /**
   * Gives back the chunks that have no node in use. Policies know nodes by number, so none can
   * move.
   */
  void trim() {
    mostInUse = inUse;
    firstFree = NONE;
    for (int chunk = chunkCount - 1; chunk >= 0; chunk--) {
      int firstFreeBefore = firstFree;
      int freeCount = 0;
      for (int row = CHUNK_MASK; row >= 0 && !released.get(chunk); row--) {
        if (get(chunk << CHUNK_BITS | row, PARENT) == FREE) {
          addToFreeList(chunk << CHUNK_BITS | row);
          freeCount++;
        }
      }
      if (freeCount > CHUNK_MASK) {
        firstFree = firstFreeBefore;
        chunks[chunk] = RELEASED;
        released.set(chunk);
      }
    }
  }

  long allocatedBytes() {
    return (long) (chunkCount - released.cardinality()) * RELEASED.length * Integer.BYTES;
  }

  /** Every node's number is below this. */
  int highWater() {
    return chunkCount << CHUNK_BITS;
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
