package cairn.strategies.adaptive;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Consumer;

/** The caches' room: which copies have it, which have lost it, and what it costs. */
final class Market {
  /** Empty room is not free, or it would go to copies that save next to nothing. */
  private static final double LEAST_PRICE = 1e-9;

  private final Quotas quotas;
  private final double[] prices;
  private final List<PriorityQueue<Copy>> holders = new ArrayList<>();
  private final List<List<Copy>> outbid = new ArrayList<>();
  private int[] caches = {};

  Market(int routers, Quotas quotas) {
    this.quotas = quotas;
    prices = new double[routers];
    for (int router = 0; router < routers; router++) {
      holders.add(new PriorityQueue<>(Copy.WEAKEST_FIRST));
      outbid.add(new ArrayList<>());
    }
  }

  void restrictTo(BitSet live) {
    caches = live.stream().filter(router -> quotas.of(router) > 0).toArray();
  }

  /** The live routers that have room. */
  int[] caches() {
    return caches;
  }

  double price(int router) {
    return Math.max(LEAST_PRICE, prices[router]);
  }

  /** Gives each cache's room to its most valuable copies, and names those left without. */
  void open(Collection<Item> items, Consumer<Copy> displaced) {
    holders.forEach(Collection::clear);
    outbid.forEach(Collection::clear);
    for (Item item : items) {
      for (Copy copy : item.copies) {
        copy.isOutbid = false;
        holders.get(copy.router).add(copy);
      }
    }
    for (int router : caches) {
      settle(router, displaced);
    }
  }

  void add(Copy copy, Consumer<Copy> displaced) {
    holders.get(copy.router).add(copy);
    settle(copy.router, displaced);
  }

  int freeRoom(int router) {
    return quotas.of(router) - holders.get(router).size();
  }

  /** The stored copies that have lost their room. */
  List<Copy> outbidAt(int router) {
    return outbid.get(router);
  }

  /** The copies that have room, in no order. */
  Collection<Copy> holdersAt(int router) {
    return holders.get(router);
  }

  private void settle(int router, Consumer<Copy> displaced) {
    PriorityQueue<Copy> here = holders.get(router);
    while (freeRoom(router) < 0) {
      Copy loser = here.remove();
      loser.isOutbid = true;
      if (!loser.isPromised) {
        outbid.get(router).add(loser);
      }
      displaced.accept(loser);
    }
    prices[router] = freeRoom(router) > 0 ? 0 : here.element().value();
  }
}
