package cairn.tools.report;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One run as it is stored and printed. Latencies are null if nothing was answered. */
public record RunResult(
    String label,
    int index,
    String strategy,
    String eviction,
    long seed,
    Map<String, Double> sweep,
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
    Map<String, Long> hitsByRouter,
    Map<String, Long> strategyCounters,
    Map<String, Long> drops,
    List<LinkLoad> linkLoad,
    List<Moment> timeline) {

  /** What crossed one link, both ways together. */
  public record LinkLoad(
      List<String> between, long interests, long data, long dataBytes, long controlBytes) {}

  /** The requests sent between two times after the first measured one. */
  public record Moment(
      double fromSeconds,
      double toSeconds,
      long requests,
      long satisfied,
      double hitRatio,
      @JsonSetter(nulls = Nulls.SET) @Nullable Double meanLatencyMs) {}

  public static RunResult of(RunKey key, Tally tally, Setting setting) {
    List<LinkLoad> links = new ArrayList<>();
    for (Tally.LinkCounts link : tally.links) {
      links.add(
          new LinkLoad(
              setting.links().get(links.size()),
              link.interests,
              link.data,
              link.dataBytes,
              link.controlBytes));
    }
    long hits = tally.hitsByRouter.values().stream().mapToLong(Long::longValue).sum();
    long dataHops = links.stream().mapToLong(LinkLoad::data).sum();
    boolean answered = tally.satisfied > 0;
    return new RunResult(
        key.label(),
        key.index(),
        key.strategy(),
        key.eviction(),
        key.seed(),
        key.sweep(),
        tally.requests,
        tally.satisfied,
        tally.nacked,
        hits,
        hits / (double) Math.max(1, tally.requests),
        tally.aggregated,
        tally.originFetches,
        answered ? tally.latencyMillis / tally.satisfied : null,
        answered ? tally.percentileMillis(50) : null,
        answered ? tally.percentileMillis(99) : null,
        links.stream().mapToLong(LinkLoad::interests).sum(),
        dataHops,
        links.stream().mapToLong(LinkLoad::dataBytes).sum(),
        links.stream().mapToLong(LinkLoad::controlBytes).sum(),
        saved(tally.originFetches, tally.satisfied),
        saved(dataHops, tally.uncachedHops),
        tally.durationNanos / 1e9,
        tally.hitsByRouter,
        tally.strategyCounters,
        tally.drops,
        links,
        tally.timeline.moments());
  }

  private static double saved(long used, long withoutCaches) {
    return withoutCaches == 0 ? 0 : (withoutCaches - used) / (double) withoutCaches;
  }
}
