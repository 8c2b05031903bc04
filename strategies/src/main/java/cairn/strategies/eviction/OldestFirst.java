package cairn.strategies.eviction;

import cairn.forwarder.caching.EvictionPolicy;
import cairn.forwarder.packet.Name;

/**
 * The policies {@code lru} and {@code fifo}. Both keep the entries in one queue and evict from its
 * front. Under LRU (Least Recently Used) a use moves an entry to the back; under FIFO (First In,
 * First Out) it does not.
 */
final class OldestFirst implements EvictionPolicy {
  private final SlotLinks.Chain queue;
  private final boolean refreshes;

  OldestFirst(int capacity, boolean refreshes) {
    this.queue = new SlotLinks(capacity).newChain();
    this.refreshes = refreshes;
  }

  @Override
  public void onInsert(int slot, Name name) {
    queue.add(slot);
  }

  @Override
  public void onAccess(int slot) {
    if (refreshes) {
      queue.moveToEnd(slot);
    }
  }

  @Override
  public void onRemove(int slot, boolean evicted) {
    queue.remove(slot);
  }

  @Override
  public int victim() {
    return queue.first();
  }
}
