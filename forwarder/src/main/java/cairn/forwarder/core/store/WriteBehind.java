package cairn.forwarder.core.store;

import cairn.forwarder.core.store.disk.DiskTier;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.accounting.Counters;
import cairn.forwarder.util.input.Words;
import cairn.forwarder.util.time.Scheduler;
import cairn.forwarder.util.time.SlicedTask;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Writes the packets in memory to the disk, and remembers which of them the disk has. When the disk
 * is behind, a packet waits in memory until it can be written. When the log reclaims a segment,
 * packets that were hit since they were written are written again, so popular ones stay on disk.
 */
final class WriteBehind implements MemoryTier.Observer {
  private final DiskTier disk;
  private final Counters counters;
  private final StoredPackets packets;
  private final MemoryTier memory;
  private final SlicedTask saving;

  /** The slots whose packets are on disk. */
  private final BitSet saved = new BitSet();

  /** The slots whose packets are waiting to be written. */
  private final BitSet unsaved = new BitSet();

  /** The slots whose packets have answered an Interest since they were written. */
  private final BitSet hit = new BitSet();

  private final List<Runnable> afterSaving = new ArrayList<>();
  private int savedCount;
  private long savedBytes;
  private int cursor;

  WriteBehind(Scheduler clock, Counters counters, MemoryTier memory, DiskTier disk) {
    this.counters = counters;
    this.memory = memory;
    this.packets = memory.packets;
    this.disk = disk;
    this.saving = new SlicedTask(clock, this::saveOne);
    packets.slotsUnder(Name.ROOT, Integer.MAX_VALUE).forEach(unsaved::set);
  }

  int packetsOnDiskAlone() {
    return Math.max(0, disk.count() - savedCount);
  }

  long bytesOnDiskAlone() {
    return Math.max(0, disk.log().bytes() - savedBytes);
  }

  @Override
  public void onWrite(int slot, Data data) {
    // Writing an older variant now would make it the newest of its name on the disk.
    if (packets.tree.isVariant(slot) ? disk.log().holds(data) : put(slot, data)) {
      setSaved(slot, data.size(), true);
    } else {
      unsaved.set(slot);
    }
  }

  @Override
  public void onHit(int slot) {
    hit.set(slot);
  }

  @Override
  public void onRemove(int slot, int size) {
    setSaved(slot, size, false);
    unsaved.clear(slot);
    hit.clear(slot);
  }

  @Override
  public boolean onLeaving(int slot, boolean forRoom) {
    if (!forRoom) {
      disk.log().eraseCopy(packets.dataAt(slot));
    } else if (unsaved.get(slot) && !save(slot)) {
      counters.warn(
          Counter.DISK_UNWRITTEN,
          () ->
              "Data left memory before "
                  + disk.name()
                  + " could take it; the disk is "
                  + (disk.state() == DiskTier.State.READY ? "behind" : Words.of(disk.state())));
    }
    return disk.log().contains(packets.tree.hashOf(slot));
  }

  /** Notes that the disk has lost a packet of this name, and decides whether to write it again. */
  void onDiskLoss(Name name, boolean wasPinned) {
    for (int slot : packets.slotsOf(name)) {
      if (saved.get(slot) && !disk.log().holds(packets.dataAt(slot))) {
        setSaved(slot, packets.sizeOf(slot), false);
        unsaved.set(slot, hit.get(slot) || wasPinned);
      }
    }
  }

  /** Goes on writing, now that the disk may take more. */
  void resume() {
    saving.run();
  }

  /** Runs the task once the disk has taken all the packets that wait, or has failed. */
  void whenSaved(Runnable task) {
    disk.whenLoaded(
        () -> {
          afterSaving.add(task);
          saving.run();
        });
  }

  private boolean saveOne() {
    int slot = unsaved.nextSetBit(cursor);
    cursor = Math.max(0, slot < 0 ? unsaved.nextSetBit(0) : slot);
    if (unsaved.get(cursor) && disk.log().isTaking() && save(cursor)) {
      return true;
    }
    if (unsaved.isEmpty() || disk.state() != DiskTier.State.READY) {
      List<Runnable> due = List.copyOf(afterSaving);
      afterSaving.clear();
      due.forEach(Runnable::run);
    }
    return false;
  }

  /** Returns false if the disk cannot take the packet now. */
  private boolean save(int slot) {
    Data data = packets.dataAt(slot);
    if (memory.mayServe(slot)) {
      if (!put(slot, data)) {
        return false;
      }
      setSaved(slot, data.size(), true);
      if (packets.tree.isVariant(slot)) {
        // The last record of a name counts as its newest, so the newest packet is written after
        // this one.
        int newest = packets.slotOf(data.name());
        unsaved.set(newest, !save(newest));
      }
    }
    unsaved.clear(slot);
    hit.clear(slot);
    return true;
  }

  private boolean put(int slot, Data data) {
    return disk.log().put(data, packets.tree.staleAt(slot), memory.metadata.stamp(slot));
  }

  private void setSaved(int slot, int size, boolean isSaved) {
    if (saved.get(slot) != isSaved) {
      saved.set(slot, isSaved);
      savedCount += isSaved ? 1 : -1;
      savedBytes += isSaved ? size : -size;
    }
  }
}
