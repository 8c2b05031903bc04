package cairn.strategies.eviction;

import cairn.forwarder.caching.EvictionPolicy;
import cairn.forwarder.packet.Name;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.random.RandomGenerator;

/**
 * The policy {@code arc}, the Adaptive Replacement Cache. It keeps two LRU lists: <i>recent</i>
 * (the paper's T1) for entries that have not been used since they were stored, and <i>frequent</i>
 * (T2) for the others. Each list remembers the names that it evicted last, its <i>ghosts</i> (B1
 * and B2). A ghost that is stored again shows that its list was too short, so the <i>target</i>
 * length of the recent list (p) moves in that list's favour.
 *
 * <p>The paper's cache size is here the number of entries held, as a store may reach its limit in
 * bytes first.
 *
 * <p>From Megiddo and Modha, "ARC: a self-tuning, low overhead replacement cache", 2003.
 */
final class Arc implements EvictionPolicy {
  private final int capacity;
  private final long seed;
  private final SlotLinks.Chain recent;
  private final SlotLinks.Chain frequent;
  private final Set<Long> recentGhosts = new LinkedHashSet<>();
  private final Set<Long> frequentGhosts = new LinkedHashSet<>();
  private long[] keys = {};
  private byte[] isFrequent = {};
  private double target;

  // These describe the packet that was admitted last, for which room is being made.
  private long newcomer;
  private boolean wasRecent;
  private boolean wasFrequent;

  Arc(int capacity, RandomGenerator random) {
    this.capacity = capacity;
    seed = random.nextLong();
    SlotLinks links = new SlotLinks(capacity);
    recent = links.newChain();
    frequent = links.newChain();
  }

  @Override
  public boolean admits(Name name) {
    double recents = recentGhosts.size();
    double frequents = frequentGhosts.size();
    newcomer = name.fingerprint(seed);
    wasRecent = recentGhosts.remove(newcomer);
    wasFrequent = frequentGhosts.remove(newcomer);
    if (wasRecent) {
      target = Math.min(held(), target + Math.max(1, frequents / recents));
    } else if (wasFrequent) {
      target = Math.max(0, target - Math.max(1, recents / frequents));
    }
    return true;
  }

  @Override
  public void onInsert(int slot, Name name) {
    keys = SlotArrays.fit(keys, slot, capacity);
    isFrequent = SlotArrays.fit(isFrequent, slot, capacity);
    keys[slot] = name.fingerprint(seed);
    isFrequent[slot] = (byte) (keys[slot] == newcomer && (wasRecent || wasFrequent) ? 1 : 0);
    listOf(slot).add(slot);
    wasRecent = false;
    wasFrequent = false;
    trim(recentGhosts, held() - recent.size());
    trim(frequentGhosts, held() - recentGhosts.size());
  }

  @Override
  public void onAccess(int slot) {
    listOf(slot).remove(slot);
    isFrequent[slot] = 1;
    frequent.add(slot);
  }

  @Override
  public void onRemove(int slot, boolean evicted) {
    listOf(slot).remove(slot);
    if (evicted) {
      (isFrequent[slot] == 0 ? recentGhosts : frequentGhosts).add(keys[slot]);
    }
  }

  @Override
  public int victim() {
    boolean isRecentTooLong = recent.size() > target || (wasFrequent && recent.size() == target);
    return frequent.size() == 0 || (recent.size() > 0 && isRecentTooLong)
        ? recent.first()
        : frequent.first();
  }

  private int held() {
    return recent.size() + frequent.size();
  }

  private SlotLinks.Chain listOf(int slot) {
    return isFrequent[slot] == 0 ? recent : frequent;
  }

  private static void trim(Set<Long> ghosts, int length) {
    while (ghosts.size() > length) {
      ghosts.remove(ghosts.iterator().next());
    }
  }
}
