package cairn.tools.lab.report;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.ArrayList;
import java.util.List;

/**
 * Counts over time, in at most {@link #MAX_BUCKETS} buckets that double in width as a run goes on.
 * A request's outcome counts at the time that it was sent.
 */
public final class Timeline {
  private static final int MAX_BUCKETS = 128;
  private static final int MIN_REQUESTS_A_POINT = 200;

  /** One bucket's counts. */
  public static final class Bucket {
    public long requests;
    public long satisfied;
    public long hits;
    public double latencyMillis;

    private void add(Bucket other) {
      requests += other.requests;
      satisfied += other.satisfied;
      hits += other.hits;
      latencyMillis += other.latencyMillis;
    }
  }

  public long widthNanos = 15_625_000;
  public List<Bucket> buckets = new ArrayList<>();

  /** The bucket for a time since the first measured request. */
  @CanIgnoreReturnValue
  public Bucket at(long nanos) {
    while (nanos / widthNanos >= MAX_BUCKETS) {
      coarsen();
    }
    while (buckets.size() <= nanos / widthNanos) {
      buckets.add(new Bucket());
    }
    return buckets.get((int) (nanos / widthNanos));
  }

  /**
   * Whether the two times fall in the same bucket. It first extends the timeline to the later one.
   */
  public boolean isSameBucket(long later, long earlier) {
    at(later);
    return later / widthNanos == earlier / widthNanos;
  }

  /** The start of the last bucket. */
  public long latestNanos() {
    return Math.max(0, buckets.size() - 1) * widthNanos;
  }

  void add(Timeline other) {
    while (widthNanos < other.widthNanos) {
      coarsen();
    }
    for (int i = 0; i < other.buckets.size(); i++) {
      at(i * other.widthNanos).add(other.buckets.get(i));
    }
  }

  private void coarsen() {
    List<Bucket> finer = buckets;
    buckets = new ArrayList<>();
    widthNanos *= 2;
    for (int i = 0; i < finer.size(); i++) {
      at(i / 2 * widthNanos).add(finer.get(i));
    }
  }

  /**
   * Returns the buckets that had requests, after widening them until each has enough for a steady
   * figure.
   */
  List<RunResult.Moment> moments() {
    long requests = buckets.stream().mapToLong(bucket -> bucket.requests).sum();
    while (buckets.size() > 16 && requests / buckets.size() < MIN_REQUESTS_A_POINT) {
      coarsen();
    }
    List<RunResult.Moment> moments = new ArrayList<>();
    for (int i = 0; i < buckets.size(); i++) {
      Bucket bucket = buckets.get(i);
      if (bucket.requests > 0) {
        // Hits are read from the routers, so one in flight may fall in the next bucket.
        moments.add(
            new RunResult.Moment(
                i * widthNanos / 1e9,
                (i + 1) * widthNanos / 1e9,
                bucket.requests,
                bucket.satisfied,
                Math.min(1, bucket.hits / (double) bucket.requests),
                bucket.satisfied == 0 ? null : bucket.latencyMillis / bucket.satisfied));
      }
    }
    return moments;
  }
}
