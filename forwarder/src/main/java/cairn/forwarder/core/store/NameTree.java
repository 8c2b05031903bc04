package cairn.forwarder.core.store;

import static cairn.forwarder.core.store.NodePool.FIRST_CHILD;
import static cairn.forwarder.core.store.NodePool.FRESH_BOUND;
import static cairn.forwarder.core.store.NodePool.HASH;
import static cairn.forwarder.core.store.NodePool.NEXT;
import static cairn.forwarder.core.store.NodePool.NONE;
import static cairn.forwarder.core.store.NodePool.PARENT;
import static cairn.forwarder.core.store.NodePool.PREVIOUS;
import static cairn.forwarder.core.store.NodePool.RANK;
import static cairn.forwarder.core.store.NodePool.SIZE;
import static cairn.forwarder.core.store.NodePool.STALE_AT;

import cairn.forwarder.core.store.common.NameOrder;
import cairn.forwarder.packet.ComponentHash;
import cairn.forwarder.packet.Name;
import java.util.stream.LongStream;

/**
 * The index of the packets in memory. It has a node for each stored name and for each prefix of
 * one, which is found by the name's keyed 64-bit hash. It holds no names, so the store checks what
 * it finds against the packet itself.
 *
 * <p>A name's node has its newest packet. Older variants hang from one special child of that node.
 *
 * <p>Children form a linked list that is not sorted, which keeps inserts quick. Only the first
 * child is kept the best by {@link NameOrder}, and the others follow it with the newest first.
 */
final class NameTree {
  /** Prefixes with more components get no node, so that one name cannot cost thousands of nodes. */
  static final int MAX_DEPTH = 32;

  /** This is mixed into the hashes of variants and of their parent, so that they match no name. */
  private static final long VARIANT_MASK = 0xbf58476d1ce4e5b9L;

  /**
   * A search for the best child compares no more than this many, so that a wide node cannot stall
   * it.
   */
  private static final int MAX_COMPARED = 1024;

  /** A first child has one of these in place of a previous sibling. */
  private static final int KNOWN_BEST = -1;

  private static final int PERHAPS_NOT_BEST = -2;

  private final NodePool nodes;

  /**
   * The hash table, with linear probing. A cell's high half is the position where probing for its
   * hash starts, and its low half is the node's number plus one.
   */
  private long[] cells = new long[16];

  NameTree(NodePool nodes) {
    this.nodes = nodes;
  }

  int find(long hash) {
    int mask = cells.length - 1;
    int home = ComponentHash.homeOf(hash);
    for (int i = home & mask; cells[i] != 0; i = (i + 1) & mask) {
      if (home(cells[i]) == home && nodes.getLong((int) cells[i] - 1, HASH) == hash) {
        return (int) cells[i] - 1;
      }
    }
    return NONE;
  }

  /** Finds or makes the node for the first {@code length} components of the name. */
  int obtain(Name name, int length) {
    long hash = name.prefixHash(length);
    int node = find(hash);
    if (node != NONE) {
      return node;
    }
    if (length == 0) {
      return add(hash, NONE, 0);
    }
    int parentLength = Math.min(length - 1, MAX_DEPTH);
    return add(hash, obtain(name, parentLength), NameOrder.rank(name, parentLength));
  }

  /** The parent of the variants of the name at this node, if it has any. */
  int variantsOf(int node) {
    return node == NONE || nodes.get(node, FIRST_CHILD) == NONE
        ? NONE
        : find(nodes.getLong(node, HASH) ^ VARIANT_MASK);
  }

  /** The variant with this name and digest. */
  int findVariant(Name fullName) {
    return find(fullName.hash() + VARIANT_MASK);
  }

  int addVariant(int node, Name fullName) {
    int variants = variantsOf(node);
    return add(
        fullName.hash() + VARIANT_MASK,
        variants == NONE
            ? add(nodes.getLong(node, HASH) ^ VARIANT_MASK, node, NameOrder.FIRST)
            : variants,
        0);
  }

