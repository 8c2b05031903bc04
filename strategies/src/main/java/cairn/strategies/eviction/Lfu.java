package cairn.strategies.eviction;

import static cairn.strategies.eviction.SlotArrays.NONE;

import cairn.forwarder.caching.EvictionPolicy;
import cairn.forwarder.packet.Name;

/**
 * The policy {@code lfu}, Least Frequently Used. It evicts the entry with the fewest uses since it
 * was stored, and among those the least recently used.
 *
 * <p>Every operation takes constant time. All entries are in one list, sorted by uses and then by
 * recency. Entries with equal uses form a <i>run</i>, whose last entry is known, so a use moves an
 * entry straight to the end of the next run.
 */
final class Lfu implements EvictionPolicy {
  private final int capacity;
  private final SlotLinks links;
  private final SlotLinks.Chain order;
  private int[] runOf = {};
  private long[] usesOfRun = {};
  // The last slot of each run. For a run that is not in use, this is the next free run.
  private int[] lastOfRun = {};
  private int runsMade;
  private int freeRun = NONE;

  Lfu(int capacity) {
    this.capacity = capacity;
    links = new SlotLinks(capacity);
    order = links.newChain();
  }

  @Override
  public void onInsert(int slot, Name name) {
    runOf = SlotArrays.fit(runOf, slot, capacity);
    place(slot, 1, NONE);
  }

  @Override
  public void onAccess(int slot) {
    int run = runOf[slot];
    long uses = usesOfRun[run] + 1;
    int lastWithFewer = lastOfRun[run] == slot ? links.previous(slot) : lastOfRun[run];
    onRemove(slot, false);
    place(slot, uses, lastWithFewer);
  }

  @Override
  public void onRemove(int slot, boolean evicted) {
    int run = runOf[slot];
    if (lastOfRun[run] == slot) {
      int previous = links.previous(slot);
      if (previous != NONE && runOf[previous] == run) {
        lastOfRun[run] = previous;
      } else {
        lastOfRun[run] = freeRun;
        freeRun = run;
      }
    }
    order.remove(slot);
  }

  @Override
  public int victim() {
    return order.first();
  }

  private void place(int slot, long uses, int lastWithFewer) {
    int following = lastWithFewer == NONE ? order.first() : links.next(lastWithFewer);
    boolean joins = following != NONE && usesOfRun[runOf[following]] == uses;
    int run = joins ? runOf[following] : newRun(uses);
    order.addAfter(joins ? lastOfRun[run] : lastWithFewer, slot);
    runOf[slot] = run;
    lastOfRun[run] = slot;
  }

  private int newRun(long uses) {
    int run = freeRun;
    if (run == NONE) {
      run = runsMade++;
      usesOfRun = SlotArrays.fit(usesOfRun, run, capacity);
      lastOfRun = SlotArrays.fit(lastOfRun, run, capacity);
    } else {
      freeRun = lastOfRun[run];
    }
    usesOfRun[run] = uses;
    return run;
  }
}
