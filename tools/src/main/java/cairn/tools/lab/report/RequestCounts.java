package cairn.tools.lab.report;

import org.jspecify.annotations.Nullable;

/** The counts of a group of requests: those of one router, one prefix or one stretch of time. */
public final class RequestCounts {
  public long requests;
  public long satisfied;
  public long hits;

  /** The latencies of the satisfied requests, added up. */
  public double latencyMillis;

  /** Counts a satisfied request. */
  public void answered(long latencyNanos, boolean isHit) {
    satisfied++;
    hits += isHit ? 1 : 0;
    latencyMillis += latencyNanos / 1e6;
  }

  void add(RequestCounts other) {
    requests += other.requests;
    satisfied += other.satisfied;
    hits += other.hits;
    latencyMillis += other.latencyMillis;
  }

  double hitRatio() {
    return requests == 0 ? 0 : Math.min(1, hits / (double) requests);
  }

  @Nullable Double meanLatencyMs() {
    return satisfied == 0 ? null : latencyMillis / satisfied;
  }
}
