package cairn.strategies.adaptive;

import static java.util.Comparator.comparingDouble;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.Iterables;
import com.google.common.collect.ListMultimap;
import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Lines up each router's victims: first those that are outbid, then those offered to newcomers. */
final class Clearance {
  /** More room is offered than one round needs, as a newcomer can reach only some of it cheaply. */
  private static final int ROUNDS_OF_ROOM = 3;

  /**
   * Hashing spares a repeat the trip to the egress, but sends first requests on a detour and needs
   * room everywhere. It pays once this share of requests are repeats, and of all room is on offer.
   */
  private static final double HASHING_SHARE = 1 / 3.0;

  private final int[] room;
  private final ListMultimap<Integer, Long> victims = ArrayListMultimap.create();
  private final List<Copy> weakestFirst = new ArrayList<>();
  private int freeRoom;

  Clearance(Market market, int routers) {
    room = new int[routers];
    for (int router : market.caches()) {
      room[router] = market.freeRoom(router);
      freeRoom += room[router];
      market.outbidAt(router).stream()
          .sorted(Copy.WEAKEST_FIRST)
          .forEach(copy -> victims.put(router, copy.item.key));
      market.holdersAt(router).stream().filter(copy -> !copy.isPromised).forEach(weakestFirst::add);
    }
    weakestFirst.sort(Copy.WEAKEST_FIRST);
  }

  /**
   * Makes room for the cohort that gains most.
   *
   * @param saving what a newcomer saves on each request
   * @param repeatShare of the round's requests for names with no copy, those that were not the
   *     first
   */
  Intake offerTo(List<Observed.Cohort> cohorts, double saving, double repeatShare) {
    Observed.Cohort best =
        Collections.max(
            cohorts, comparingDouble(cohort -> gain(cohort.names(), cohort.rate() * saving)));
    int offered = freeRoom;
    double price = 0;
    for (Copy copy : weakestFirst) {
      // Copies that are worth nothing are all on offer, in case demand changes within the round.
      boolean isEnough = offered >= ROUNDS_OF_ROOM * best.names() && copy.value() > 0;
      if (isEnough || copy.value() >= best.rate() * saving) {
        break;
      }
      offered++;
      price = copy.value();
      room[copy.router]++;
      victims.put(copy.router, copy.item.key);
    }
    boolean isHashed =
        repeatShare >= HASHING_SHARE && offered >= HASHING_SHARE * (freeRoom + weakestFirst.size());
    return offered == 0
        ? Intake.NONE
        : new Intake(best.misses(), (int) (price * 1000), isHashed, Ints.asList(room));
  }

  List<Long> victimsAt(int router) {
    return victims.get(router);
  }

  private double gain(int newcomers, double value) {
    double gain = Math.min(newcomers, freeRoom) * value;
    for (Copy copy : Iterables.limit(weakestFirst, Math.max(0, newcomers - freeRoom))) {
      gain += Math.max(0, value - copy.value());
    }
    return gain;
  }
}
