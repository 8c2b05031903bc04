package cairn.forwarder.domain.hello;

import cairn.forwarder.network.NetworkBuilder;
import java.time.Duration;
import java.util.Arrays;

/**
 * A one-way delay, estimated from batches of seven round trips. Each change is flooded through the
 * domain, so the estimate moves only when a batch differs from it clearly.
 */
public final class DelayEstimate {
  private static final int SAMPLES = 7;
  private static final double LEAST_CHANGE = 0.25;
  private static final long LEAST_CHANGE_NANOS = 250_000;

  private final long[] samples = new long[SAMPLES];

  /** Which sample of a sorted batch is taken. */
  private final int rank;

  private long taken;
  private long nanos;

  private DelayEstimate(int rank, Duration earlier) {
    this.rank = rank;
    this.nanos = earlier.toNanos();
  }

  /** Uses the shortest round trip of a batch, because anything above that is time in queues. */
  static DelayEstimate ofLink(Duration earlier) {
    return new DelayEstimate(0, earlier);
  }

  /** Uses the median of a batch, because a producer may hold some Interests back on purpose. */
  public static DelayEstimate ofOrigin(Duration earlier) {
    return new DelayEstimate(SAMPLES / 2, earlier);
  }

  /** The estimate, which is zero until the first round trip. */
  public Duration delay() {
    return Duration.ofNanos(nanos);
  }

  /** Whether a whole batch has been measured, after which occasional samples are enough. */
  public boolean isSettled() {
    return taken >= SAMPLES;
  }

  /** Adds a sample, and returns whether the estimate has changed. */
  public boolean add(long roundTripNanos) {
    long oneWay = Math.min(roundTripNanos / 2, NetworkBuilder.MAX_DELAY.toNanos());
    samples[(int) (taken++ % SAMPLES)] = oneWay;
    long before = nanos;
    if (taken % SAMPLES == 0) {
      Arrays.sort(samples);
      if (Math.abs(samples[rank] - nanos) > Math.max(LEAST_CHANGE_NANOS, LEAST_CHANGE * nanos)) {
        nanos = samples[rank];
      }
    } else if (nanos == 0) {
      nanos = oneWay;
    }
    return nanos != before;
  }
}
