package cairn.strategies.eviction;

import static cairn.strategies.eviction.SlotArrays.NONE;

import cairn.forwarder.caching.EvictionPolicy;
import cairn.forwarder.packet.Name;
import java.util.random.RandomGenerator;

/**
 * The policy {@code s3-fifo}, which quickly drops the many names that are used only once. It has
 * three FIFO queues. A new entry joins the <i>small</i> queue, a tenth of the store. At its front,
 * an entry that has been used moves to the <i>main</i> queue; any other is evicted, and its name is
 * remembered in the <i>ghost</i> queue. A name in the ghost queue that is stored again goes
 * straight to the main queue. There an entry gets one more pass for each use, up to three.
 *
 * <p>The queues are sized by the number of entries held, as a store may reach its limit in bytes
 * first. Each move spends a use, so the amortised time is constant.
 *
 * <p>From Yang, Zhang, Qiu, Yue and Vinayak, "FIFO queues are all you need for cache eviction",
 * 2023.
 */
final class S3Fifo implements EvictionPolicy {
  private static final int SMALL_SHARE = 10;
  // An entry's state has its uses in the low two bits, and its queue in the next.
  private static final int USES = 3;
  private static final int IN_MAIN = 4;

  private final int capacity;
  private final long seed;
  private final SlotLinks.Chain small;
  private final SlotLinks.Chain main;
  private final GhostQueue ghosts = new GhostQueue();
  private int[] hashes = {};
  private byte[] states = {};
  private int chosen = NONE;

  S3Fifo(int capacity, RandomGenerator random) {
    this.capacity = capacity;
    seed = random.nextLong();
    SlotLinks links = new SlotLinks(capacity);
    small = links.newChain();
    main = links.newChain();
  }

  @Override
  public void onInsert(int slot, Name name) {
    hashes = SlotArrays.fit(hashes, slot, capacity);
    states = SlotArrays.fit(states, slot, capacity);
    hashes[slot] = Long.hashCode(name.fingerprint(seed));
    states[slot] = (byte) (ghosts.remove(hashes[slot]) ? IN_MAIN : 0);
    queueOf(slot).add(slot);
    chosen = NONE;
  }

  @Override
  public void onAccess(int slot) {
    if ((states[slot] & USES) < USES) {
      states[slot]++;
    }
    chosen = NONE;
  }

  @Override
  public void onRemove(int slot, boolean evicted) {
    if (evicted && queueOf(slot) == small) {
      int held = small.size() + main.size();
      ghosts.add(hashes[slot], held - held / SMALL_SHARE);
    }
    queueOf(slot).remove(slot);
    chosen = NONE;
  }

  @Override
  public int victim() {
    while (chosen == NONE) {
      boolean fromSmall = (long) small.size() * SMALL_SHARE >= small.size() + main.size();
      int slot = fromSmall ? small.first() : main.first();
      if ((states[slot] & USES) == 0) {
        chosen = slot;
      } else {
        queueOf(slot).remove(slot);
        states[slot] = (byte) (fromSmall ? IN_MAIN : states[slot] - 1);
        main.add(slot);
      }
    }
    return chosen;
  }

  private SlotLinks.Chain queueOf(int slot) {
    return (states[slot] & IN_MAIN) == 0 ? small : main;
  }
}
