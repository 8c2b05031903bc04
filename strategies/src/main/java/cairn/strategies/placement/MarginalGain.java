package cairn.strategies.placement;

import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A greedy placement that adds one copy at a time, always the one that saves most per packet of
 * room.
 */
final class MarginalGain {
  private record Offer(int object, int cache, double density) {}

  private final Problem problem;
  private final int[] left;
  private final int[][] holders;

  private MarginalGain(Problem problem) {
    this.problem = problem;
    left = IntStream.range(0, problem.routers()).map(problem::room).toArray();
    holders = new int[problem.demand.objects()][0];
  }

  static Placement place(Problem problem) {
    return new MarginalGain(problem).run();
  }

  private Placement run() {
    List<List<Integer>> held =
        Stream.<List<Integer>>generate(ArrayList::new).limit(left.length).toList();
    PriorityQueue<Offer> offers =
        new PriorityQueue<>(
            Comparator.comparingDouble((Offer offer) -> -offer.density)
                .thenComparingInt(Offer::object));
    IntStream.range(0, holders.length).forEach(object -> bestOffer(object).ifPresent(offers::add));
    for (long room = problem.totalRoom(); room > 0 && !offers.isEmpty(); ) {
      Offer offer = offers.remove();
      int size = problem.demand.size(offer.object);
      if (size <= left[offer.cache]) {
        left[offer.cache] -= size;
        room -= size;
        held.get(offer.cache).add(offer.object);
        holders[offer.object] = Ints.concat(holders[offer.object], new int[] {offer.cache});
        Arrays.sort(holders[offer.object]);
      }
      bestOffer(offer.object).ifPresent(offers::add);
    }
    return Placement.of(held);
  }

  private Optional<Offer> bestOffer(int object) {
    double[] gains = new double[left.length];
    for (Demand.Row row : problem.demand.rows()) {
      ReachableCaches reach = problem.reachFrom(row.router())[problem.originOf(object)];
      double rate = row.rateOf(object);
      double now = reach.costWith(holders[object]);
      for (int i = 0; rate > 0 && i < reach.routers.length && reach.costs[i] < now; i++) {
        gains[reach.routers[i]] += rate * (now - reach.costs[i]);
      }
    }
    int size = problem.demand.size(object);
    return IntStream.range(0, left.length)
        .filter(cache -> gains[cache] > 0 && size <= left[cache])
        .mapToObj(cache -> new Offer(object, cache, gains[cache] / size))
        .max(Comparator.comparingDouble(Offer::density));
  }
}
