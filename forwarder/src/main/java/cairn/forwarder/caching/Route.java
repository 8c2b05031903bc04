package cairn.forwarder.caching;

import static com.google.common.base.Preconditions.checkArgument;

import cairn.forwarder.Internal;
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

  /** The most stores that one request can be steered to, one after another. */
  public static final int MAX_STEPS = 16;

  private static final int DEFAULT_STEPS = 2;
  private static final int[] NO_ROUTERS = {};

  private static final Route BY_FIB = new Route(Network.NONE, null);
  private static final Route THROUGH_HERE = new Route(Network.NONE, Return.THROUGH_HERE);
  private static final Route DIRECT = new Route(Network.NONE, Return.DIRECT);
  private static final Route DIRECT_WITH_COPY = new Route(Network.NONE, Return.DIRECT_WITH_COPY);

  private final int cache;
  private final @Nullable Return way;
  private final int maxSteps;
  private final int[] searched;
  private final @Nullable Route afterSearch;

  private Route(int cache, @Nullable Return way) {
    this(cache, way, 0, NO_ROUTERS, null);
  }

  private Route(
      int cache, @Nullable Return way, int maxSteps, int[] searched, @Nullable Route afterSearch) {
    this.cache = cache;
    this.way = way;
    this.maxSteps = maxSteps;
    this.searched = searched;
    this.afterSearch = afterSearch;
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
   * steer the Interest to one more store, whose Data returns through it. Naming this router means
   * {@code toOrigin(THROUGH_HERE)}. This is {@link #toCache(int, int)} with two steps.
   */
  public static Route toCache(int router) {
    return toCache(router, DEFAULT_STEPS);
  }

  /**
   * As {@link #toCache(int)}, for a request that may visit up to {@code maxSteps} stores, such as
   * along a trail. Its Data returns through each of them. If the request has been steered that
   * often already, this means {@code toOrigin(THROUGH_HERE)}, and the router counts it in {@code
   * steering-cut-short}.
   *
   * @param maxSteps from 1 to {@link #MAX_STEPS}
   */
  public static Route toCache(int router, int maxSteps) {
    checkArgument(router >= 0, "no such router: %s", router);
    checkArgument(
        maxSteps >= 1 && maxSteps <= MAX_STEPS, "a request takes 1 to 16 steps, not %s", maxSteps);
    return new Route(router, null, maxSteps, NO_ROUTERS, null);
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

  /**
   * Returns a route that first asks these routers' stores, all at once, and follows this route only
   * if none of them has the Data. Routers that are not live, and this one, are left out. A store
   * that has not answered within twice the round trip plus 100 ms counts as having missed. For an
   * expanding search, write {@code byFib().afterSearching(far).afterSearching(near)}.
   *
   * <p>A searched router's strategy sees a {@linkplain Request.Source#STEERED steered} request. On
   * a miss the route that it returns is ignored, and the Interest is not forwarded.
   */
  public Route afterSearching(int... routers) {
    return new Route(cache, way, maxSteps, routers.clone(), this);
  }

  @Internal
  public int maxSteps() {
    return maxSteps;
  }

  /** The routers given to {@link #afterSearching}. The array must not be changed. */
  @Internal
  public int[] searched() {
    return searched;
  }

  /** The route to follow if the search fails, or null if there is no search. */
  @Internal
  public @Nullable Route afterSearch() {
    return afterSearch;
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
