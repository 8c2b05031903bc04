package cairn.forwarder.core.link;

import java.util.concurrent.TimeUnit;

/** Estimates a link's round-trip time as RFC 6298 does, and derives the retransmission timeouts. */
final class RoundTrip {
  static final long FIRST_TIMEOUT_NANOS = TimeUnit.MILLISECONDS.toNanos(200);

  /** This is added to the timeout, because NFD delays an Ack by 5 ms and either end may be busy. */
  static final long SLACK_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

  static final long REORDERING_NANOS = TimeUnit.MILLISECONDS.toNanos(1);

  private long smoothed = -1;
  private long variation;
  private long latest;
  private long reordering;

  void add(long sample) {
    latest = sample;
    reordering -= reordering / 1024;
    if (smoothed < 0) {
      smoothed = sample;
      variation = sample / 2;
    } else {
      variation += (Math.abs(smoothed - sample) - variation) / 4;
      smoothed += (sample - smoothed) / 8;
    }
  }

  /**
   * An Ack came for a frame that was taken for lost, so the link reorders more than was thought.
   */
  void onLateAck() {
    reordering = Math.min(smoothed, reordering + smoothed / 8);
  }

  /** How long to wait when no Acks come at all. */
  long timeout() {
    return smoothed < 0 ? FIRST_TIMEOUT_NANOS : smoothed + 4 * variation + SLACK_NANOS;
  }

  /** How long a frame may go without its Ack once a later frame has had one. */
  long lossDelay() {
    return Math.max(smoothed, latest)
        + Math.max(Math.max(2 * variation, reordering), REORDERING_NANOS);
  }
}
