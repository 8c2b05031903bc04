package cairn.strategies.published;

import cairn.forwarder.caching.StrategyContext;
import cairn.forwarder.packet.Name;
import cairn.strategies.demand.SegmentRanges;
import com.google.common.math.LongMath;
import java.math.RoundingMode;
import java.util.Map;

/**
 * Counts how often each object was fetched, as the requests for its packets divided by its size.
 * Its memory is bounded.
 */
final class FetchCounts {
  private static final class Count {
    long requests;
    int size = 1;
  }

  private final SegmentRanges ranges;
  private final Map<Long, Count> counts;

  FetchCounts(StrategyContext context) {
    ranges = SegmentRanges.of(context);
    counts = RecentNames.mapFor(context.store());
  }

  void add(Name packet) {
    Count count = counts.computeIfAbsent(ranges.keyOf(packet), absent -> new Count());
    count.requests++;
    count.size = Math.max(count.size, ranges.sizeThrough(packet));
  }

  /**
   * The number of fetches of the packet's object. A fetch that has only begun counts as a whole
   * one.
   */
  long of(Name packet) {
    Count count = counts.get(ranges.keyOf(packet));
    return count == null ? 0 : LongMath.divide(count.requests, count.size, RoundingMode.CEILING);
  }

  /** Resets the object's count if this is its last packet. */
  void resetAfter(Name packet) {
    counts.computeIfPresent(
        ranges.keyOf(packet),
        (key, count) -> ranges.sizeThrough(packet) >= count.size ? null : count);
  }
}