  boolean isVariant(int node) {
    int parent = nodes.get(node, PARENT);
    int owner = parent == NONE ? NONE : nodes.get(parent, PARENT);
    return owner != NONE
        && nodes.getLong(parent, HASH) == (nodes.getLong(owner, HASH) ^ VARIANT_MASK);
  }

  /** The variant to evict first: the one that was added, or last found fresh, longest ago. */
  int oldestVariant(int node) {
    int oldest = anyUnder(variantsOf(node));
    while (oldest != NONE && nodes.get(oldest, NEXT) != NONE) {
      oldest = nodes.get(oldest, NEXT);
    }
    return oldest;
  }

  private int add(long hash, int parent, long rank) {
    int node = nodes.allocate();
    nodes.setLong(node, HASH, hash);
    nodes.setLong(node, RANK, rank);
    nodes.setLong(node, FRESH_BOUND, 0);
    nodes.set(node, PARENT, parent);
    nodes.set(node, FIRST_CHILD, NONE);
    attach(node);
    if (2 * nodes.inUse() > cells.length) {
      resize(2 * cells.length);
    }
    index((long) ComponentHash.homeOf(hash) << 32 | (node + 1));
    return node;
  }

  /** The {@link Name#hash} of the node's name. A variant has a hash that no name has. */
  long hashOf(int node) {
    return nodes.getLong(node, HASH);
  }

  long staleAt(int node) {
    return nodes.getLong(node, STALE_AT);
  }

  void setStaleAt(int node, long staleAt) {
    nodes.setLong(node, STALE_AT, staleAt);
    for (int at = node;
        at != NONE && nodes.getLong(at, FRESH_BOUND) < staleAt;
        at = nodes.get(at, PARENT)) {
      nodes.setLong(at, FRESH_BOUND, staleAt);
    }
  }

  /** Removes a node that has lost its packet, and the ancestors that were there only for it. */
  void prune(int node) {
    int at = node;
    while (at != NONE && !hasPacket(at) && nodes.get(at, FIRST_CHILD) == NONE) {
      int parent = nodes.get(at, PARENT);
      detach(at);
      unindex(at);
      nodes.free(at);
      at = parent;
    }
  }

  boolean hasPacket(int node) {
    return node != NONE && nodes.get(node, SIZE) != 0;
  }

  boolean isFresh(int node, long now) {
    return hasPacket(node) && staleAt(node) > now;
  }

  /** A node with a packet, at or under this one. Every leaf has one. */
  int anyUnder(int node) {
    int at = node;
    while (at != NONE && !hasPacket(at)) {
      at = nodes.get(at, FIRST_CHILD);
    }
    return at;
  }

  /** The preferred node with a packet at or under this one, or {@link NodePool#NONE}. */
  int bestUnder(int node, boolean mustBeFresh, long now) {
    int at = mustBeFresh && freshUnder(node, now) == NONE ? NONE : node;
    while (at != NONE && !(mustBeFresh ? isFresh(at, now) : hasPacket(at))) {
      at = bestChild(at, mustBeFresh, now);
    }
    return at;
  }

  /** The preferred child among those that have a suitable packet at or under them. */
  private int bestChild(int node, boolean mustBeFresh, long now) {
    int first = nodes.get(node, FIRST_CHILD);
    if (nodes.get(first, PREVIOUS) == KNOWN_BEST
        && (!mustBeFresh || freshUnder(first, now) != NONE)) {
      return first;
    }
    int bestOfAll = first;
    int bestSuitable = NONE;
    int child = first;
    for (int count = 0; child != NONE && count < MAX_COMPARED; count++) {
      bestOfAll = rankOf(child) > rankOf(bestOfAll) ? child : bestOfAll;
      if ((bestSuitable == NONE || rankOf(child) > rankOf(bestSuitable))
          && (!mustBeFresh || freshUnder(child, now) != NONE)) {
        bestSuitable = child;
      }
      child = nodes.get(child, NEXT);
    }
    moveForward(bestOfAll);
    nodes.set(bestOfAll, PREVIOUS, KNOWN_BEST);
    return bestSuitable;
  }

  private long rankOf(int node) {
    return nodes.getLong(node, RANK);
  }

