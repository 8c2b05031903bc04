package cairn.tools.apps.endpoints;

/** How many Interests may wait, and for how long: TCP's AIMD and its timer (RFC 6298). */
final class CongestionWindow {
  private static final double MIN_TIMEOUT = 200e6;
  private static final double MAX_TIMEOUT = 4e9;
  private static final double MIN_SIZE = 2;

  private final int maxSize;
  private double size = MIN_SIZE;
  private double slowStartUntil = Double.MAX_VALUE;
  private double smoothedRtt = -1;
  private double rttVariation;
  private double timeout = 1e9;
  private long lastDecrease = -1;

  CongestionWindow(int maxSize) {
    this.maxSize = maxSize;
  }

  int size() {
    return Math.min(maxSize, (int) size);
  }

  long timeoutNanos() {
    return (long) timeout;
  }

  void grow() {
    size = Math.min(maxSize, size + (size < slowStartUntil ? 1 : 1 / size));
  }

  /** Only for Interests that were sent once, as the answer to a repeat may be to either. */
  void measure(long rttNanos) {
    if (smoothedRtt < 0) {
      smoothedRtt = (double) rttNanos;
      rttVariation = smoothedRtt / 2;
    }
    rttVariation += (Math.abs(smoothedRtt - (double) rttNanos) - rttVariation) / 4;
    smoothedRtt += ((double) rttNanos - smoothedRtt) / 8;
    timeout = Math.min(MAX_TIMEOUT, smoothedRtt + Math.max(MIN_TIMEOUT, 4 * rttVariation));
  }

  /** Halves the window, once for all the Interests that were on their way together. */
  void shrink(long sentAt, long now, boolean timedOut) {
    if (sentAt >= lastDecrease) {
      lastDecrease = now;
      size = Math.max(MIN_SIZE, size / 2);
      slowStartUntil = size;
      timeout = Math.min(MAX_TIMEOUT, timedOut ? 2 * timeout : timeout);
    }
  }
}
