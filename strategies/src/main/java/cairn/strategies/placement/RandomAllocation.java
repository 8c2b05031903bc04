package cairn.strategies.placement;

import cairn.forwarder.packet.Name;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The algorithm {@code random-allocation}. It puts one copy of each object at a random cache, and
 * fills the remaining room at random. The draws are hashes of the names, so planning again for the
 * same names moves nothing. It is a baseline in the paper of {@link CooperativeAllocation}.
 */
public final class RandomAllocation {
  private static final long ORDER_SEED = -1;

  private RandomAllocation() {}

  public static Placement place(Problem problem) {
    Demand demand = problem.demand;
    int[] caches = problem.caches();
    List<Name> names = IntStream.of(Shortlist.thatFit(problem)).mapToObj(demand::name).toList();
    int[] left = IntStream.range(0, problem.routers()).map(problem::room).toArray();
    List<Set<Integer>> held =
        Stream.<Set<Integer>>generate(TreeSet::new).limit(left.length).toList();
    for (Name name : shuffled(names, ORDER_SEED)) {
      int object = demand.objectOf(name);
      IntStream.of(caches)
          .filter(cache -> demand.size(object) <= left[cache])
          .boxed()
          .min(Comparator.comparingLong(cache -> name.fingerprint(cache)))
          .ifPresent(
              cache -> {
                held.get(cache).add(object);
                left[cache] -= demand.size(object);
              });
    }
    for (int cache : caches) {
      for (Name name : shuffled(names, ORDER_SEED - 1 - cache)) {
        int object = demand.objectOf(name);
        if (demand.size(object) <= left[cache] && held.get(cache).add(object)) {
          left[cache] -= demand.size(object);
        }
      }
    }
    return Placement.of(held);
  }

  private static List<Name> shuffled(List<Name> names, long seed) {
    return IntStream.of(
            CooperativeAllocation.sortedBy(
                names.size(), i -> (double) names.get(i).fingerprint(seed)))
        .mapToObj(names::get)
        .toList();
  }
}