  /**
   * Any node with a fresh packet at or under this one. The way to it is moved to the front, so the
   * next search is quick.
   */
  private int freshUnder(int node, long now) {
    if (node == NONE || nodes.getLong(node, FRESH_BOUND) <= now) {
      return NONE;
    }
    if (isFresh(node, now)) {
      return node;
    }
    for (int child = nodes.get(node, FIRST_CHILD); child != NONE; child = nodes.get(child, NEXT)) {
      int found = freshUnder(child, now);
      if (found != NONE) {
        moveForward(child);
        return found;
      }
    }
    nodes.setLong(node, FRESH_BOUND, 0);
    return NONE;
  }

  /** The hashes of up to {@code limit} nodes with packets, at or under this one. */
  LongStream hashesUnder(int node, int limit) {
    LongStream.Builder hashes = LongStream.builder();
    if (node != NONE) {
      collect(node, limit, hashes);
    }
    return hashes.build();
  }

  private int collect(int node, int limit, LongStream.Builder hashes) {
    int left = limit;
    if (left > 0 && hasPacket(node)) {
      hashes.add(nodes.getLong(node, HASH));
      left--;
    }
    for (int child = nodes.get(node, FIRST_CHILD);
        left > 0 && child != NONE;
        child = nodes.get(child, NEXT)) {
      left = collect(child, left, hashes);
    }
    return left;
  }

  private void moveForward(int node) {
    if (nodes.get(node, PREVIOUS) >= 0) {
      detach(node);
      attach(node);
    }
  }

  /**
   * Makes the node its parent's first child if it ranks no lower than that, and else the second.
   */
  private void attach(int node) {
    int parent = nodes.get(node, PARENT);
    int first = parent == NONE ? NONE : nodes.get(parent, FIRST_CHILD);
    if (first == NONE) {
      link(parent, KNOWN_BEST, node);
      link(parent, node, NONE);
    } else if (rankOf(node) >= rankOf(first)) {
      link(parent, nodes.get(first, PREVIOUS), node);
      link(parent, node, first);
    } else {
      link(parent, node, nodes.get(first, NEXT));
      link(parent, first, node);
    }
  }

  private void detach(int node) {
    int previous = nodes.get(node, PREVIOUS);
    link(
        nodes.get(node, PARENT), previous < 0 ? PERHAPS_NOT_BEST : previous, nodes.get(node, NEXT));
  }

  /**
   * Makes two children neighbours. A negative {@code previous} makes {@code next} the first child.
   */
  private void link(int parent, int previous, int next) {
    if (previous >= 0) {
      nodes.set(previous, NEXT, next);
    } else if (parent != NONE) {
      nodes.set(parent, FIRST_CHILD, next);
    }
    if (next != NONE) {
      nodes.set(next, PREVIOUS, previous);
    }
  }

  /** Gives back the memory that a tree which has shrunk no longer needs. */
  void trim() {
    nodes.trim();
    resize(Math.min(cells.length, 4 * Integer.highestOneBit(nodes.inUse() + 4)));
  }

  long allocatedBytes() {
    return nodes.allocatedBytes() + (long) Long.BYTES * cells.length;
  }

  private void resize(int length) {
    long[] old = cells;
    cells = new long[length];
    for (long cell : old) {
      if (cell != 0) {
        index(cell);
      }
    }
  }

  private void index(long cell) {
    int mask = cells.length - 1;
    int i = home(cell) & mask;
    while (cells[i] != 0) {
      i = (i + 1) & mask;
    }
    cells[i] = cell;
  }

  /** Shifts later cells back over the gap, so that no tombstones build up. */
  private void unindex(int node) {
    int mask = cells.length - 1;
    int gap = ComponentHash.homeOf(nodes.getLong(node, HASH)) & mask;
    while ((int) cells[gap] != node + 1) {
      gap = (gap + 1) & mask;
    }
    for (int i = (gap + 1) & mask; cells[i] != 0; i = (i + 1) & mask) {
      if (((i - home(cells[i])) & mask) >= ((i - gap) & mask)) {
        cells[gap] = cells[i];
        gap = i;
      }
    }
    cells[gap] = 0;
  }

  private static int home(long cell) {
    return (int) (cell >>> 32);
  }
}
