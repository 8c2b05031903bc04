package cairn.tools.apps.endpoints;

import cairn.forwarder.network.Network;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.input.Words;
import cairn.tools.lab.report.Tally;
import java.util.Map;

/**
 * A router's counters at one moment. The difference between two snapshots is what it did in
 * between.
 *
 * @param sent what it has sent on each link, by the link's index in the network
 */
public record CounterSnapshot(
    Map<Counter, Long> counters, Map<String, Long> strategyCounters, Map<Integer, Sent> sent) {
  public static final CounterSnapshot ZERO = new CounterSnapshot(Map.of(), Map.of(), Map.of());

  /**
   * What the router has put on one link.
   *
   * @param repairs the frames that its link service sent again
   * @param wireBytes all frames, with their IP and UDP headers
   */
  public record Sent(
      long interests,
      long interestBytes,
      long data,
      long dataBytes,
      long controlBytes,
      long repairs,
      long queueDrops,
      long wireBytes) {
    private static final Sent NOTHING = new Sent(0, 0, 0, 0, 0, 0, 0, 0);
  }

  /** The IPv4 and UDP headers of a frame, which count against a link's bandwidth. */
  public static final int HEADER_BYTES = 28;

  public long get(Counter counter) {
    return counters.getOrDefault(counter, 0L);
  }

  /** Adds to the tally what this router has counted since the earlier reading. */
  public void addSince(CounterSnapshot earlier, Network network, int router, Tally tally) {
    for (Counter counter : Counter.values()) {
      long count = get(counter) - earlier.get(counter);
      if (count == 0) {
        continue;
      }
      switch (counter) {
        case STRATEGY_ERRORS, STEERING_FALLBACKS, PREFETCHES, PREFETCH_HITS, DISK_HITS ->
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
          counts.interestBytes += now.interestBytes - before.interestBytes;
          counts.repairs += now.repairs - before.repairs;
          counts.queueDrops += now.queueDrops - before.queueDrops;
          counts.carried(network.links().get(link).a() == router, now.wireBytes - before.wireBytes);
          counts.data += now.data - before.data;
          counts.dataBytes += now.dataBytes - before.dataBytes;
          counts.controlBytes += now.controlBytes - before.controlBytes;
        });
  }
}
