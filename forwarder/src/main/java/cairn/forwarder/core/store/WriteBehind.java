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
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * Knows which packets in memory the disk has too, and writes there those that it should have. So
 * memory is the buffer of a disk that is behind, and what is in demand outlasts the log's turning.
 */
final class WriteBehind implements DiskTier.Listener {
  final DiskTier disk;

  private final Counters counters;
  private final MemoryTier memory;
  private final Predicate<Name> maySave;
  private final BiConsumer<Name, Boolean> onLoss;
  private final SlicedTask saving;

  /** By slot: on disk; still to be written; asked for since it was written. */
  private final BitSet saved = new BitSet();

  private final BitSet unsaved = new BitSet();
  private final BitSet hit = new BitSet();
  private final List<Runnable> afterSaving = new ArrayList<>();
  private int savedCount;
  private long savedBytes;
  private int cursor;

  /** {@code onLoss} hears what {@link DiskTier.Listener#onLoss} does. */
  WriteBehind(
      Scheduler clock,
      Counters counters,
      MemoryTier memory,
      Predicate<Name> maySave,
      BiConsumer<Name, Boolean> onLoss,
      Function<DiskTier.Listener, DiskTier> opener) {
    this.counters = counters;
    this.memory = memory;
    this.maySave = maySave;
    this.onLoss = onLoss;
    this.saving = new SlicedTask(clock, this::saveOne);
    this.disk = opener.apply(this);
    memory.slots().forEach(unsaved::set);
    memory.setCopies(this);
  }

  int packetsOnDiskAlone() {
    return Math.max(0, disk.count() - savedCount);
  }

  long bytesOnDiskAlone() {
    return Math.max(0, disk.bytes() - savedBytes);
  }

  /** The slot has been given a packet. An older packet of a name is not written over the newer. */
  void onWrite(int slot, Data data, long staleAt, boolean isOlder) {
    if (isOlder ? disk.holds(data) : disk.put(data, staleAt)) {
      setSaved(slot, data.size(), true);
    } else {
      unsaved.set(slot);
    }
  }

  void onHit(int slot) {
    hit.set(slot);
  }

  /** The slot's packet, of that size, is gone. */
  void onRemove(int slot, int size) {
    setSaved(slot, size, false);
    unsaved.clear(slot);
    hit.clear(slot);
  }

  /** The slot's packet is about to leave memory, or the store; returns whether its name stays. */
  boolean onLeaving(int slot, boolean forRoom) {
    if (!forRoom) {
      disk.eraseCopy(memory.dataAt(slot));
    } else if (unsaved.get(slot) && !save(slot)) {
      counters.warn(
          Counter.DISK_UNWRITTEN,
          () ->
              "Data left memory before "
                  + disk.name()
                  + " could take it; the disk is "
                  + (disk.state() == DiskTier.State.READY ? "behind" : Words.of(disk.state())));
    }
    return disk.contains(memory.nameHashAt(slot));
  }

  @Override
  public void onLoss(Name name, boolean wasKept) {
    if (!memory.isCopiedBy(this)) {
      return;
    }
    for (int slot : memory.slotsOf(name)) {
      if (saved.get(slot)) {
        Data data = memory.dataAt(slot);
        if (!disk.holds(data)) {
          setSaved(slot, data.size(), false);
          unsaved.set(slot, hit.get(slot) || wasKept || disk.state() == DiskTier.State.FAILING);
        }
      }
    }
    onLoss.accept(name, wasKept);
  }

  @Override
  public void onProgress() {
    saving.run();
  }

  /** Runs the task once the disk has all that it should, or has failed. */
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
    if (unsaved.get(cursor) && memory.isCopiedBy(this) && disk.isTaking() && save(cursor)) {
      return true;
    }
    if (unsaved.isEmpty() || disk.state() != DiskTier.State.READY) {
      List<Runnable> due = List.copyOf(afterSaving);
      afterSaving.clear();
      due.forEach(Runnable::run);
    }
    return false;
  }

  /** False if the disk cannot take it now. */
  private boolean save(int slot) {
    Data data = memory.dataAt(slot);
    if (maySave.test(data.name())) {
      if (!disk.put(data, memory.staleAt(slot))) {
        return false;
      }
      setSaved(slot, data.size(), true);
    }
    unsaved.clear(slot);
    hit.clear(slot);
    return true;
  }

  private void setSaved(int slot, int size, boolean isSaved) {
    if (saved.get(slot) != isSaved) {
      saved.set(slot, isSaved);
      savedCount += isSaved ? 1 : -1;
      savedBytes += isSaved ? size : -size;
    }
  }
}
