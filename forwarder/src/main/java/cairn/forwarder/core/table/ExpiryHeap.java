package cairn.forwarder.core.table;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A binary heap of PIT entries, ordered by when they expire.
 *
 * <p>An entry stays in one <em>slot</em> of an array, and only slot numbers move between the heap's
 * <em>positions</em>. Under the G1 collector, moving references would cost a memory fence each.
 */
final class ExpiryHeap {
  // These are indexed by slot.
  private @Nullable PitEntry[] entries = {};
  private int[] positions = {};

  // These are indexed by position. The free slots are listed past the heap's end.
  private int[] slots = {};
  private long[] times = {};

  private int size;

  int size() {
    return size;
  }

  @Nullable PitEntry first() {
    return size == 0 ? null : entries[slots[0]];
  }

  List<PitEntry> copy() {
    List<PitEntry> all = new ArrayList<>(size);
    for (int position = 0; position < size; position++) {
      all.add(requireNonNull(entries[slots[position]]));
    }
    return all;
  }

  void add(PitEntry entry) {
    if (size == slots.length) {
      grow();
    }
    entry.heapSlot = slots[size];
    entries[entry.heapSlot] = entry;
    sift(entry.heapSlot, entry.expiresAt, size++);
  }

  void remove(PitEntry entry) {
    int position = positions[entry.heapSlot];
    if (position < --size) {
      sift(slots[size], times[size], position);
    }
    slots[size] = entry.heapSlot;
    entries[entry.heapSlot] = null;
  }

  /** Restores the order after the expiry time of an entry has changed. */
  void reorder(PitEntry entry) {
    sift(entry.heapSlot, entry.expiresAt, positions[entry.heapSlot]);
  }

  private void sift(int slot, long time, int from) {
    int at = from;
    while (at > 0 && times[(at - 1) / 2] > time) {
      put(slots[(at - 1) / 2], times[(at - 1) / 2], at);
      at = (at - 1) / 2;
    }
    for (int child = 2 * at + 1; child < size; child = 2 * at + 1) {
      if (child + 1 < size && times[child + 1] < times[child]) {
        child++;
      }
      if (times[child] >= time) {
        break;
      }
      put(slots[child], times[child], at);
      at = child;
    }
    put(slot, time, at);
  }

  private void put(int slot, long time, int position) {
    slots[position] = slot;
    times[position] = time;
    positions[slot] = position;
  }

  private void grow() {
    int length = 16 + size + size / 2;
    entries = Arrays.copyOf(entries, length);
    positions = Arrays.copyOf(positions, length);
    slots = Arrays.copyOf(slots, length);
    times = Arrays.copyOf(times, length);
    for (int slot = size; slot < length; slot++) {
      slots[slot] = slot;
    }
  }
}
