package cairn.strategies.eviction;

import cairn.forwarder.caching.EvictionContext;
import cairn.forwarder.caching.EvictionPolicy;
import cairn.forwarder.caching.EvictionType;
import cairn.forwarder.caching.Parameter;
import cairn.forwarder.packet.Name;
import java.util.LinkedHashSet;
import java.util.Set;

/**
 * The policy {@code 2-lru}, an LRU cache that admits only names that were requested recently. Every
 * request passes through a second LRU list, which holds names but no packets, and a packet is
 * stored only if its name was already in that list.
 *
 * <p>It follows ccnSim's {@code two_lru}.
 */
final class TwoLru implements EvictionPolicy {
  private static final Parameter<Double> NAMES =
      Parameter.number(
          "names", 1, 0.01, 16, "The names remembered for each packet that the store can hold.");
  static final EvictionType TYPE =
      EvictionType.of(
          "2-lru",
          "LRU, but a packet is stored only if its name was also requested a short time before.",
          TwoLru::new,
          NAMES);

  private final EvictionContext context;
  private final double namesPerPacket;
  private final SlotLinks.Chain queue;
  private final Set<Long> recent = new LinkedHashSet<>();
  private long[] keys = {};
  private long offered;
  private long offeredBytes;

  private TwoLru(EvictionContext context) {
    this.context = context;
    this.namesPerPacket = context.get(NAMES);
    this.queue = new SlotLinks(context.capacity()).newChain();
  }

  @Override
  public boolean admits(Name name) {
    offered++;
    offeredBytes += context.size(EvictionContext.NEWCOMER);
    return touch(name.fingerprint(0));
  }

  @Override
  public void onInsert(int slot, Name name) {
    keys = SlotArrays.fit(keys, slot, context.capacity());
    keys[slot] = name.fingerprint(0);
    queue.add(slot);
  }

  @Override
  public void onAccess(int slot) {
    touch(keys[slot]);
    queue.moveToEnd(slot);
  }

  @Override
  public void onRemove(int slot, boolean evicted) {
    queue.remove(slot);
  }

  @Override
  public int victim() {
    return queue.first();
  }

  private boolean touch(long key) {
    boolean wasRecent = recent.remove(key);
    recent.add(key);
    double fitting = context.maxBytes() / ((offeredBytes + 1.0) / (offered + 1));
    while (recent.size() > Math.max(1, namesPerPacket * Math.min(context.capacity(), fitting))) {
      recent.remove(recent.iterator().next());
    }
    return wasRecent;
  }
}
