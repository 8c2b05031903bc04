package cairn.strategies.adaptive;

import cairn.forwarder.caching.Domain;
import cairn.forwarder.network.Network;
import cairn.forwarder.network.ShortestPaths;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;

/** This router's list of the domain's copies, as the plans have told it. */
final class Directory {
  private final Domain domain;
  private final int limit;
  private final Map<Long, int[]> places = new HashMap<>();

  /** A bit for each listed key, by its hash: small enough to stay in the processor's cache. */
  private final BitSet listed = new BitSet();

  private final int mask;
  private long serial = -1;
  private boolean hasMissedPlan;

  Directory(Domain domain, Quotas quotas) {
    this.domain = domain;
    // Beside what is held, as much again can be promised.
    this.limit = 2 * quotas.total();
    this.mask = Integer.highestOneBit(Math.max(1, 8 * limit)) - 1;
  }

  void apply(Plan plan) {
    if (plan.isWhole()) {
      places.clear();
    }
    hasMissedPlan = !plan.isWhole() && (hasMissedPlan || plan.serial() != serial + 1);
    serial = plan.serial();
    plan.places().keySet().forEach(places::remove);
    plan.places()
        .forEach(
            (key, now) -> {
              if (now.length > 0 && places.size() < limit) {
                places.put(key, now);
              }
            });
    listed.clear();
    places.keySet().forEach(key -> listed.set(key.intValue() & mask));
  }

  void clear() {
    places.clear();
    serial = -1;
  }

  boolean hasMissedPlan() {
    return hasMissedPlan;
  }

  int[] placesOf(long key) {
    return listed.get((int) key & mask) ? places.getOrDefault(key, Places.NONE) : Places.NONE;
  }

  /** The nearest other router with such a place, if that is under a delay; else none. */
  int nearest(int[] candidates, boolean takesPromised, long underNanos) {
    ShortestPaths paths = domain.paths();
    int nearest = Network.NONE;
    long least = underNanos;
    for (int place : candidates) {
      int router = Places.router(place);
      long delay = paths.delayNanos(domain.self(), router);
      if (delay < least
          && router != domain.self()
          && (takesPromised || !Places.isPromised(place))
          && domain.isLive(router)) {
        nearest = router;
        least = delay;
      }
    }
    return nearest;
  }
}
