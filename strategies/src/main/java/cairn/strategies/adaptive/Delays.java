package cairn.strategies.adaptive;

import cairn.forwarder.network.Network;
import cairn.forwarder.network.ShortestPaths;
import java.util.Arrays;
import java.util.List;

/** Round-trip times in milliseconds, as rows with one element for each ingress. */
final class Delays {
  /** Added for each link, so that a network with no delays still has near and far. */
  private static final float HOP_MILLIS = 0.01f;

  /** Assumed for names under no origin, which cannot be steered and so hit only at the ingress. */
  private static final float UNKNOWN_ORIGIN_MILLIS = 50;

  private static final float UNREACHABLE_MILLIS = 1e6f;

  private final int[] ingresses;
  private final int[] places;
  private final float[][] toCache;
  private final float[][] toOwnCache;
  private final float[][] toOrigin;

  Delays(Network network, ShortestPaths paths, int[] ingresses) {
    this.ingresses = ingresses;
    places = new int[network.size()];
    Arrays.fill(places, -1);
    toCache = new float[network.size()][ingresses.length];
    toOwnCache = new float[network.size()][ingresses.length];
    List<Network.Origin> origins = network.origins();
    toOrigin = new float[origins.size() + 1][ingresses.length];
    for (int i = 0; i < ingresses.length; i++) {
      int ingress = ingresses[i];
      places[ingress] = i;
      for (int router = 0; router < network.size(); router++) {
        toCache[router][i] =
            paths.isReachable(ingress, router)
                ? paths.delayNanos(ingress, router) * 2e-6f
                    + paths.hops(ingress, router) * HOP_MILLIS
                : UNREACHABLE_MILLIS;
        toOwnCache[router][i] = router == ingress ? 0 : UNREACHABLE_MILLIS;
      }
      for (int number = 0; number < origins.size(); number++) {
        Network.Origin origin = origins.get(number);
        toOrigin[number][i] =
            paths.isReachable(ingress, origin.router())
                ? toCache[origin.router()][i] + origin.delay().toNanos() * 2e-6f + HOP_MILLIS
                : UNKNOWN_ORIGIN_MILLIS;
      }
      toOrigin[origins.size()][i] = UNKNOWN_ORIGIN_MILLIS;
    }
  }

  int ingressCount() {
    return ingresses.length;
  }

  int ingress(int place) {
    return ingresses[place];
  }

  /** The router's place in a row, or -1 if it is no ingress. */
  int placeOf(int router) {
    return places[router];
  }

  /** A row for each router. */
  float[][] toCaches(int origin) {
    return origin == toOrigin.length - 1 ? toOwnCache : toCache;
  }

  float[] toOrigin(int origin) {
    return toOrigin[origin];
  }
}
