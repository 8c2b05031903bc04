package cairn.tools.lab.report;

import cairn.forwarder.network.Network;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The raw counts of one run, or of one host's part of it. Parts add up. */
public final class Tally {
  /** What crossed one link, both ways together. */
  public static final class LinkCounts {
    public long interests;
    public long data;
    public long dataBytes;
    public long controlBytes;
    public long interestBytes;
    public long queueDrops;
    public long repairs;

    /** Bits a second each way; 0 if it has no limit. */
    public long bandwidth;

    /** With all headers, from the link's first router to its second, and back. */
    public long bytesForth;

    public long bytesBack;

    public void carried(boolean forth, long bytes) {
      if (forth) {
        bytesForth += bytes;
      } else {
        bytesBack += bytes;
      }
    }

    private void add(LinkCounts other) {
      interests += other.interests;
      data += other.data;
      dataBytes += other.dataBytes;
      controlBytes += other.controlBytes;
      interestBytes += other.interestBytes;
      queueDrops += other.queueDrops;
      repairs += other.repairs;
      bandwidth = Math.max(bandwidth, other.bandwidth);
      bytesForth += other.bytesForth;
      bytesBack += other.bytesBack;
    }
  }

  public long requests;
  public long satisfied;
  public long nacked;
  public long aggregated;
  public long originFetches;
  public long retransmissions;
  public long objects;
  public long objectsCompleted;

  /** Of the Data that consumers got, and of the Data that stores answered with. */
  public long satisfiedBytes;

  public long hitBytes;

  /** The pieces of slow work that strategies did off their routers' threads, in virtual time. */
  public long plannings;

  /** The links that the satisfied requests' Data would have crossed with no caches. */
  public long uncachedHops;

  public double latencyMillis;
  public double completionMillis;
  public long durationNanos;
  public long skippedNanos;
  public Map<String, Long> hitsByRouter = new LinkedHashMap<>();
  public List<LinkCounts> links = new ArrayList<>();
  public Map<String, Long> strategyCounters = new TreeMap<>();
  public Map<String, Long> drops = new TreeMap<>();
  public Timeline timeline = new Timeline();

  public Durations latencyHistogram = new Durations();
  public Durations completionHistogram = new Durations();

  public static Tally of(Network network) {
    Tally tally = new Tally();
    for (int link = 0; link < network.links().size(); link++) {
      LinkCounts counts = new LinkCounts();
      counts.bandwidth = network.options(link).bandwidth().orElse(0);
      tally.links.add(counts);
    }
    return tally;
  }

  /** Counts a request, sent this long after the first measured one. */
  public void sent(long sentNanos) {
    requests++;
    timeline.at(sentNanos).requests++;
  }

  public void answered(long sentNanos, long latencyNanos, int bytes, int hopsToOrigin) {
    Timeline.Bucket bucket = timeline.at(sentNanos);
    satisfied++;
    bucket.satisfied++;
    latencyMillis += latencyNanos / 1e6;
    bucket.latencyMillis += latencyNanos / 1e6;
    latencyHistogram.add(latencyNanos);
    satisfiedBytes += bytes;
    uncachedHops += hopsToOrigin;
  }

  /** Counts an object that has come whole. */
  public void completed(long sentNanos, long tookNanos) {
    objectsCompleted++;
    completionMillis += tookNanos / 1e6;
    completionHistogram.add(tookNanos);
    durationNanos = Math.max(durationNanos, sentNanos + tookNanos);
  }

  void add(Tally other) {
    requests += other.requests;
    satisfied += other.satisfied;
    nacked += other.nacked;
    aggregated += other.aggregated;
    originFetches += other.originFetches;
    retransmissions += other.retransmissions;
    objects += other.objects;
    objectsCompleted += other.objectsCompleted;
    satisfiedBytes += other.satisfiedBytes;
    hitBytes += other.hitBytes;
    completionMillis += other.completionMillis;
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
      links.get(i).add(other.links.get(i));
    }
    timeline.add(other.timeline);
    latencyHistogram.add(other.latencyHistogram);
    completionHistogram.add(other.completionHistogram);
  }

  private static void addAll(Map<String, Long> sums, Map<String, Long> more) {
    more.forEach((key, count) -> sums.merge(key, count, Long::sum));
  }
}
