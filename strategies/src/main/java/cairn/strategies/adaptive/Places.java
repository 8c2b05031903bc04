package cairn.strategies.adaptive;

/**
 * Where a name's copies are. A place is a router's number, doubled, plus one if the copy is only
 * promised: the router will store it when it is next asked for.
 */
final class Places {
  static final int[] NONE = {};

  private Places() {}

  static int of(int router, boolean isPromised) {
    return router << 1 | (isPromised ? 1 : 0);
  }

  static int router(int place) {
    return place >> 1;
  }

  static boolean isPromised(int place) {
    return (place & 1) != 0;
  }

  static boolean include(int[] places, int router) {
    for (int place : places) {
      if (router(place) == router) {
        return true;
      }
    }
    return false;
  }
}
