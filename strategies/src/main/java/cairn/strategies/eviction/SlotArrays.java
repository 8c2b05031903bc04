package cairn.strategies.eviction;

import java.util.Arrays;

/** Grows the arrays that policies index by slot. */
final class SlotArrays {
  /** Stands for no slot. */
  static final int NONE = -1;

  private SlotArrays() {}

  /** Returns the array, or a longer copy if it has no element for the slot. */
  static int[] fit(int[] array, int slot, int capacity) {
    return slot < array.length ? array : Arrays.copyOf(array, lengthFor(slot, capacity));
  }

  static long[] fit(long[] array, int slot, int capacity) {
    return slot < array.length ? array : Arrays.copyOf(array, lengthFor(slot, capacity));
  }

  static byte[] fit(byte[] array, int slot, int capacity) {
    return slot < array.length ? array : Arrays.copyOf(array, lengthFor(slot, capacity));
  }

  /** Growth stops at the capacity, so that a full store has no spare elements. */
  private static int lengthFor(int slot, int capacity) {
    long roomy = slot + slot / 2L + 16;
    return (int) Math.min(roomy, slot <= capacity ? capacity + 1L : Integer.MAX_VALUE - 8);
  }
}
