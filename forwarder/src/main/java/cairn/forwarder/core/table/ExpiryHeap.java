package cairn.forwarder.core.table;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * PIT entries, the one to expire next on top. An entry keeps one slot while it is here, and only
 * numbers move in the heap: under G1, each move of a reference would cost a memory fence.
 */
final class ExpiryHeap {
  // By slot.
  private @Nullable PitEntry[] entries = {};
  private int[] places = {};

  // By place. The free slots lie past the heap's end.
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
    for (int place = 0; place < size; place++) {
      all.add(requireNonNull(entries[slots[place]]));
    }
    return all;
  }

  void add(PitEntry entry) {
    if (size == slots.length) {
      grow();
    }
    entry.heapSlot = slots[size];
    entries[entry.heapSlot] = entry;
    settle(entry.heapSlot, entry.expiresAt, size++);
  }

  void remove(PitEntry entry) {
    int place = places[entry.heapSlot];
    if (place < --size) {
      settle(slots[size], times[size], place);
    }
    slots[size] = entry.heapSlot;
    entries[entry.heapSlot] = null;
  }

  /** Moves an entry whose time has changed. */
  void reorder(PitEntry entry) {
    settle(entry.heapSlot, entry.expiresAt, places[entry.heapSlot]);
  }

  private void settle(int slot, long time, int from) {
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

  private void put(int slot, long time, int place) {
    slots[place] = slot;
    times[place] = time;
    places[slot] = place;
  }

  private void grow() {
    int length = 16 + size + size / 2;
    entries = Arrays.copyOf(entries, length);
    places = Arrays.copyOf(places, length);
    slots = Arrays.copyOf(slots, length);
    times = Arrays.copyOf(times, length);
    for (int slot = size; slot < length; slot++) {
      slots[slot] = slot;
    }
  }
}
