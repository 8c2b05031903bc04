package cairn.forwarder.core.table;

/** How long retransmissions are held back: at first, at most, and the growth with each one sent. */
public record Suppression(long initialNanos, long maxNanos, double multiplier) {
  /** NFD's. */
  public static final Suppression USUAL = new Suppression(10_000_000, 250_000_000, 2);

  /** Whether it is too soon to send to this upstream again, each having an interval of its own. */
  public boolean holds(OutRecord out, long now) {
    return now - out.sentAt < intervalAfter(out.resends);
  }

  /** Whether it is too soon after this record to send again, to any upstream. */
  public boolean holds(PitEntry entry, OutRecord out, long now) {
    return now - out.sentAt < intervalAfter(entry.resends);
  }

  private long intervalAfter(int resends) {
    return resends == 0
        ? initialNanos
        : (long) Math.min(initialNanos * Math.pow(multiplier, resends), (double) maxNanos);
  }
}
