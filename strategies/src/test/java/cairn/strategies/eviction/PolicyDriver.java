package cairn.strategies.eviction;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.caching.EvictionPolicy;
import cairn.forwarder.packet.Name;
import cairn.forwarder.plugins.Catalogue;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/** Drives a policy as a store does, with numbers for names. */
final class PolicyDriver {
  final EvictionPolicy policy;
  final Map<Integer, Integer> slotOf = new HashMap<>();
  private final Map<Integer, Integer> itemIn = new HashMap<>();
  private final Deque<Integer> freeSlots = new ArrayDeque<>();
  int capacity;

  PolicyDriver(String name, int capacity) {
    this.capacity = capacity;
    policy =
        new Catalogue(List.of(new EvictionPlugin()))
            .eviction(name)
            .create(capacity, new SplittableRandom(1));
  }

  /** Whether it was a hit; a miss is stored. */
  boolean request(int item) {
    if (slotOf.containsKey(item)) {
      policy.onAccess(slotOf.get(item));
      return true;
    }
    while (slotOf.size() >= capacity) {
      remove(victim(), true);
    }
    int slot = freeSlots.isEmpty() ? slotOf.size() : freeSlots.pop();
    slotOf.put(item, slot);
    itemIn.put(slot, item);
    policy.onInsert(slot, Name.ROOT.append(Integer.toString(item)));
    return false;
  }

  int victim() {
    int slot = policy.victim();
    assertThat(itemIn.containsKey(slot)).as("the victim is stored").isTrue();
    return itemIn.get(slot);
  }

  void remove(int item, boolean evicted) {
    Integer slot = slotOf.remove(item);
    if (slot != null) {
      itemIn.remove(slot);
      freeSlots.push(slot);
      policy.onRemove(slot, evicted);
    }
  }
}
