package cairn.forwarder.util.accounting;

import java.util.Map;

/** One router's limits, which a reload may change. A lowered limit holds for what comes after. */
@SuppressWarnings("EnumOrdinal") // Read for every packet.
public final class Limits {
  private final long[] values = new long[Limit.values().length];

  public Limits() {
    set(Map.of());
  }

  public long get(Limit limit) {
    return values[limit.ordinal()];
  }

  /** Limits left out go back to their defaults. */
  public void set(Map<Limit, Long> configured) {
    for (Limit limit : Limit.values()) {
      values[limit.ordinal()] = configured.getOrDefault(limit, limit.byDefault());
    }
  }

  /**
   * Whether one user of a shared limit may take more. Each may hold as much as is left free, so one
   * alone gets half, and room always remains for a newcomer.
   */
  public boolean admits(Limit limit, long heldByAll, long heldByUser, long more) {
    return heldByUser + more <= get(limit) - heldByAll;
  }
}
