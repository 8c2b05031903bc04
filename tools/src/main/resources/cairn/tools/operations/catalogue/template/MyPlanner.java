package @package@;

import cairn.strategies.planning.Draft;

/** One copy of each object, at the router with room that is nearest to those who ask for it. */
final class MyPlanner {
  static void plan(Draft draft) {
    for (int object = 0; object < draft.objects(); object++) {
      int best = -1;
      double least = Double.POSITIVE_INFINITY;
      for (int cache = 0; cache < draft.network().size(); cache++) {
        double delay = 0;
        for (int ingress = 0; ingress < draft.network().size(); ingress++) {
          delay += draft.rate(ingress, object) * draft.paths().delayNanos(ingress, cache);
        }
        if (draft.roomLeft(cache) >= draft.size(object) && delay < least) {
          best = cache;
          least = delay;
        }
      }
      if (best >= 0) {
        draft.place(best, object);
      }
    }
  }
}
