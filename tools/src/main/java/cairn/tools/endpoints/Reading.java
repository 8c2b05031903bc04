package cairn.tools.endpoints;

import cairn.forwarder.accounting.Counter;
import cairn.forwarder.input.Words;
import cairn.tools.report.Tally;
import java.util.Map;

/**
 * A router's counts at one moment. Two readings give what it did in between.
 *
 * @param sent by the place of the link among the network's
 */
public record Reading(
    Map<Counter, Long> counters, Map<String, Long> strategyCounters, Map<Integer, Sent> sent) {
  public static final Reading ZERO = new Reading(Map.of(), Map.of(), Map.of());

  /** What the router has put on one link. */
  public record Sent(long interests, long data, long dataBytes, long controlBytes) {
    private static final Sent NOTHING = new Sent(0, 0, 0, 0);
  }

  public long get(Counter counter) {
    return counters.getOrDefault(counter, 0L);
  }

  /** Adds to the tally what this router has counted since the earlier reading. */
  public void addSince(Reading earlier, String router, Tally tally) {
    for (Counter counter : Counter.values()) {
      long count = get(counter) - earlier.get(counter);
      if (count == 0) {
        continue;
      }
      switch (counter) {
        case HITS -> tally.hitsByRouter.merge(router, count, Long::sum);
        case AGGREGATED -> tally.aggregated += count;
        case STRATEGY_ERRORS, STEERING_FALLBACKS ->
            tally.strategyCounters.merge(Words.of(counter), count, Long::sum);
        default -> {
          if (counter.isDrop()) {
            tally.drops.merge(Words.of(counter), count, Long::sum);
          }
        }
      }
    }
    strategyCounters.forEach(
        (name, count) ->
            tally.strategyCounters.merge(
                name, count - earlier.strategyCounters.getOrDefault(name, 0L), Long::sum));
    sent.forEach(
        (link, now) -> {
          Sent before = earlier.sent.getOrDefault(link, Sent.NOTHING);
          Tally.LinkCounts counts = tally.links.get(link);
          counts.interests += now.interests - before.interests;
          counts.data += now.data - before.data;
          counts.dataBytes += now.dataBytes - before.dataBytes;
          counts.controlBytes += now.controlBytes - before.controlBytes;
        });
  }
}
