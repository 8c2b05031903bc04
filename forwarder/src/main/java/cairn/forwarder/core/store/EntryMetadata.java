package cairn.forwarder.core.store;

import static cairn.forwarder.caching.EvictionContext.NEWCOMER;
import static com.google.common.base.Preconditions.checkArgument;

import java.util.Arrays;
import java.util.BitSet;

/**
 * The details of each entry in memory, most of them for eviction policies to read. Costs take
 * memory only if a policy wants them, and stamps only if packets are verified.
 */
public final class EntryMetadata {
  private final StoredPackets packets;
  private final BitSet unsolicited = new BitSet();
  private float[] costs = {};
  private long[] stamps = {};
  private EntryDetails newcomer = new EntryDetails(0, 0, 0, false);
  private int newcomerSize;
  private boolean wanted;

  EntryMetadata(StoredPackets packets) {
    this.packets = packets;
  }

  /** Whether an eviction policy may read the details, so that costs are worth working out. */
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

  /** Describes the packet that a policy is about to be asked to admit. */
  void introduce(int size, EntryDetails details) {
    if (wanted) {
      newcomer = details;
      newcomerSize = size;
    }
  }

  void record(int slot, EntryDetails details) {
    if (wanted) {
      writeCost(slot, details.cost());
      unsolicited.set(slot, details.isUnsolicited());
    }
    if (details.stamp() != stamp(slot)) {
      stamps = slot < stamps.length ? stamps : Arrays.copyOf(stamps, slot + slot / 2 + 16);
      stamps[slot] = details.stamp();
    }
    packets.tree.setStaleAt(slot, details.staleAt());
  }

  EntryDetails of(int slot) {
    return new EntryDetails(staleAt(slot), stamp(slot), cost(slot), isUnsolicited(slot));
  }

  long stamp(int slot) {
    return slot < stamps.length ? stamps[slot] : 0;
  }

  public int size(int slot) {
    return slot == NEWCOMER ? newcomerSize : packets.sizeOf(slot);
  }

  public double cost(int slot) {
    if (slot == NEWCOMER) {
      return newcomer.cost();
    }
    return slot < costs.length ? costs[slot] : 0;
  }

  public void setCost(int slot, double cost) {
    checkArgument(slot >= 0 && packets.tree.hasPacket(slot), "slot %s has no entry", slot);
    writeCost(slot, cost);
  }

  private void writeCost(int slot, double cost) {
    costs = slot < costs.length ? costs : Arrays.copyOf(costs, slot + slot / 2 + 16);
    costs[slot] = (float) cost;
  }

  public long staleAt(int slot) {
    return slot == NEWCOMER ? newcomer.staleAt() : packets.tree.staleAt(slot);
  }

  public boolean isUnsolicited(int slot) {
    return slot == NEWCOMER ? newcomer.isUnsolicited() : unsolicited.get(slot);
  }
}
