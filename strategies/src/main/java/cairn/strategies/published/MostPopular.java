package cairn.strategies.published;

import cairn.forwarder.caching.CachingStrategy;
import cairn.forwarder.caching.Delivery;
import cairn.forwarder.caching.Domain;
import cairn.forwarder.caching.Parameter;
import cairn.forwarder.caching.Request;
import cairn.forwarder.caching.StrategyContext;
import cairn.forwarder.caching.StrategyType;
import cairn.forwarder.packet.Marks;
import cairn.forwarder.packet.Name;

/**
 * The strategy {@code mpc}, Most Popular Content. Each cache counts requests by object. When the
 * count of an object that it holds reaches the threshold, it has its neighbours fetch that object,
 * and resets the count. Apart from that, only the cache next to the producer stores Data.
 *
 * <p>From Bernardini, Silverston and Festor, "MPC: popularity-based caching strategy for content
 * centric networks", 2013. The details follow their simulator, SocialCCNSim.
 */
final class MostPopular implements CachingStrategy {
  private static final Parameter<Integer> THRESHOLD =
      Parameter.integer("threshold", 10, 1, 1_000_000, "The requests that make a name popular.");
  static final StrategyType TYPE =
      StrategyType.of(
          "mpc",
          "Most Popular Content: a cache pushes popular names to its neighbours (Bernardini 2013).",
          MostPopular::new,
          THRESHOLD);

  private static final Marks FROM_A_CACHE = Marks.of(1);

  private final StrategyContext context;
  private final int threshold;
  private final FetchCounts requests;

  private MostPopular(StrategyContext context) {
    this.context = context;
    this.threshold = context.get(THRESHOLD);
    this.requests = new FetchCounts(context);
  }

  @Override
  public void onInterest(Request request) {
    if (!request.isPrefetch() && context.store().capacity() > 0) {
      requests.add(request.name());
    }
  }

  @Override
  public Marks onHit(Request request, Name dataName) {
    if (!request.isPrefetch() && requests.of(request.name()) >= threshold) {
      requests.resetAfter(request.name());
      context.domain().ifPresent(domain -> push(domain, dataName));
    }
    return FROM_A_CACHE;
  }

  private void push(Domain domain, Name name) {
    for (int neighbour : domain.network().neighbours(domain.self())) {
      if (domain.network().capacity(neighbour) > 0) {
        context.prefetchAt(neighbour, name);
      }
    }
  }

  @Override
  public boolean shouldStore(Delivery delivery) {
    if (context.store().capacity() > 0) {
      delivery.mark(FROM_A_CACHE);
    }
    return delivery.marks().isEmpty();
  }
}
