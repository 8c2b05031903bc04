package cairn.strategies.placement;

import com.google.common.primitives.Ints;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The algorithm {@code cooperative-allocation}. It puts one copy of each object at the cache from
 * which all routers together fetch it most cheaply. While a cache is over its capacity, the object
 * with the least <i>regret</i> moves to its next best cache; the regret is the extra cost of that
 * move. Room that is left over is then filled with further copies.
 *
 * <p>From Yang, Guo and Zhang, "Cooperative data caching for cloud data servers", 2016.
 */
public final class CooperativeAllocation {
  private final Problem problem;
  private final Demand demand;
  private final int[] caches;

  /**
   * For each object and cache, the total cost if every router fetches the object from that cache.
   */
  private final double[][] costs;

  /**
   * For each object, the caches from best to worst. {@code refusals} counts how many it has tried.
   */
  private final int[][] preferences;

  private final int[] refusals;
  private final double[] regrets;
  private final long[] used;

  /** Each cache's objects, with the least regret first. */
  private final List<PriorityQueue<Integer>> held = new ArrayList<>();

  private CooperativeAllocation(Problem problem) {
    this.problem = problem;
    demand = problem.demand;
    caches = problem.caches();
    costs = new double[demand.objects()][caches.length];
    demand.rows().forEach(this::addCosts);
    preferences = new int[demand.objects()][];
    Arrays.setAll(preferences, object -> sortedBy(caches.length, cache -> costs[object][cache]));
    refusals = new int[demand.objects()];
    regrets = new double[demand.objects()];
    used = new long[caches.length];
    Comparator<Integer> byRegret = Comparator.comparingDouble(object -> regrets[object]);
    IntStream.of(caches)
        .forEach(cache -> held.add(new PriorityQueue<>(byRegret.thenComparingInt(k -> -k))));
  }

  public static Placement place(Problem whole) {
    int[] fitting = Shortlist.thatFit(whole);
    return new CooperativeAllocation(whole.only(fitting)).run().renumbered(k -> fitting[k]);
  }

  private void addCosts(Demand.Row row) {
    double[] trips =
        IntStream.of(caches).mapToDouble(cache -> problem.roundTrip(row.router(), cache)).toArray();
    for (int entry = 0; entry < row.objects().length; entry++) {
      int object = row.objects()[entry];
      for (int cache = 0; cache < caches.length; cache++) {
        costs[object][cache] += row.rates()[entry] * trips[cache];
      }
    }
  }

  private Placement run() {
    Deque<Integer> unplaced = new ArrayDeque<>();
    IntStream.range(0, demand.objects()).forEach(unplaced::add);
    while (!unplaced.isEmpty()) {
      offer(unplaced.remove(), unplaced);
    }
    double[] totals = demand.totals();
    Placement placement = Placement.empty(problem.routers());
    for (int cache = 0; cache < caches.length; cache++) {
      placement = placement.with(caches[cache], filled(cache, totals));
    }
    return placement;
  }

  /**
   * Puts an object at the best cache that it has not tried. That cache then gives up what no longer
   * fits.
   */
  private void offer(int object, Deque<Integer> unplaced) {
    int choice = refusals[object]++;
    if (choice == caches.length) {
      return;
    }
    int cache = preferences[object][choice];
    if (demand.size(object) > problem.room(caches[cache])) {
      unplaced.add(object);
      return;
    }
    regrets[object] =
        choice + 1 == caches.length
            ? ReachableCaches.NEVER
            : costs[object][preferences[object][choice + 1]] - costs[object][cache];
    held.get(cache).add(object);
    used[cache] += demand.size(object);
    while (used[cache] > problem.room(caches[cache])) {
      int moved = held.get(cache).remove();
      used[cache] -= demand.size(moved);
      unplaced.add(moved);
    }
  }

  /** A cache's objects, together with those of the lowest cost per request that still fit. */
  private int[] filled(int cache, double[] totals) {
    Set<Integer> objects = new TreeSet<>(held.get(cache));
    long left = problem.room(caches[cache]) - used[cache];
    for (int object : sortedBy(demand.objects(), k -> costs[k][cache] / totals[k])) {
      if (demand.size(object) <= left && objects.add(object)) {
        left -= demand.size(object);
      }
    }
    return Ints.toArray(objects);
  }

  /** The numbers from 0 to {@code count - 1}, sorted by ascending key. */
  static int[] sortedBy(int count, IntToDoubleFunction key) {
    double[] keys = IntStream.range(0, count).mapToDouble(key).toArray();
    Integer[] order = new Integer[count];
    Arrays.setAll(order, i -> i);
    Arrays.sort(order, (a, b) -> Double.compare(keys[a], keys[b]));
    return Ints.toArray(Arrays.asList(order));
  }
}
