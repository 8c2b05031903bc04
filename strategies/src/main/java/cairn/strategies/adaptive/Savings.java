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

/**
 * Works out how much delay the copies of one object save its average request, in milliseconds one
 * way. Call {@link #startOn} for an object and {@link #assumeCopyAt} for each copy that it has;
 * {@link #at} then gives the saving of one more.
 */
final class Savings {
  /**
   * This is added for each link, so that fewer hops are better even in a network without delays.
   */
  private static final float HOP_MILLIS = 0.01f;

  /** The delay that is assumed for an origin that cannot be reached. */
  private static final float LOST_ORIGIN_MILLIS = 25;

  private static final float UNREACHABLE_MILLIS = 1e6f;

  private final Network network;
  private final ShortestPaths paths;
  private final Regions regions;
  private final int[] ingresses;

  // Each of these arrays and rows has one element for each ingress.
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

  /** The work done so far, in a unit that does not depend on the machine's speed. */
  long steps() {
    return steps;
  }

  /** Starts on an object as if it had no copies. */
  void startOn(ObjectState object) {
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

  /** The delay that one more copy at this router would save. */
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

  /** The mean delay with the copies assumed so far, which is the most that another could save. */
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
