package cairn.forwarder.caching;

import cairn.forwarder.packet.Name;

/**
 * Chooses which entry leaves a full store. The store identifies each entry by a <i>slot</i>, a
 * small number that suits an array index and is used again after its entry has left.
 *
 * <p>The policy does not manage entries that a strategy {@linkplain Store#keep keeps}. It sees such
 * an entry removed when it is kept, and inserted again when it is released. If a method throws, the
 * router counts and logs that, and chooses a victim itself.
 *
 * <p>To hear of misses too, implement {@link MissAwarePolicy}.
 */
public interface EvictionPolicy {
  /**
   * Returns whether to admit a packet that the strategy wants to store. It is called before room is
   * made, and the context then describes the packet as {@link EvictionContext#NEWCOMER}.
   */
  default boolean admits(Name name) {
    return true;
  }

  /** Called when an entry has been stored in this slot. */
  void onInsert(int slot, Name name);

  /** Called when the entry has answered an Interest. By default {@link #onRefresh} calls it too. */
  void onAccess(int slot);

  /** Called when the entry has been stored again, perhaps with another size, cost or freshness. */
  default void onRefresh(int slot) {
    onAccess(slot);
  }

  /** Called when the entry has left. {@code evicted} is true if it left to make room. */
  void onRemove(int slot, boolean evicted);

  /**
   * Returns the slot to evict next. It is called only when the policy holds an entry. The store may
   * merely be looking, so the answer must stay the same until another method is called.
   */
  int victim();
}
