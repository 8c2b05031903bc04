package cairn.strategies.adaptive;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.network.Network;
import cairn.strategies.adaptive.ObjectState.Copy;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.TreeSet;

/**
 * One round of improving the placement. A copy's value is its object's request rate times the delay
 * that the copy saves. A cache's price is the value of its least valuable copy. Requested objects
 * bid in order of their rates. Each gets new copies where their value exceeds the price by most,
 * and an object that loses a copy bids again.
 */
final class Auction {
  /**
   * A bid must exceed the price by this factor, so that random noise does not keep swapping copies.
   */
  private static final double MARGIN = 1.15;

  /** The most {@link Savings#steps} that a round spends on old copies, and again on new ones. */
  private static final long MAX_STEPS = 20_000_000;

  /** The copies of an object that nobody requests are valued again once in this many rounds. */
  private static final int ROUNDS_BETWEEN_VALUATIONS = 8;

  /**
   * The reserve price of a second copy, as a share of the value of an object that was requested
   * once, long ago.
   */
  private static final double RESERVE = 0.5;

  private final Savings savings;
  private final Forecast forecast;
  private final boolean replicates;
  private final double reserveRate;

  // These three are indexed by router.
  private final int[] free;
  private final double[] prices;
  private final List<PriorityQueue<Copy>> placed = new ArrayList<>();

  private final NavigableSet<ObjectState> bidders =
      new TreeSet<>(
          Comparator.<ObjectState>comparingDouble(object -> -object.rate)
              .thenComparingLong(object -> object.key));

  /**
   * Takes each router's room in packets. After {@link #run}, that array holds what is still free.
   */
  Auction(int[] room, Savings savings, Forecast forecast, boolean replicates) {
    free = room;
    this.savings = savings;
    this.forecast = forecast;
    this.replicates = replicates;
    reserveRate = RESERVE * forecast.lastingRateOfOne();
    prices = new double[room.length];
    for (int router = 0; router < room.length; router++) {
      placed.add(new PriorityQueue<>(Comparator.comparingDouble(Copy::value)));
    }
  }

  /** Values the existing copies of {@code all}, and then lets the requested objects bid. */
  void run(Collection<ObjectState> all, List<ObjectState> requested, long round) {
    for (ObjectState object : all) {
      object.rate = forecast.rateOf(object);
      boolean isDue = object.packets > 0 || (object.key + round) % ROUNDS_BETWEEN_VALUATIONS == 0;
      if (!object.copies.isEmpty() && isDue && savings.steps() < MAX_STEPS) {
        value(object);
      }
      // The loop is indexed because an iterator for each object would be much of a round's garbage.
      for (int i = 0; i < object.copies.size(); i++) {
        Copy copy = object.copies.get(i);
        placed.get(copy.router).add(copy);
        free[copy.router] -= object.size;
      }
    }
    requested.stream().filter(object -> biddingRate(object) > 0).forEach(bidders::add);
    for (int router = 0; router < free.length; router++) {
      makeRoom(router, 0, Double.POSITIVE_INFINITY);
      setPrice(router);
    }
    long limit = savings.steps() + MAX_STEPS;
    while (!bidders.isEmpty() && savings.steps() < limit) {
      bid(requireNonNull(bidders.pollFirst()));
    }
  }

  /** The copies at a router, least valuable first. */
  Queue<Copy> copiesAt(int router) {
    return placed.get(router);
  }

  /**
   * Works out what each of an object's copies saves. The best copy is valued as if it were alone,
   * the next best given the first, and so on, so that no saving is counted twice.
   */
  private void value(ObjectState object) {
    savings.startOn(object);
    List<Copy> copies = object.copies;
    for (int next = 0; next < copies.size(); next++) {
      for (int i = next; i < copies.size(); i++) {
        copies.get(i).saving = savings.at(copies.get(i).router);
        if (copies.get(i).saving > copies.get(next).saving) {
          Collections.swap(copies, i, next);
        }
      }
      savings.assumeCopyAt(copies.get(next).router);
    }
  }

  /**
   * The object's rate less that of one request. A single request is no evidence of popularity, and
   * the request that fills a new copy saves nothing.
   */
  private double biddingRate(ObjectState object) {
    return object.rate - 1.001 * forecast.rateOfNewcomer();
  }

  /** Gives the object each further copy that is worth more than its cache's price. */
  private void bid(ObjectState object) {
    double rate = biddingRate(object) / MARGIN;
    savings.startOn(object);
    // Even free room has a reserve price, because the window could hold an object in it.
    double reserve = reserveRate * savings.remaining();
    object.copies.forEach(copy -> savings.assumeCopyAt(copy.router));
    // A copy that the window already holds is adopted first, as it needs no fetch.
    int stored = object.copies.isEmpty() ? object.storedAt : Network.NONE;
    if (stored != Network.NONE && rate * savings.at(stored) > prices[stored]) {
      place(object, stored, rate);
    }
    BitSet tried = new BitSet();
    object.copies.forEach(copy -> tried.set(copy.router));
    while (replicates || object.copies.isEmpty()) {
      double most = rate * savings.remaining();
      double least = object.copies.isEmpty() ? 0 : reserve;
      double best = 0;
      int where = Network.NONE;
      for (int router = 0; router < prices.length; router++) {
        double price = Math.max(least, prices[router]);
        double gain =
            most - price > best && !tried.get(router) ? rate * savings.at(router) - price : 0;
        if (gain > best) {
          best = gain;
          where = router;
        }
      }
      if (where == Network.NONE) {
        return;
      }
      tried.set(where);
      place(object, where, rate);
    }
  }

  private void place(ObjectState object, int router, double rate) {
    Copy copy = new Copy(object, router, savings.at(router));
    if (makeRoom(router, object.size, rate * copy.saving * object.size)) {
      object.add(copy);
      placed.get(router).add(copy);
      free[router] -= object.size;
      savings.assumeCopyAt(router);
      setPrice(router);
    }
  }

  /**
   * Frees room for so many packets by removing the router's least valuable copies. Returns false,
   * and removes nothing, if those copies are together worth at least {@code worth}.
   */
  @CanIgnoreReturnValue
  private boolean makeRoom(int router, int packets, double worth) {
    PriorityQueue<Copy> here = placed.get(router);
    List<Copy> weakest = new ArrayList<>();
    int freed = free[router];
    double lost = 0;
    while (freed < packets && !here.isEmpty()) {
      Copy copy = here.remove();
      weakest.add(copy);
      freed += copy.object.size;
      lost += copy.value() * copy.object.size;
    }
    if (freed < packets || lost >= worth) {
      here.addAll(weakest);
      return false;
    }
    free[router] = freed;
    for (Copy copy : weakest) {
      copy.object.remove(copy);
      bidders.add(copy.object);
    }
    return true;
  }

  /** Sets a router's price. It is 0 only if the free room could hold its least valuable copy. */
  private void setPrice(int router) {
    Copy weakest = placed.get(router).peek();
    if (weakest == null) {
      prices[router] = free[router] > 0 ? 0 : Double.POSITIVE_INFINITY;
    } else {
      prices[router] = free[router] >= weakest.object.size ? 0 : weakest.value();
    }
  }
}
