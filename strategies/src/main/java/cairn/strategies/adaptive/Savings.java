package cairn.strategies.adaptive;

import cairn.forwarder.network.Network;
import cairn.forwarder.network.ShortestPaths;
import cairn.forwarder.packet.Name;
import cairn.strategies.coordination.NearestCopy;
import cairn.strategies.coordination.Planner;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Works out what copies of one object save its average request, in milliseconds one way. */
final class Savings {
  /** Added for each link, so that a network with no delays still has near and far. */
  private static final float HOP_MILLIS = 0.01f;

  /** The delay assumed for an origin out of reach. */
  private static final float LOST_ORIGIN_MILLIS = 25;

  private static final float UNREACHABLE_MILLIS = 1e6f;

  private final Network network;
  private final ShortestPaths paths;
  private final Regions regions;
  private final int[] ingresses;

  // Each row has one element for each ingress.
  private final float[][] toCache;
  private final Map<Name, float[]> toOrigin = new HashMap<>();
  private final float[] shares;
  private final float[] toNearest;
  private long steps;

  Savings(Planner.Round round, Regions regions, LinkPrices prices) {
    network = round.network();
    paths = round.paths();
    this.regions = regions;
    ingresses = regions.ingresses();
    shares = new float[ingresses.length];
    toNearest = new float[ingresses.length];
    toCache = new float[network.size()][ingresses.length];
    for (int router = 0; router < toCache.length; router++) {
      for (int i = 0; i < ingresses.length; i++) {
        toCache[router][i] =
            paths.isReachable(ingresses[i], router)
                ? paths.delayNanos(ingresses[i], router) / 1e6f
                    + paths.hops(ingresses[i], router) * HOP_MILLIS
                    + (float) prices.millis(paths, router, ingresses[i])
                : UNREACHABLE_MILLIS;
      }
    }
  }

  /** A measure of the work done so far that does not depend on the machine. */
  long steps() {
    return steps;
  }

  /** Starts on an object, as if it had no copies. */
  void turnTo(ObjectState object) {
    regions.predict(object, ingresses, shares);
    float[] row = toOrigin.computeIfAbsent(object.prefix, this::delaysTo);
    System.arraycopy(row, 0, toNearest, 0, row.length);
  }

  void assumeCopyAt(int router) {
    float[] row = toCache[router];
    for (int i = 0; i < row.length; i++) {
      toNearest[i] = row[i] < toNearest[i] ? row[i] : toNearest[i];
    }
  }

  /** What one more copy there would save. */
  float at(int router) {
    float[] row = toCache[router];
    float sum = 0;
    for (int i = 0; i < row.length; i++) {
      float saved = toNearest[i] - row[i];
      sum += shares[i] * (saved + Math.abs(saved));
    }
    steps += row.length;
    return sum / 2;
  }

  /** The delay that is left, which is the most that any further copy could save. */
  float remaining() {
    float sum = 0;
    for (int i = 0; i < shares.length; i++) {
      sum += shares[i] * toNearest[i];
    }
    return sum;
  }

  private float[] delaysTo(@Nullable Name prefix) {
    List<Network.Origin> origins = prefix == null ? List.of() : network.originsOf(prefix);
    float[] row = new float[ingresses.length];
    for (int i = 0; i < row.length; i++) {
      Network.Origin origin = NearestCopy.originAmong(network, origins, ingresses[i], paths);
      row[i] =
          origin != null
              ? toCache[origin.router()][i] + origin.delay().toNanos() / 1e6f + HOP_MILLIS
              : LOST_ORIGIN_MILLIS;
    }
    return row;
  }
}
