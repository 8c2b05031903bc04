package cairn.forwarder.core.store;

import static cairn.forwarder.core.store.NodePool.FIRST_CHILD;
import static cairn.forwarder.core.store.NodePool.FRESH_BOUND;
import static cairn.forwarder.core.store.NodePool.HASH;
import static cairn.forwarder.core.store.NodePool.NEXT;
import static cairn.forwarder.core.store.NodePool.NONE;
import static cairn.forwarder.core.store.NodePool.PARENT;
import static cairn.forwarder.core.store.NodePool.PREVIOUS;
import static cairn.forwarder.core.store.NodePool.SIZE;
import static cairn.forwarder.core.store.NodePool.STALE_AT;

import cairn.forwarder.packet.ComponentHash;
import cairn.forwarder.packet.Name;
import java.util.stream.LongStream;

/**
 * A node for each stored name and each of its prefixes, found by the name's keyed 64-bit hash. It
 * holds no names: the store checks what it finds against the packet itself.
 *
 * <p>A name's node has its newest packet. Older ones, its variants, hang from one child of it.
 */
final class NameTree {
  /** Longer prefixes get no node, so that one name cannot cost thousands. */
  static final int MAX_DEPTH = 32;

  /** Sets the hashes of variants, and of the node that they hang from, apart from any name's. */
  private static final long VARIANT_MASK = 0xbf58476d1ce4e5b9L;

  private final NodePool nodes;

  /** Open addressing. A cell has a hash's home above its node's number plus one. */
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

  /** The node of the first {@code length} components, made if need be. */
  int obtain(Name name, int length) {
    long hash = name.prefixHash(length);
    int node = find(hash);
    if (node != NONE) {
      return node;
    }
    return add(hash, length == 0 ? NONE : obtain(name, Math.min(length - 1, MAX_DEPTH)));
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
        variants == NONE ? add(nodes.getLong(node, HASH) ^ VARIANT_MASK, node) : variants);
  }

  boolean isVariant(int node) {
    int parent = nodes.get(node, PARENT);
    int owner = parent == NONE ? NONE : nodes.get(parent, PARENT);
    return owner != NONE
        && nodes.getLong(parent, HASH) == (nodes.getLong(owner, HASH) ^ VARIANT_MASK);
  }

  /** The variant of the name at this node that was added or found fresh longest ago. */
  int oldestVariant(int node) {
    int oldest = anyUnder(variantsOf(node));
    while (oldest != NONE && nodes.get(oldest, NEXT) != NONE) {
      oldest = nodes.get(oldest, NEXT);
    }
    return oldest;
  }

  private int add(long hash, int parent) {
    int node = nodes.allocate();
    nodes.setLong(node, HASH, hash);
    nodes.setLong(node, FRESH_BOUND, 0);
    nodes.set(node, PARENT, parent);
    nodes.set(node, FIRST_CHILD, NONE);
    attach(node);
    if (2 * nodes.inUse() > cells.length) {
      grow();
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

  /**
   * A node with a fresh packet, at or under this one. A search leaves the next one a straight way.
   */
  int freshUnder(int node, long now) {
    if (node == NONE || nodes.getLong(node, FRESH_BOUND) <= now) {
      return NONE;
    }
    if (isFresh(node, now)) {
      return node;
    }
    for (int child = nodes.get(node, FIRST_CHILD); child != NONE; child = nodes.get(child, NEXT)) {
      int found = freshUnder(child, now);
      if (found != NONE) {
        detach(child);
        attach(child);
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

  private void attach(int node) {
    int parent = nodes.get(node, PARENT);
    int next = parent == NONE ? NONE : nodes.get(parent, FIRST_CHILD);
    nodes.set(node, PREVIOUS, NONE);
    nodes.set(node, NEXT, next);
    if (next != NONE) {
      nodes.set(next, PREVIOUS, node);
    }
    if (parent != NONE) {
      nodes.set(parent, FIRST_CHILD, node);
    }
  }

  private void detach(int node) {
    int previous = nodes.get(node, PREVIOUS);
    int next = nodes.get(node, NEXT);
    if (previous != NONE) {
      nodes.set(previous, NEXT, next);
    } else if (nodes.get(node, PARENT) != NONE) {
      nodes.set(nodes.get(node, PARENT), FIRST_CHILD, next);
    }
    if (next != NONE) {
      nodes.set(next, PREVIOUS, previous);
    }
  }

  private void grow() {
    long[] old = cells;
    cells = new long[2 * old.length];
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
