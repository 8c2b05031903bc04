package cairn.tools.report;

import cairn.forwarder.network.Network;
import com.fasterxml.jackson.annotation.JsonProperty;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.DataFormatException;
import org.HdrHistogram.Histogram;

/** The raw counts of one run, or of one host's part of it. Parts add up. */
public final class Tally {
  /** What crossed one link, both ways together. */
  public static final class LinkCounts {
    public long interests;
    public long data;
    public long dataBytes;
    public long controlBytes;
  }

  public long requests;
  public long satisfied;
  public long nacked;
  public long aggregated;
  public long originFetches;

  /** The links that the satisfied requests' Data would have crossed with no caches. */
  public long uncachedHops;

  public double latencyMillis;
  public long durationNanos;
  public Map<String, Long> hitsByRouter = new LinkedHashMap<>();
  public List<LinkCounts> links = new ArrayList<>();
  public Map<String, Long> strategyCounters = new TreeMap<>();
  public Map<String, Long> drops = new TreeMap<>();
  public Timeline timeline = new Timeline();

  private final Histogram latencyMicros = new Histogram(4);

  public static Tally of(Network network) {
    Tally tally = new Tally();
    network.links().forEach(link -> tally.links.add(new LinkCounts()));
    return tally;
  }

  /** Counts a request, sent this long after the first measured one. */
  public void sent(long sentNanos) {
    requests++;
    timeline.at(sentNanos).requests++;
  }

  public void answered(long sentNanos, long latencyNanos, int hopsToOrigin) {
    Timeline.Bucket bucket = timeline.at(sentNanos);
    satisfied++;
    bucket.satisfied++;
    latencyMillis += latencyNanos / 1e6;
    bucket.latencyMillis += latencyNanos / 1e6;
    latencyMicros.recordValue(latencyNanos / 1000);
    uncachedHops += hopsToOrigin;
  }

  /** To four significant digits. */
  public double percentileMillis(double percentile) {
    long micros =
        latencyMicros.medianEquivalentValue(latencyMicros.getValueAtPercentile(percentile));
    return BigDecimal.valueOf(micros, 3).round(new MathContext(4)).doubleValue();
  }

  void add(Tally other) {
    requests += other.requests;
    satisfied += other.satisfied;
    nacked += other.nacked;
    aggregated += other.aggregated;
    originFetches += other.originFetches;
    uncachedHops += other.uncachedHops;
    latencyMillis += other.latencyMillis;
    durationNanos = Math.max(durationNanos, other.durationNanos);
    addAll(hitsByRouter, other.hitsByRouter);
    addAll(strategyCounters, other.strategyCounters);
    addAll(drops, other.drops);
    for (int i = 0; i < other.links.size(); i++) {
      if (i == links.size()) {
        links.add(new LinkCounts());
      }
      links.get(i).interests += other.links.get(i).interests;
      links.get(i).data += other.links.get(i).data;
      links.get(i).dataBytes += other.links.get(i).dataBytes;
      links.get(i).controlBytes += other.links.get(i).controlBytes;
    }
    timeline.add(other.timeline);
    latencyMicros.add(other.latencyMicros);
  }

  private static void addAll(Map<String, Long> sums, Map<String, Long> more) {
    more.forEach((key, count) -> sums.merge(key, count, Long::sum));
  }

  @JsonProperty("latency_histogram")
  byte[] encodedLatencies() {
    ByteBuffer buffer = ByteBuffer.allocate(latencyMicros.getNeededByteBufferCapacity());
    return Arrays.copyOf(buffer.array(), latencyMicros.encodeIntoCompressedByteBuffer(buffer));
  }

  @JsonProperty("latency_histogram")
  void decodeLatencies(byte[] encoded) throws DataFormatException {
    latencyMicros.add(Histogram.decodeFromCompressedByteBuffer(ByteBuffer.wrap(encoded), 0));
  }
}
