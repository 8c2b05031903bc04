package cairn.strategies.eviction;

import static cairn.strategies.eviction.SlotArrays.NONE;

import cairn.forwarder.caching.EvictionPolicy;
import cairn.forwarder.packet.Name;

/**
 * The policy {@code sieve}. Entries stay in the order in which they were stored, and a use only
 * marks an entry as <i>visited</i>. A <i>hand</i> moves from the oldest entry to the newest and
 * then starts again. It clears each mark that it passes, and evicts the first entry without one.
 *
 * <p>From Zhang, Yang, Yue, Vigfusson and Rashmi, "SIEVE is simpler than LRU", 2024.
 */
final class Sieve implements EvictionPolicy {
  private final int capacity;
  private final SlotLinks links;
  private final SlotLinks.Chain queue;
  private byte[] visited = {};
  private int hand = NONE;

  Sieve(int capacity) {
    this.capacity = capacity;
    links = new SlotLinks(capacity);
    queue = links.newChain();
  }

  @Override
  public void onInsert(int slot, Name name) {
    visited = SlotArrays.fit(visited, slot, capacity);
    visited[slot] = 0;
    queue.add(slot);
  }

  @Override
  public void onAccess(int slot) {
    visited[slot] = 1;
  }

  @Override
  public void onRemove(int slot, boolean evicted) {
    hand = slot == hand ? links.next(slot) : hand;
    queue.remove(slot);
  }

  @Override
  public int victim() {
    while (hand == NONE || visited[hand] != 0) {
      if (hand == NONE) {
        hand = queue.first();
      } else {
        visited[hand] = 0;
        hand = links.next(hand);
      }
    }
    return hand;
  }
}
