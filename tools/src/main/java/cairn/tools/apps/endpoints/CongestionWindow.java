package cairn.tools.apps.endpoints;

/**
 * Decides how many Interests may be in flight, and when one counts as lost. It follows TCP: slow
 * start, then additive increase and multiplicative decrease, with the retransmission timer of RFC
 * 6298. Times are in nanoseconds.
 */
final class CongestionWindow {
  private static final double MIN_TIMEOUT = 200e6;
  private static final double MAX_TIMEOUT = 4e9;
  private static final double MIN_SIZE = 2;

  private final int maxSize;
  private double size = MIN_SIZE;
  private double slowStartThreshold = Double.MAX_VALUE;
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
    size = Math.min(maxSize, size + (size < slowStartThreshold ? 1 : 1 / size));
  }

  /**
   * Adds a round-trip time. It must be that of an Interest that was sent only once (Karn's rule).
   */
  void measure(long rttNanos) {
    if (smoothedRtt < 0) {
      smoothedRtt = (double) rttNanos;
      rttVariation = smoothedRtt / 2;
    }
    rttVariation += (Math.abs(smoothedRtt - (double) rttNanos) - rttVariation) / 4;
    smoothedRtt += ((double) rttNanos - smoothedRtt) / 8;
    timeout = Math.min(MAX_TIMEOUT, smoothedRtt + Math.max(MIN_TIMEOUT, 4 * rttVariation));
  }

  /**
   * Halves the window after a loss, unless it has already been halved since that Interest was sent.
   */
  void shrink(long sentAt, long now, boolean timedOut) {
    if (sentAt >= lastDecrease) {
      lastDecrease = now;
      size = Math.max(MIN_SIZE, size / 2);
      slowStartThreshold = size;
      timeout = Math.min(MAX_TIMEOUT, timedOut ? 2 * timeout : timeout);
    }
  }
}
