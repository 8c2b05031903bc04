package cairn.strategies.published;

import cairn.forwarder.caching.Delivery;
import cairn.forwarder.caching.Store;
import cairn.forwarder.caching.StrategyContext;
import cairn.forwarder.packet.Name;
import cairn.strategies.demand.SegmentRanges;
import cairn.strategies.demand.StoreCapacity;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;

/**
 * Lets a strategy choose its own victims by score. Stored packets are pinned until an object with a
 * higher score displaces them. A packet has the score that its object had at the packet's last use.
 */
final class Ranking {
  private record Held(Name name, double score, long serial) {}

  private final Store store;
  private final SegmentRanges ranges;
  private final double unscored;
  private final Map<Long, Double> scores;
  private final Map<Name, Held> held = new HashMap<>();
  private final NavigableSet<Held> order =
      new TreeSet<>(Comparator.comparingDouble(Held::score).thenComparingLong(Held::serial));
  private long serial;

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

  /** Whether this Data can be stored only if a pinned entry is released. */
  boolean mustReleaseFor(Delivery delivery) {
    return !store.contains(delivery.name())
        && StoreCapacity.isFullFor(store, delivery.size())
        && delivery.victim() == null;
  }

  /** Releases the lowest entry to the eviction policy, which then has no other victim to choose. */
  void releaseLowest() {
    if (!order.isEmpty()) {
      Name name = order.first().name();
      onGone(name);
      store.release(name);
    }
  }

  /** Pins a stored packet, or updates its rank if it is already pinned. */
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
    Held entry = new Held(name, score, serial++);
    Held earlier = held.put(name, entry);
    if (earlier != null) {
      order.remove(earlier);
    }
    order.add(entry);
  }
}
