package cairn.strategies.eviction;

import cairn.forwarder.caching.EvictionPolicy;
import cairn.forwarder.packet.Name;
import java.util.random.RandomGenerator;

/**
 * The policy {@code w-tinylfu}, which lets an entry stay only if it is used more often than the one
 * that it would displace. A new entry joins the <i>window</i>, an LRU list of 1% of the store. The
 * rest is a segmented LRU, in which a hit moves an entry from <i>probation</i> to the
 * <i>protected</i> 80%. When room is needed, a {@link FrequencySketch} compares the window's oldest
 * entry with the oldest of the rest, and the less used one is evicted.
 *
 * <p>The parts are sized by the number of entries held, as a store may reach its limit in bytes
 * first.
 *
 * <p>From Einziger, Friedman and Manes, "TinyLFU: a highly efficient cache admission policy", 2017.
 */
final class WindowTinyLfu implements EvictionPolicy {
  private static final byte WINDOW = 0;
  private static final byte PROBATION = 1;
  private static final byte PROTECTED = 2;

  private final int capacity;
  private final long seed;
  private final SlotLinks.Chain[] parts;
  private final FrequencySketch sketch = new FrequencySketch();
  private int[] hashes = {};
  private byte[] partOf = {};
  private int held;

  WindowTinyLfu(int capacity, RandomGenerator random) {
    this.capacity = capacity;
    seed = random.nextLong();
    SlotLinks links = new SlotLinks(capacity);
    parts = new SlotLinks.Chain[] {links.newChain(), links.newChain(), links.newChain()};
  }

  @Override
  public void onInsert(int slot, Name name) {
    hashes = SlotArrays.fit(hashes, slot, capacity);
    partOf = SlotArrays.fit(partOf, slot, capacity);
    hashes[slot] = Long.hashCode(name.fingerprint(seed));
    sketch.fit(++held);
    sketch.add(hashes[slot]);
    partOf[slot] = WINDOW;
    parts[WINDOW].add(slot);
    if (parts[WINDOW].size() > windowSize()) {
      move(parts[WINDOW].first(), PROBATION);
    }
  }

  @Override
  public void onAccess(int slot) {
    sketch.add(hashes[slot]);
    move(slot, partOf[slot] == WINDOW ? WINDOW : PROTECTED);
    if (parts[PROTECTED].size() > (held - windowSize()) * 4L / 5) {
      move(parts[PROTECTED].first(), PROBATION);
    }
  }

  @Override
  public void onRemove(int slot, boolean evicted) {
    parts[partOf[slot]].remove(slot);
    held--;
  }

  /**
   * The next insertion pushes an entry out of the window, so either that or the oldest of the rest
   * must go.
   */
  @Override
  public int victim() {
    int candidate = parts[WINDOW].first();
    int resident = parts[parts[PROBATION].size() > 0 ? PROBATION : PROTECTED].first();
    if (resident == SlotArrays.NONE) {
      return candidate;
    }
    if (parts[WINDOW].size() < windowSize()) {
      return resident;
    }
    boolean admitted = sketch.estimate(hashes[candidate]) > sketch.estimate(hashes[resident]);
    return admitted ? resident : candidate;
  }

  private int windowSize() {
    return Math.max(1, held / 100);
  }

  private void move(int slot, byte part) {
    parts[partOf[slot]].remove(slot);
    partOf[slot] = part;
    parts[part].add(slot);
  }
}
