package cairn.forwarder.caching;

import static com.google.common.base.Preconditions.checkArgument;

import cairn.forwarder.network.Network;
import org.jspecify.annotations.Nullable;

/**
 * Where an Interest goes after a miss: along the FIB, or <i>steered</i> straight to another router
 * of the domain. Steering never costs a delivery. Where it is not possible, the Interest goes to
 * the origin by the FIB.
 */
public final class Route {
  /**
   * The path that Data takes from the origin's router back to the router that steered the Interest
   * here.
   */
  public enum Return {
    /** The Data passes through this router, which may store it. */
    THROUGH_HERE,
    /** The Data takes the shortest path, and this router does not see it. */
    DIRECT,
    /**
     * The Data takes the shortest path, and this router gets a copy from where the two paths part.
     */
    DIRECT_WITH_COPY
  }

  private static final Route BY_FIB = new Route(Network.NONE, null);
  private static final Route THROUGH_HERE = new Route(Network.NONE, Return.THROUGH_HERE);
  private static final Route DIRECT = new Route(Network.NONE, Return.DIRECT);
  private static final Route DIRECT_WITH_COPY = new Route(Network.NONE, Return.DIRECT_WITH_COPY);

  private final int cache;
  private final @Nullable Return way;

  private Route(int cache, @Nullable Return way) {
    this.cache = cache;
    this.way = way;
  }

  /**
   * Forwards the Interest hop by hop, and every router on the way consults its own strategy. For a
   * request that was steered here, this means {@code toOrigin(THROUGH_HERE)}.
   */
  public static Route byFib() {
    return BY_FIB;
  }

  /**
   * Steers the Interest straight to another router's store. The routers in between neither search
   * their stores nor show the Data to their strategies. If that store misses, its strategy may
   * steer the Interest to one more store, whose Data returns through it. Naming this router, or
   * steering a request for a third time, means {@code toOrigin(THROUGH_HERE)}.
   */
  public static Route toCache(int router) {
    checkArgument(router >= 0, "no such router: %s", router);
    return new Route(router, null);
  }

  /**
   * Steers the Interest straight to the origin's router and out of the domain, without searching
   * any store. If the request was not steered here, its Data returns through this router whatever
   * the {@code way}.
   */
  public static Route toOrigin(Return way) {
    return switch (way) {
      case THROUGH_HERE -> THROUGH_HERE;
      case DIRECT -> DIRECT;
      case DIRECT_WITH_COPY -> DIRECT_WITH_COPY;
    };
  }

  /** The router given to {@link #toCache}, or {@code Network.NONE}. */
  public int cache() {
    return cache;
  }

  /** The way given to {@link #toOrigin}, or null. */
  public @Nullable Return way() {
    return way;
  }
}
