package cairn.strategies.adaptive;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.List;

/** Decides whether the next round stores newcomers, in whose room, and so each router's victims. */
final class Intake {
  private static final double ROUNDS_OF_ROOM = 3;

  private final List<Integer> weights = new ArrayList<>();
  private final List<List<Long>> victims = new ArrayList<>();

  /**
   * Offers the domain's weakest copies, enough for a few rounds of newcomers, as far as they are
   * worth less than a newcomer is.
   */
  Intake(Market market, int routers, double newcomerValue, int newcomersARound) {
    List<Copy> weak = new ArrayList<>();
    for (int router = 0; router < routers; router++) {
      weights.add(0);
      victims.add(new ArrayList<>());
    }
    int room = 0;
    for (int router : market.cheapestFirst()) {
      weights.set(router, market.freeRoom(router));
      room += market.freeRoom(router);
      market.outbidAt(router).stream().sorted(Copy.WEAKEST_FIRST).forEach(this::offer);
      for (Copy copy : market.holdersAt(router)) {
        if (!copy.isPromised && copy.value() < newcomerValue) {
          weak.add(copy);
        }
      }
    }
    if (newcomerValue == 0 || room + weak.size() == 0) {
      weights.clear();
      return;
    }
    weak.sort(Copy.WEAKEST_FIRST);
    for (Copy copy :
        Iterables.limit(weak, Math.max(0, (int) (ROUNDS_OF_ROOM * newcomersARound) - room))) {
      weights.set(copy.router, weights.get(copy.router) + 1);
      offer(copy);
    }
  }

  /** Each router's weight in the draw; empty if newcomers are not to be stored. */
  List<Integer> weights() {
    return weights;
  }

  List<Long> victimsAt(int router) {
    return victims.get(router);
  }

  private void offer(Copy copy) {
    victims.get(copy.router).add(copy.item.key);
  }
}
