package cairn.strategies.published;

import cairn.forwarder.caching.Delivery;
import cairn.forwarder.caching.Store;
import cairn.forwarder.caching.StrategyContext;
import cairn.forwarder.packet.Name;
import cairn.strategies.demand.SegmentRanges;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;

/**
 * Scores objects, and keeps stored packets from eviction until a higher score displaces them. A
 * packet has its object's score as of its own last use.
 */
final class Ranking {
  private record Held(Name name, double score, long turn) {}

  private final Store store;
  private final SegmentRanges ranges;
  private final double unscored;
  private final Map<Long, Double> scores;
  private final Map<Name, Held> held = new HashMap<>();
  private final NavigableSet<Held> order =
      new TreeSet<>(Comparator.comparingDouble(Held::score).thenComparingLong(Held::turn));
  private long turn;

  Ranking(StrategyContext context, double unscored) {
    this.store = context.store();
    this.ranges = SegmentRanges.of(context);
    this.unscored = unscored;
    this.scores = RecentNames.mapFor(store);
  }

  double scoreOf(Name name) {
    Held entry = held.get(name);
    return scores.getOrDefault(ranges.keyOf(name), entry == null ? unscored : entry.score());
  }

  /** The lowest score among the stored names. */
  double lowest() {
    return order.isEmpty() ? unscored : order.first().score();
  }

  void setScore(Name name, double score) {
    scores.put(ranges.keyOf(name), score);
    if (held.containsKey(name)) {
      rank(name, score);
    }
  }

  /** Whether a packet of that size would displace another. */
  boolean isFullFor(int size) {
    return store.size() >= store.capacity() || store.bytes() + size > store.maxBytes();
  }

  /** Whether the store is full of kept entries, as far as this Data is concerned. */
  boolean isInTheWayOf(Delivery delivery) {
    return !store.contains(delivery.name())
        && isFullFor(delivery.size())
        && delivery.victim() == null;
  }

  /** Leaves the lowest to the eviction policy, which then has no other to choose. */
  void releaseLowest() {
    if (!order.isEmpty()) {
      Name name = order.first().name();
      onGone(name);
      store.release(name);
    }
  }

  void hold(Name name) {
    Held entry = held.get(name);
    if (entry == null ? store.keep(name) : entry.score() != scoreOf(name)) {
      rank(name, scoreOf(name));
    }
  }

  void onGone(Name name) {
    Held entry = held.remove(name);
    if (entry != null) {
      order.remove(entry);
      scores.putIfAbsent(ranges.keyOf(name), entry.score());
    }
  }

  private void rank(Name name, double score) {
    Held entry = new Held(name, score, turn++);
    Held earlier = held.put(name, entry);
    if (earlier != null) {
      order.remove(earlier);
    }
    order.add(entry);
  }
}
