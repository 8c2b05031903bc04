package cairn.tools.lab.report;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.google.common.collect.Maps;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The results of one run, as they are stored and printed; the manual defines each field. A field is
 * null if the run has nothing to compute it from, or if the release that stored it did not count
 * it.
 *
 * @param current whether the run has the strategy and sizes that the routers of a replayed log had
 * @param completionPercentilesMs the percentiles from the 0th to the 100th
 * @param layout present only if the seed or the sweep makes it differ from the scenario's
 */
public record RunResult(
    String label,
    int index,
    String strategy,
    String eviction,
    long seed,
    Map<String, Object> sweep,
    @JsonInclude(JsonInclude.Include.NON_NULL) @JsonSetter(nulls = Nulls.SET)
        @Nullable Boolean current,
    long requests,
    long satisfied,
    long nacked,
    long hits,
    double hitRatio,
    long aggregated,
    long originFetches,
    @JsonSetter(nulls = Nulls.SET) @Nullable Double meanLatencyMs,
    @JsonSetter(nulls = Nulls.SET) @Nullable Double p50LatencyMs,
    @JsonSetter(nulls = Nulls.SET) @Nullable Double p99LatencyMs,
    long interestHops,
    long dataHops,
    long dataBytes,
    long controlBytes,
    double savedInterDomainTraffic,
    double savedHops,
    double durationSeconds,
    @JsonSetter(nulls = Nulls.SET) @Nullable Double skippedSeconds,
    @JsonSetter(nulls = Nulls.SET) @Nullable Long plannings,
    @JsonSetter(nulls = Nulls.SET) @Nullable Double byteHitRatio,
    @JsonSetter(nulls = Nulls.SET) @Nullable Long interestBytes,
    @JsonSetter(nulls = Nulls.SET) @Nullable Long queueDrops,
    @JsonSetter(nulls = Nulls.SET) @Nullable Long retransmissions,
    @JsonSetter(nulls = Nulls.SET) @Nullable Long objects,
    @JsonSetter(nulls = Nulls.SET) @Nullable Long objectsCompleted,
    @JsonSetter(nulls = Nulls.SET) @Nullable Double meanCompletionMs,
    @JsonSetter(nulls = Nulls.SET) @Nullable Double p50CompletionMs,
    @JsonSetter(nulls = Nulls.SET) @Nullable Double p99CompletionMs,
    @JsonSetter(nulls = Nulls.SET) @Nullable Double objectHitRatio,
    @JsonSetter(nulls = Nulls.SET) @Nullable Long originPrefetches,
    @JsonSetter(nulls = Nulls.SET) @Nullable Long outdated,
    @JsonSetter(nulls = Nulls.SET) @Nullable Double maxAgeMs,
    @JsonInclude(JsonInclude.Include.NON_NULL) @JsonSetter(nulls = Nulls.SET)
        @Nullable List<Double> completionPercentilesMs,
    Map<String, Long> hitsByRouter,
    @JsonInclude(JsonInclude.Include.NON_NULL) @JsonSetter(nulls = Nulls.SET)
        @Nullable Map<String, Group> byRouter,
    @JsonInclude(JsonInclude.Include.NON_NULL) @JsonSetter(nulls = Nulls.SET)
        @Nullable Map<String, Group> byPrefix,
    Map<String, Long> strategyCounters,
    Map<String, Long> drops,
    List<LinkLoad> linkLoad,
    List<Moment> timeline,
    @JsonInclude(JsonInclude.Include.NON_NULL) @JsonSetter(nulls = Nulls.SET)
        @Nullable Layout layout) {

  /**
   * What crossed one link, both ways together.
   *
   * @param utilisation the share of the time that its busier direction was sending; null if it has
   *     no bandwidth
   */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record LinkLoad(
      List<String> between,
      long interests,
      long data,
      long dataBytes,
      long controlBytes,
      @JsonSetter(nulls = Nulls.SET) @Nullable Long interestBytes,
      @JsonSetter(nulls = Nulls.SET) @Nullable Long queueDrops,
      @JsonSetter(nulls = Nulls.SET) @Nullable Long repairs,
      @JsonSetter(nulls = Nulls.SET) @Nullable Double utilisation) {
    private static LinkLoad of(List<String> between, Tally.LinkCounts link, double seconds) {
      double bits = (double) Byte.SIZE * Math.max(link.bytesForth, link.bytesBack);
      return new LinkLoad(
          between,
          link.interests,
          link.data,
          link.dataBytes,
          link.controlBytes,
          link.interestBytes,
          link.queueDrops,
          link.repairs,
          link.bandwidth == 0 ? null : share(bits / link.bandwidth, seconds));
    }
  }

  /** The requests that arose at one router, or that were for one origin's prefix. */
  public record Group(
      long requests,
      long satisfied,
      long hits,
      double hitRatio,
      @JsonSetter(nulls = Nulls.SET) @Nullable Double meanLatencyMs) {
    private static @Nullable Map<String, Group> of(Map<String, RequestCounts> groups) {
      return groups.isEmpty()
          ? null
          : new TreeMap<>(
              Maps.transformValues(
                  groups,
                  counts ->
                      new Group(
                          counts.requests,
                          counts.satisfied,
                          counts.hits,
                          counts.hitRatio(),
                          counts.meanLatencyMs())));
    }
  }

  /** The requests sent between two times after the first measured one. */
  public record Moment(
      double fromSeconds,
      double toSeconds,
      long requests,
      long satisfied,
      double hitRatio,
      @JsonSetter(nulls = Nulls.SET) @Nullable Double meanLatencyMs) {}

  public static RunResult of(RunKey key, Tally tally, ScenarioSummary scenario, Layout layout) {
    return of(key, tally, scenario, layout, false);
  }

  public static RunResult of(
      RunKey key, Tally tally, ScenarioSummary scenario, Layout layout, boolean isCurrent) {
    List<LinkLoad> links = new ArrayList<>();
    for (Tally.LinkCounts link : tally.links) {
      links.add(LinkLoad.of(layout.links().get(links.size()), link, tally.durationNanos / 1e9));
    }
    long hits = tally.hits();
    // A stored host's part may lack the counts of single outcomes.
    boolean hasOutcomes = !tally.byRouter.isEmpty();
    long dataHops = links.stream().mapToLong(LinkLoad::data).sum();
    boolean answered = tally.satisfied > 0;
    boolean hasObjects = tally.objects > 0;
    boolean completed = tally.objectsCompleted > 0;
    Durations completions = tally.completionHistogram;
    return new RunResult(
        key.label(),
        key.index(),
        key.strategy(),
        key.eviction(),
        key.seed(),
        key.sweep(),
        isCurrent ? Boolean.TRUE : null,
        tally.requests,
        tally.satisfied,
        tally.nacked,
        hits,
        hits / (double) Math.max(1, tally.requests),
        tally.aggregated,
        tally.originFetches + tally.originPrefetches,
        answered ? tally.latencyMillis / tally.satisfied : null,
        answered ? tally.latencyHistogram.percentileMillis(50) : null,
        answered ? tally.latencyHistogram.percentileMillis(99) : null,
        links.stream().mapToLong(LinkLoad::interests).sum(),
        dataHops,
        links.stream().mapToLong(LinkLoad::dataBytes).sum(),
        links.stream().mapToLong(LinkLoad::controlBytes).sum(),
        saved(tally.originLoad, tally.satisfied),
        saved(dataHops, tally.uncachedHops),
        tally.durationNanos / 1e9,
        tally.skippedNanos / 1e9,
        tally.plannings,
        tally.satisfiedBytes > 0
            ? share((double) tally.hitBytes, (double) tally.satisfiedBytes)
            : null,
        tally.links.stream().mapToLong(link -> link.interestBytes).sum(),
        tally.links.stream().mapToLong(link -> link.queueDrops).sum(),
        hasObjects ? tally.retransmissions : null,
        hasObjects ? tally.objects : null,
        hasObjects ? tally.objectsCompleted : null,
        completed ? tally.completionMillis / tally.objectsCompleted : null,
        completed ? completions.percentileMillis(50) : null,
        completed ? completions.percentileMillis(99) : null,
        hasObjects && hasOutcomes ? tally.objectHits / (double) tally.objects : null,
        tally.originPrefetches,
        hasOutcomes ? tally.outdated : null,
        tally.maxAgeNanos < 0 ? null : tally.maxAgeNanos / 1e6,
        completed
            ? IntStream.rangeClosed(0, 100).mapToObj(completions::percentileMillis).toList()
            : null,
        new TreeMap<>(tally.hitsByRouter),
        Group.of(tally.byRouter),
        Group.of(tally.byPrefix),
        tally.strategyCounters,
        tally.drops,
        links,
        tally.timeline.moments(),
        layout.looksLike(scenario.layout()) ? null : layout);
  }

  private static double share(double part, double whole) {
    return whole == 0 ? 0 : Math.min(1, part / whole);
  }

  private static double saved(long used, long withoutCaches) {
    return withoutCaches == 0 ? 0 : (withoutCaches - used) / (double) withoutCaches;
  }
}
