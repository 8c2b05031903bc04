package cairn.forwarder.core.table;

/**
 * NFD's exponential retransmission suppression. A retransmitted Interest is not forwarded again
 * within an interval, which starts at {@code initialNanos} and is multiplied with each one sent, up
 * to {@code maxNanos}.
 */
public record Suppression(long initialNanos, long maxNanos, double multiplier) {
  /** NFD's default. */
  public static final Suppression USUAL = new Suppression(10_000_000, 250_000_000, 2);

  /** Whether it is too soon to send to this upstream again. Each upstream has its own interval. */
  public boolean holds(OutRecord out, long now) {
    return now - out.sentAt < intervalAfter(out.resends);
  }

  /** Whether it is too soon after this out-record to send the Interest to any upstream. */
  public boolean holds(PitEntry entry, OutRecord out, long now) {
    return now - out.sentAt < intervalAfter(entry.resends);
  }

  private long intervalAfter(int resends) {
    return resends == 0
        ? initialNanos
        : (long) Math.min(initialNanos * Math.pow(multiplier, resends), (double) maxNanos);
  }
}
