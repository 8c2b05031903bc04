package cairn.strategies.published;

import cairn.forwarder.caching.StrategyContext;
import cairn.forwarder.packet.Name;
import cairn.strategies.demand.SegmentRanges;
import com.google.common.math.LongMath;
import java.math.RoundingMode;
import java.util.Map;

/** How often each object was fetched: its packets' requests over its size, in bounded memory. */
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

  /** A fetch that has begun counts whole. */
  long of(Name packet) {
    Count count = counts.get(ranges.keyOf(packet));
    return count == null ? 0 : LongMath.divide(count.requests, count.size, RoundingMode.CEILING);
  }

  /** Starts from nothing again if this is the last packet of its object. */
  void resetAfter(Name packet) {
    counts.computeIfPresent(
        ranges.keyOf(packet),
        (key, count) -> ranges.sizeThrough(packet) >= count.size ? null : count);
  }
}
