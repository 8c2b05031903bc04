package cairn.strategies.adaptive;

import cairn.forwarder.caching.Domain;
import cairn.forwarder.network.Network;
import cairn.forwarder.network.ShortestPaths;
import java.util.BitSet;

/** This router's list of the domain's copies, as the plans have told it. */
final class Directory {
  private final Domain domain;
  private final int limit;
  private Listing listing = Listing.EMPTY;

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

  /** Once out of step, it can only take additions until a whole plan comes. */
  void apply(Plan plan) {
    Changes changes = plan.changes();
    Listing earlier = plan.isWhole() ? Listing.EMPTY : listing;
    boolean follows = plan.isWhole() || (!hasMissedPlan && plan.serial() == serial + 1);
    hasMissedPlan = !follows || !changes.byRank().tailMap(earlier.size()).isEmpty();
    serial = plan.serial();
    Listing next = earlier.with(hasMissedPlan ? changes.additions() : changes);
    if (next.size() > limit) {
      hasMissedPlan = true;
      return;
    }
    listing = next;
    listed.clear();
    listing.keys().forEach(key -> listed.set((int) key & mask));
  }

  void clear() {
    listing = Listing.EMPTY;
    serial = -1;
  }

  boolean hasMissedPlan() {
    return hasMissedPlan;
  }

  int[] placesOf(long key) {
    return listed.get((int) key & mask) ? listing.placesOf(key) : Places.NONE;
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
