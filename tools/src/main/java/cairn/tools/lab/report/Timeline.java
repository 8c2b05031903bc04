package cairn.tools.lab.report;

import java.util.ArrayList;
import java.util.List;

/**
 * Counts over time, in at most {@link #MAX_BUCKETS} buckets that double in width as a run goes on.
 * A request's outcome counts at the time that it was sent.
 */
public final class Timeline {
  private static final int MAX_BUCKETS = 128;
  private static final int MIN_REQUESTS_A_POINT = 200;

  public long widthNanos = 15_625_000;
  public List<RequestCounts> buckets = new ArrayList<>();

  /** The bucket for a time since the first measured request. */
  public RequestCounts at(long nanos) {
    while (nanos / widthNanos >= MAX_BUCKETS) {
      coarsen();
    }
    while (buckets.size() <= nanos / widthNanos) {
      buckets.add(new RequestCounts());
    }
    return buckets.get((int) (nanos / widthNanos));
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
    List<RequestCounts> finer = buckets;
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
      RequestCounts bucket = buckets.get(i);
      if (bucket.requests > 0) {
        moments.add(
            new RunResult.Moment(
                i * widthNanos / 1e9,
                (i + 1) * widthNanos / 1e9,
                bucket.requests,
                bucket.satisfied,
                bucket.hitRatio(),
                bucket.meanLatencyMs()));
      }
    }
    return moments;
  }
}
