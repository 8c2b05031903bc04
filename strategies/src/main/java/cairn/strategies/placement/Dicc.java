package cairn.strategies.placement;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The algorithm {@code dicc}, in which caches agree on their contents through {@link Prices}. It is
 * a series of steps. In each of the first steps every cache solves its own knapsack problem at the
 * current prices, and the prices then follow what the caches chose. After that, starting from the
 * best of the last placements, the caches choose again one at a time, each given what the others
 * hold. This class keeps the prices and the state of the series, and an {@link Offer} is one
 * cache's part in a step.
 *
 * <p>From Hu and Gong, "Distributed in-network cooperative caching", 2012. The prices and the final
 * sweeps differ from the paper, whose rule as printed does not get near the optimum.
 */
public final class Dicc {
  public static final int DEFAULT_ITERATIONS = 40;
  private static final int SWEEPS = 3;

  /**
   * Only this many of the last priced steps compete for the best placement. An earlier one may cost
   * less and still lead to a worse result.
   */
  private static final int CANDIDATES = 10;

  /**
   * The knapsack problem that a cache solves in one step: its best candidates and their bids.
   *
   * @param held what the cache keeps unless its choice is worth more than {@code heldValue}
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Offer(int[] objects, double[] bids, int[] held, double heldValue) {
    /** What the cache holds if it takes the candidates with these indices. */
    public int[] outcomeOf(int[] taken) {
      return Knapsack.valueOf(taken, bids) > heldValue
          ? IntStream.of(taken).map(i -> objects[i]).toArray()
          : held;
    }
  }

  private final Problem problem;
  private final Switching switching;
  private final int iterations;
  private final int[] caches;
  private final Prices prices;
  private Placement placement;
  private Placement best;
  private double bestCost = Double.POSITIVE_INFINITY;
  private int step;
  private int unchangedTurns;

  /**
   * With no iterations there are no priced steps, and the caches only choose in turn from what they
   * hold.
   */
  public Dicc(Problem problem, Switching switching, int iterations) {
    this.problem = problem;
    this.switching = switching;
    this.iterations = iterations;
    caches = problem.caches();
    prices = new Prices(problem);
    placement = switching.held();
    best = placement;
  }

  /** Runs the whole series in this process, playing every cache's part. */
  public static Placement place(Problem whole) {
    return Shortlist.plan(
        whole,
        problem -> {
          Switching free = Switching.free(problem.routers());
          Dicc series = new Dicc(problem, free, DEFAULT_ITERATIONS);
          while (!series.isDone()) {
            Map<Integer, int[]> choices = new HashMap<>();
            for (int cache : series.choosers()) {
              Offer offer = series.offerTo(cache, Integer.MAX_VALUE);
              int[] sizes = IntStream.of(offer.objects).map(problem.demand::size).toArray();
              choices.put(
                  cache, offer.outcomeOf(Knapsack.fill(offer.bids, sizes, problem.room(cache))));
            }
            series.advance(choices);
          }
          return series.placement();
        });
  }

  public boolean isDone() {
    return unchangedTurns >= caches.length || step >= iterations + SWEEPS * caches.length;
  }

  /**
   * The offer to one of this step's {@link #choosers}. It has enough candidates to fill the cache
   * one and a half times, but no more than {@code most}.
   */
  public Offer offerTo(int cache, int most) {
    boolean isPriced = step < iterations;
    double[] bids = isPriced ? prices.bidsAt(cache) : Bids.givenOthers(problem, placement, cache);
    switching.creditHeld(problem, cache, bids);
    int[] held = isPriced ? new int[0] : placement.at(cache);
    double heldValue = Knapsack.valueOf(held, bids);
    int[] sizes = problem.demand.sizes();
    int room = problem.room(cache);
    Arrays.setAll(bids, object -> sizes[object] > room ? 0 : bids[object]);
    int[] objects = Knapsack.fill(bids, sizes, room + room / 2 + 2L);
    if (objects.length > most) {
      objects = Knapsack.fill(bids, sizes, most);
    }
    return new Offer(
        objects,
        IntStream.of(objects).mapToDouble(object -> bids[object]).toArray(),
        held,
        heldValue);
  }

  /** The caches that choose in this step. */
  public int[] choosers() {
    return step < iterations
        ? caches.clone()
        : new int[] {caches[(step - iterations) % caches.length]};
  }

  /** The placement that this step starts from. After the last step it is the result. */
  public Placement placement() {
    return placement;
  }

  /** Ends the step, given what each of its choosers now holds. */
  public void advance(Map<Integer, int[]> choices) {
    Placement last = placement;
    Placement chosen = Placement.of(last.routers(), at -> choices.getOrDefault(at, last.at(at)));
    if (step + 1 < iterations) {
      prices.step(chosen, step, iterations);
    }
    if (step >= iterations) {
      unchangedTurns = chosen.equals(placement) ? unchangedTurns + 1 : 0;
    } else if (step >= iterations - CANDIDATES) {
      double cost = switching.totalCost(problem, chosen);
      if (cost < bestCost) {
        bestCost = cost;
        best = chosen;
      }
    }
    placement = ++step == iterations ? best : chosen;
  }
}
