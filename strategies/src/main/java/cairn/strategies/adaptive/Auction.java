package cairn.strategies.adaptive;

import cairn.forwarder.network.Network;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/**
 * One round of improving the placement. A cache's price is the value of its weakest copy, and a
 * name gets a new copy wherever that would be worth more than the price and the cost of fetching
 * it.
 */
final class Auction {
  /** A bid must pass the price by this factor, so that chance does not keep swapping copies. */
  private static final double MARGIN = 1.05;

  /** The work that a round may spend on valuing old copies, and again on placing new ones. */
  private static final long MAX_STEPS = 20_000_000;

  /** A name that nobody asks for has its copies valued again once in this many rounds. */
  private static final int ROUNDS_BETWEEN_VALUATIONS = 4;

  /**
   * The trips to the origin that a replica must save when plans are at their stalest. Each replica
   * is announced to all, which lengthens the rounds further.
   */
  private static final double REPLICA_TOLL = 0.6;

  private static final double OVER_ANY_SAVING = 1e6;

  private final Market market;
  private final Appraisal appraisal;

  /** The rate that a single request adds to a forecast. */
  private final double oneRequest;

  /** The round's length as a share of the forecast's horizon, up to 1. */
  private final double staleness;

  private final Part without;
  private final PriorityQueue<Item> bidders =
      new PriorityQueue<>(
          Comparator.<Item>comparingDouble(item -> -item.rate).thenComparingLong(item -> item.key));

  Auction(Market market, Appraisal appraisal, double oneRequest, double staleness, Part without) {
    this.market = market;
    this.appraisal = appraisal;
    this.oneRequest = oneRequest;
    this.staleness = staleness;
    this.without = without;
  }

  void run(Collection<Item> items, long round) {
    for (Item item : items) {
      boolean isDue = item.isTouched || (item.key + round) % ROUNDS_BETWEEN_VALUATIONS == 0;
      if (!item.copies.isEmpty() && isDue) {
        boolean isNew = item.copies.stream().anyMatch(copy -> Float.isNaN(copy.saving));
        if (isNew || appraisal.steps() < MAX_STEPS) {
          value(item);
        }
      }
      if (item.isTouched) {
        bidders.add(item);
      }
    }
    market.open(items, this::displace);
    long limit = appraisal.steps() + MAX_STEPS;
    while (!bidders.isEmpty() && appraisal.steps() < limit) {
      Item item = bidders.remove();
      bid(item);
      item.isTouched = false;
    }
  }

  /**
   * Values a name's copies in turn, each beside the earlier ones only. Stored ones come first, so
   * that none is given up for a promise that may never be filled.
   */
  private void value(Item item) {
    appraisal.turnTo(item);
    List<Copy> left = new ArrayList<>(item.copies);
    while (!left.isEmpty()) {
      Copy best = left.get(0);
      double highest = Double.NEGATIVE_INFINITY;
      for (Copy copy : left) {
        copy.saving = appraisal.savingAt(copy.router);
        double rank = copy.saving - (copy.isOutbid ? 2 : copy.isPromised ? 1 : 0) * OVER_ANY_SAVING;
        if (rank > highest) {
          highest = rank;
          best = copy;
        }
      }
      left.remove(best);
      appraisal.assumeCopyAt(best.router);
    }
  }

  private void bid(Item item) {
    appraisal.turnTo(item);
    double replicaToll = REPLICA_TOLL * staleness * oneRequest * appraisal.remaining();
    int kept = 0;
    for (Copy copy : item.copies) {
      if (!copy.isOutbid) {
        appraisal.assumeCopyAt(copy.router);
        kept++;
      }
    }
    for (; kept == 0 || without != Part.REPLICAS; kept++) {
      int router = bestPlaceFor(item, kept == 0 ? 0 : replicaToll);
      if (router == Network.NONE) {
        return;
      }
      Copy copy = new Copy(item, router, true);
      copy.saving = appraisal.savingAt(router);
      item.copies.add(copy);
      appraisal.assumeCopyAt(router);
      market.add(copy, this::displace);
    }
  }

  /** Where one more copy would gain most over its price; none if it would nowhere gain the toll. */
  private int bestPlaceFor(Item item, double toll) {
    // The request that fetches a new copy saves nothing.
    double rate = item.rate - MARGIN * oneRequest;
    double most = rate * appraisal.remaining();
    double best = toll;
    int bestRouter = Network.NONE;
    for (int router : market.caches()) {
      double price = MARGIN * market.price(router);
      if (most - price > best && item.copyAt(router) == null) {
        double gain = rate * appraisal.savingAt(router) - price;
        if (gain > best) {
          best = gain;
          bestRouter = router;
        }
      }
    }
    return bestRouter;
  }

  private void displace(Copy copy) {
    Item item = copy.item;
    if (copy.isPromised) {
      item.copies.remove(copy);
    }
    if (!item.isTouched) {
      item.isTouched = true;
      bidders.add(item);
    }
  }
}
