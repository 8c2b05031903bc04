package cairn.forwarder.util.accounting;

import java.util.Map;

/**
 * The current values of one router's {@link Limit}s, which a reload may change. Lowering a limit
 * does not take away what is already held.
 */
@SuppressWarnings("EnumOrdinal") // Read for every packet.
public final class Limits {
  private final long[] values = new long[Limit.values().length];

  public Limits() {
    set(Map.of());
  }

  public long get(Limit limit) {
    return values[limit.ordinal()];
  }

  /** Sets all limits. Those that are not in the map go back to their defaults. */
  public void set(Map<Limit, Long> configured) {
    set(configured, Long.MAX_VALUE);
  }

  /** Sets all limits. Those that are not in the map get their defaults for this size of heap. */
  public void set(Map<Limit, Long> configured, long heapBytes) {
    for (Limit limit : Limit.values()) {
      values[limit.ordinal()] = configured.getOrDefault(limit, limit.byDefault(heapBytes));
    }
  }

  /**
   * Whether one user of a shared limit, such as a face, may take more. A user may hold at most half
   * of the space that the others leave, so a single busy one cannot lock them out.
   */
  public boolean admits(Limit limit, long heldByAll, long heldByUser, long more) {
    return heldByUser + more <= get(limit) - heldByAll;
  }
}
