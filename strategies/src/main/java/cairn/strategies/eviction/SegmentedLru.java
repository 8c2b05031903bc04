package cairn.strategies.eviction;

import cairn.forwarder.caching.EvictionContext;
import cairn.forwarder.caching.EvictionPolicy;
import cairn.forwarder.caching.EvictionType;
import cairn.forwarder.caching.Parameter;
import cairn.forwarder.packet.Name;
import java.util.List;
import java.util.stream.Stream;

/**
 * The policy {@code slru}, Segmented LRU. The store is divided into equal segments, each an LRU
 * list. A new entry enters the lowest, a hit moves an entry up one segment, and an entry that
 * overflows a segment moves down one. Victims come from the lowest, which may also use any room
 * that the others leave.
 *
 * <p>From Karedla, Love and Wherry, 1994. The details follow the Icarus simulator.
 */
final class SegmentedLru implements EvictionPolicy {
  private static final Parameter<Integer> SEGMENTS =
      Parameter.integer("segments", 2, 1, 16, "The number of equal segments.");
  static final EvictionType TYPE =
      EvictionType.of(
          "slru",
          "Segmented LRU: a hit moves an entry up one segment, and the oldest entry of the lowest segment is evicted.",
          SegmentedLru::new,
          SEGMENTS);

  private final EvictionContext context;
  private final List<SlotLinks.Chain> segments;
  private final long[] bytes;
  private byte[] levels = {};
  private int[] sizes = {};

  private SegmentedLru(EvictionContext context) {
    this.context = context;
    this.bytes = new long[context.get(SEGMENTS)];
    this.segments =
        Stream.generate(new SlotLinks(context.capacity())::newChain).limit(bytes.length).toList();
  }

  @Override
  public void onInsert(int slot, Name name) {
    levels = SlotArrays.fit(levels, slot, context.capacity());
    sizes = SlotArrays.fit(sizes, slot, context.capacity());
    add(slot, 0);
  }

  @Override
  public void onAccess(int slot) {
    onRemove(slot, false);
    add(slot, Math.min(levels[slot] + 1, bytes.length - 1));
    for (int level = levels[slot]; level > 0; level--) {
      while (segments.get(level).size() > context.capacity() / bytes.length
          || bytes[level] > context.maxBytes() / bytes.length) {
        int oldest = segments.get(level).first();
        onRemove(oldest, false);
        add(oldest, level - 1);
      }
    }
  }

  @Override
  public void onRemove(int slot, boolean evicted) {
    segments.get(levels[slot]).remove(slot);
    bytes[levels[slot]] -= sizes[slot];
  }

  @Override
  public int victim() {
    int level = 0;
    while (segments.get(level).size() == 0) {
      level++;
    }
    return segments.get(level).first();
  }

  private void add(int slot, int level) {
    levels[slot] = (byte) level;
    sizes[slot] = context.size(slot);
    bytes[level] += sizes[slot];
    segments.get(level).add(slot);
  }
}
