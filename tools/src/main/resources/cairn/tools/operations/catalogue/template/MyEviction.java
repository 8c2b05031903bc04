package @package@;

import cairn.forwarder.caching.EvictionContext;
import cairn.forwarder.caching.EvictionPolicy;
import cairn.forwarder.packet.Name;
import java.util.*;

/** Evicts the largest packet, and of equal ones the least recently used. */
final class MyEviction implements EvictionPolicy {
  private final EvictionContext context;
  private final Map<Integer, Integer> sizeOf = new HashMap<>();
  private final TreeMap<Integer, Set<Integer>> slotsBySize = new TreeMap<>();

  MyEviction(EvictionContext context) {
    this.context = context;
  }

  public void onInsert(int slot, Name name) {
    sizeOf.put(slot, context.size(slot));
    slotsBySize.computeIfAbsent(sizeOf.get(slot), size -> new LinkedHashSet<>()).add(slot);
  }

  public void onAccess(int slot) {
    onRemove(slot, false);
    onInsert(slot, Name.ROOT);
  }

  public void onRemove(int slot, boolean evicted) {
    int size = sizeOf.remove(slot);
    slotsBySize.get(size).remove(slot);
    slotsBySize.remove(size, Set.of());
  }

  public int victim() {
    return slotsBySize.lastEntry().getValue().iterator().next();
  }
}
