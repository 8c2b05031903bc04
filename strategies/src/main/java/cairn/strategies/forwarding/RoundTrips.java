package cairn.strategies.forwarding;

/**
 * The smoothed round-trip time and retransmission timeout of RFC 6298, in nanoseconds, with NFD's
 * bounds.
 */
record RoundTrips(long smoothed, long variation) {
  static final RoundTrips UNKNOWN = new RoundTrips(-1, 0);

  private static final long FIRST_TIMEOUT = 1_000_000_000;
  private static final long MIN_TIMEOUT = 200_000_000;
  private static final long MAX_TIMEOUT = 60_000_000_000L;

  RoundTrips with(long sample) {
    return smoothed < 0
        ? new RoundTrips(sample, sample / 2)
        : new RoundTrips(
            (7 * smoothed + sample) / 8, (3 * variation + Math.abs(smoothed - sample)) / 4);
  }

  long timeout() {
    return smoothed < 0
        ? FIRST_TIMEOUT
        : Math.max(MIN_TIMEOUT, Math.min(smoothed + 4 * variation, MAX_TIMEOUT));
  }
}
