package cairn.strategies.eviction;

import static cairn.strategies.eviction.SlotArrays.NONE;

/**
 * Doubly linked lists of slots, which take 8 bytes for each slot. A slot is in at most one list.
 */
final class SlotLinks {
  private final int capacity;
  // A slot's two links lie side by side, so that reading both costs one cache miss.
  private long[] links = {};

  SlotLinks(int capacity) {
    this.capacity = capacity;
  }

  Chain newChain() {
    return new Chain();
  }

  int previous(int slot) {
    return (int) (links[slot] >> 32);
  }

  int next(int slot) {
    return (int) links[slot];
  }

  private void set(int slot, int previous, int next) {
    links[slot] = (long) previous << 32 | Integer.toUnsignedLong(next);
  }

  /** One list, with its oldest slot first. */
  final class Chain {
    private int first = NONE;
    private int last = NONE;
    private int size;

    int first() {
      return first;
    }

    int size() {
      return size;
    }

    void add(int slot) {
      addAfter(last, slot);
    }

    /** Inserts the slot after another, or at the front if that is {@code NONE}. */
    void addAfter(int before, int slot) {
      // The field is written only when the array grows. Under G1 every write of a reference has a
      // memory barrier, which would wait for the packet that was just copied.
      if (slot >= links.length) {
        links = SlotArrays.fit(links, slot, capacity);
      }
      int after = before == NONE ? first : next(before);
      join(before, slot);
      join(slot, after);
      size++;
    }

    void remove(int slot) {
      join(previous(slot), next(slot));
      size--;
    }

    void moveToEnd(int slot) {
      if (slot != last) {
        remove(slot);
        add(slot);
      }
    }

    private void join(int left, int right) {
      if (left == NONE) {
        first = right;
      } else {
        set(left, previous(left), right);
      }
      if (right == NONE) {
        last = left;
      } else {
        set(right, left, next(right));
      }
    }
  }
}
