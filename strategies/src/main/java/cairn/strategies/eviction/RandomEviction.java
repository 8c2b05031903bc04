package cairn.strategies.eviction;

import static cairn.strategies.eviction.SlotArrays.NONE;

import cairn.forwarder.caching.EvictionPolicy;
import cairn.forwarder.packet.Name;
import java.util.random.RandomGenerator;

/** The policy {@code random}, which evicts an entry chosen uniformly at random. */
final class RandomEviction implements EvictionPolicy {
  private final int capacity;
  private final RandomGenerator random;
  private int[] slots = {};
  private int[] placeOf = {};
  private int size;
  private int chosen = NONE;

  RandomEviction(int capacity, RandomGenerator random) {
    this.capacity = capacity;
    this.random = random;
  }

  @Override
  public void onInsert(int slot, Name name) {
    slots = SlotArrays.fit(slots, size, capacity);
    placeOf = SlotArrays.fit(placeOf, slot, capacity);
    slots[size] = slot;
    placeOf[slot] = size++;
    chosen = NONE;
  }

  @Override
  public void onAccess(int slot) {
    // A new victim is drawn. Otherwise a strategy that compares new packets with the victim could
    // be blocked for ever by a popular one.
    chosen = NONE;
  }

  @Override
  public void onRemove(int slot, boolean evicted) {
    int moved = slots[--size];
    slots[placeOf[slot]] = moved;
    placeOf[moved] = placeOf[slot];
    chosen = NONE;
  }

  @Override
  public int victim() {
    if (chosen == NONE) {
      chosen = slots[random.nextInt(size)];
    }
    return chosen;
  }
}
