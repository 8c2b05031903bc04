package cairn.strategies.onpath;

import cairn.forwarder.caching.CachingStrategy;
import cairn.forwarder.caching.Delivery;
import cairn.forwarder.caching.Parameter;
import cairn.forwarder.caching.Request;
import cairn.forwarder.caching.StrategyContext;
import cairn.forwarder.caching.StrategyType;
import cairn.forwarder.packet.Marks;
import cairn.forwarder.packet.Name;

/**
 * The strategies {@code probcache} and {@code probcache-plus}. A cache is more likely to store the
 * nearer it is to the consumer and the more room there is below it. The probability is N / (T × its
 * capacity) × x / c. Here c is the number of caches below the server, x is this cache's place among
 * them from 1, N is the capacity of this cache and those below, and T is {@code time-window}.
 * Packet marks carry these counts. A router that gets none stores with probability 1 / T.
 *
 * <p>{@code probcache-plus} uses (x / c)^c in place of x / c. There c also counts a server that is
 * a cache, and N also counts the router just above.
 *
 * <p>From Psaras, Chai and Pavlou, "Probabilistic in-network caching for information-centric
 * networks", 2012. The 2014 extension follows the Icarus simulator.
 */
final class ProbCache implements CachingStrategy {
  private static final Parameter<Double> TIME_WINDOW =
      Parameter.number(
          "time-window",
          10,
          0.001,
          1e6,
          "The probability of storing is divided by this, which is the paper's T.");

  static final StrategyType ORIGINAL =
      StrategyType.of(
          "probcache",
          "Each cache stores at random, more readily near the consumer and with more room on the rest of the path (Psaras 2012).",
          context -> new ProbCache(context, false),
          TIME_WINDOW);
  static final StrategyType PLUS =
      StrategyType.of(
          "probcache-plus",
          "ProbCache with a stronger pull towards the consumer (Psaras 2014).",
          context -> new ProbCache(context, true),
          TIME_WINDOW);

  // The positions of an Interest's packet marks.
  private static final int CACHES_BELOW = 0;
  private static final int CAPACITY_BELOW = 1;
  // The positions of a Data's packet marks.
  private static final int CACHES_PASSED = 0;
  private static final int SERVED_BY_CACHE = 1;
  private static final int CAPACITY_JUST_ABOVE = 2;

  private final StrategyContext context;
  private final boolean plus;
  private final double timeWindow;

  private ProbCache(StrategyContext context, boolean plus) {
    this.context = context;
    this.plus = plus;
    this.timeWindow = context.get(TIME_WINDOW);
  }

  @Override
  public void onInterest(Request request) {
    int capacity = context.store().capacity();
    if (capacity > 0) {
      Marks below = request.marks();
      request.mark(Marks.of(below.get(CACHES_BELOW) + 1, below.get(CAPACITY_BELOW) + capacity));
    }
  }

  @Override
  public Marks onHit(Request request, Name dataName) {
    return plus ? Marks.of(0, 1, context.store().capacity()) : Marks.NONE;
  }

  @Override
  public boolean shouldStore(Delivery delivery) {
    int capacity = context.store().capacity();
    Marks above = delivery.marks();
    Marks below = delivery.request().marks();
    long x = above.get(CACHES_PASSED) + (capacity > 0 ? 1 : 0);
    delivery.mark(plus ? Marks.of(x, above.get(SERVED_BY_CACHE), capacity) : Marks.of(x));
    if (capacity == 0) {
      return false;
    }
    // Under the original ProbCache, Data has only its first mark, and the other two read as 0.
    double c = (double) x + below.get(CACHES_BELOW) + above.get(SERVED_BY_CACHE);
    double n = (double) capacity + below.get(CAPACITY_BELOW) + above.get(CAPACITY_JUST_ABOVE);
    double weight = plus ? Math.pow(x / c, c) : x / c;
    return context.random().nextDouble() < n / (timeWindow * capacity) * weight;
  }
}
