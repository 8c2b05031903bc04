package cairn.strategies.eviction;

import java.util.Arrays;

/** Grows tables whose length is a power of two and whose index is the low bits of a hash. */
final class HashTables {
  private static final int MAX_LENGTH = 1 << 27;

  private HashTables() {}

  /** Doubles the table by repeating it, so that every hash still finds what it found before. */
  static long[] grown(long[] table, long wantedLength) {
    long[] grown = table;
    while (grown.length < Math.min(wantedLength, MAX_LENGTH)) {
      int half = grown.length;
      grown = Arrays.copyOf(grown, 2 * half);
      System.arraycopy(grown, 0, grown, half, half);
    }
    return grown;
  }
}
