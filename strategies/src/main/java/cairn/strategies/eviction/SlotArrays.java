package cairn.strategies.eviction;

import java.util.Arrays;

/** How arrays indexed by slot grow. */
final class SlotArrays {
  /** Stands for no slot. */
  static final int NONE = -1;

  private SlotArrays() {}

  /** The array, or a longer copy if it has no place for the slot. */
  static int[] fit(int[] array, int slot, int capacity) {
    return slot < array.length ? array : Arrays.copyOf(array, lengthFor(slot, capacity));
  }

  static long[] fit(long[] array, int slot, int capacity) {
    return slot < array.length ? array : Arrays.copyOf(array, lengthFor(slot, capacity));
  }

  static byte[] fit(byte[] array, int slot, int capacity) {
    return slot < array.length ? array : Arrays.copyOf(array, lengthFor(slot, capacity));
  }

  /** Stops at the capacity, so that a full store pays for no spare places. */
  private static int lengthFor(int slot, int capacity) {
    long roomy = slot + slot / 2L + 16;
    return (int) Math.min(roomy, slot <= capacity ? capacity + 1L : Integer.MAX_VALUE - 8);
  }
}
