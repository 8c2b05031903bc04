package cairn.tools.lab.report;

import cairn.forwarder.network.Network;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.input.Words;
import com.google.common.primitives.Longs;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.ToLongFunction;

/**
 * The raw counts of one run, or of one host's part of a run. Parts add up, and are stored as JSON.
 *
 * <p>Each satisfied request has one outcome: it is one of {@link #hitsByRouter}, {@link
 * #aggregated} and {@link #originFetches}. Daemons cannot tell a consumer which, so their tallies
 * hold the routers' and producers' own counters there until {@link #reconcile} is called.
 */
public final class Tally {
  /** What crossed one link, in both directions together. */
  public static final class LinkCounts {
    public long interests;
    public long data;
    public long dataBytes;
    public long controlBytes;
    public long interestBytes;
    public long queueDrops;
    public long repairs;

    /** In bits a second each way, or 0 if it has no limit. */
    public long bandwidth;

    /** The bytes with all their headers, from the link's first router to its second. */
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

  /** The completed downloads for which no segment reached a producer. */
  public long objectHits;

  /** The satisfied requests that a producer saw, each once, and the prefetches that it saw. */
  public long originLoad;

  /** The prefetches that reached a producer. */
  public long originPrefetches;

  /** On daemons, the answers that a producer is known to have made for that very request. */
  public long knownOriginFetches;

  /** The answers whose content had been replaced before it was requested. */
  public long outdated;

  /** The greatest age of an answer, or -1 if none told its age. */
  public long maxAgeNanos = -1;

  /** The bytes of the Data that consumers received. */
  public long satisfiedBytes;

  /** The bytes of the Data of the hits. */
  public long hitBytes;

  /** The pieces of slow work, such as plans, that strategies did off their routers' threads. */
  public long plannings;

  /** The links that the satisfied requests' Data would have crossed with no caches. */
  public long uncachedHops;

  public double latencyMillis;
  public double completionMillis;
  public long durationNanos;
  public long skippedNanos;
  public Map<String, Long> hitsByRouter = new LinkedHashMap<>();
  public Map<String, RequestCounts> byRouter = new LinkedHashMap<>();
  public Map<String, RequestCounts> byPrefix = new LinkedHashMap<>();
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

  /** Counts a satisfied request. */
  public void answered(long sentNanos, long latencyNanos, int bytes, boolean isHit) {
    satisfied++;
    timeline.at(sentNanos).answered(latencyNanos, isHit);
    latencyMillis += latencyNanos / 1e6;
    latencyHistogram.add(latencyNanos);
    satisfiedBytes += bytes;
  }

  /** Counts an object that has come whole. */
  public void completed(long sentNanos, long tookNanos) {
    objectsCompleted++;
    completionMillis += tookNanos / 1e6;
    completionHistogram.add(tookNanos);
    durationNanos = Math.max(durationNanos, sentNanos + tookNanos);
  }

  long hits() {
    return hitsByRouter.values().stream().mapToLong(Long::longValue).sum();
  }

  /**
   * Turns the counters of daemons into one outcome for each satisfied request. Counters count
   * Interests, so they see a request twice if it is multicast or sent again. They are cut down to
   * the requests that no producer is known to have answered. Until now each group has counted all
   * of those as hits, so the groups are scaled down to the total too.
   */
  public void reconcile() {
    long others = satisfied - knownOriginFetches;
    aggregated = Math.min(aggregated, others);
    long answers = hits();
    long hits = Math.min(answers, others - aggregated);
    if (hits < answers) {
      hitBytes = Math.round(hitBytes * (double) hits / answers);
      scaleTo(hits, hitsByRouter.entrySet(), Map.Entry::getValue, Map.Entry::setValue);
    }
    for (Collection<RequestCounts> groups :
        List.of(timeline.buckets, byRouter.values(), byPrefix.values())) {
      scaleTo(hits, groups, group -> group.hits, (group, share) -> group.hits = share);
    }
    long served = originFetches;
    originFetches = satisfied - hits - aggregated;
    long prefetches = strategyCounters.getOrDefault(Words.of(Counter.PREFETCHES), 0L);
    originPrefetches = Longs.constrainToRange(served - originFetches, 0, prefetches);
    originLoad = originFetches + originPrefetches;
  }

  /** Scales counts in proportion, and rounds them so that they add up to exactly the total. */
  private static <T> void scaleTo(
      long total, Collection<T> all, ToLongFunction<T> get, BiConsumer<T, Long> set) {
    double factor = total / (double) Math.max(1, all.stream().mapToLong(get).sum());
    long before = 0;
    for (T each : all) {
      long after = before + get.applyAsLong(each);
      set.accept(each, Math.round(after * factor) - Math.round(before * factor));
      before = after;
    }
  }

  void add(Tally other) {
    objectHits += other.objectHits;
    knownOriginFetches += other.knownOriginFetches;
    outdated += other.outdated;
    maxAgeNanos = Math.max(maxAgeNanos, other.maxAgeNanos);
    addGroups(byRouter, other.byRouter);
    addGroups(byPrefix, other.byPrefix);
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

  private static void addGroups(Map<String, RequestCounts> sums, Map<String, RequestCounts> more) {
    more.forEach((key, counts) -> sums.computeIfAbsent(key, k -> new RequestCounts()).add(counts));
  }

  private static void addAll(Map<String, Long> sums, Map<String, Long> more) {
    more.forEach((key, count) -> sums.merge(key, count, Long::sum));
  }
}
