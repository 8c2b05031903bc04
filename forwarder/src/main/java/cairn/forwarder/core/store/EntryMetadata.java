package cairn.forwarder.core.store;

import static cairn.forwarder.caching.EvictionContext.NEWCOMER;

import java.util.Arrays;
import java.util.BitSet;

/** What an eviction policy may ask about an entry. Costs take memory only once one is recorded. */
public final class EntryMetadata {
  private record Newcomer(int size, double cost, long staleAt, boolean isUnsolicited) {}

  private final StoredPackets packets;
  private final NameTree tree;
  private final BitSet unsolicited = new BitSet();
  private float[] costs = {};
  private Newcomer newcomer = new Newcomer(0, 0, 0, false);
  private boolean wanted;

  EntryMetadata(StoredPackets packets, NameTree tree) {
    this.packets = packets;
    this.tree = tree;
  }

  /** Whether a policy may read them, so that costs are worth working out. */
  public boolean areWanted() {
    return wanted;
  }

  public void setWanted(boolean value) {
    wanted = value;
    if (!wanted) {
      costs = new float[0];
      unsolicited.clear();
    }
  }

  void introduce(int size, double cost, long staleAt, boolean isUnsolicited) {
    if (wanted) {
      newcomer = new Newcomer(size, cost, staleAt, isUnsolicited);
    }
  }

  void record(int slot, double cost, boolean isUnsolicited) {
    if (wanted) {
      costs = slot < costs.length ? costs : Arrays.copyOf(costs, slot + slot / 2 + 16);
      costs[slot] = (float) cost;
      unsolicited.set(slot, isUnsolicited);
    }
  }

  public int size(int slot) {
    return slot == NEWCOMER ? newcomer.size() : packets.sizeOf(slot);
  }

  public double cost(int slot) {
    if (slot == NEWCOMER) {
      return newcomer.cost();
    }
    return slot < costs.length ? costs[slot] : 0;
  }

  public long staleAt(int slot) {
    return slot == NEWCOMER ? newcomer.staleAt() : tree.staleAt(slot);
  }

  public boolean isUnsolicited(int slot) {
    return slot == NEWCOMER ? newcomer.isUnsolicited() : unsolicited.get(slot);
  }
}
