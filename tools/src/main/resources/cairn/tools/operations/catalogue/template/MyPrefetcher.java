package @package@;

import cairn.forwarder.caching.CachingStrategy;
import cairn.forwarder.caching.Delivery;
import cairn.forwarder.caching.Parameter;
import cairn.forwarder.caching.Request;
import cairn.forwarder.caching.StrategyContext;

/** Stores what passes, and fetches the segments after the one that a consumer asks for. */
final class MyPrefetcher implements CachingStrategy {
  static final Parameter<Integer> AHEAD =
      Parameter.integer("ahead", 2, 1, 64, "how many segments to fetch early");

  private final StrategyContext context;

  MyPrefetcher(StrategyContext context) {
    this.context = context;
  }

  @Override
  public void onInterest(Request request) {
    long segment = request.name().segment();
    if (segment >= 0 && request.source() == Request.Source.CONSUMER && !request.isPrefetch()) {
      for (int i = 1; i <= context.get(AHEAD); i++) {
        if (context.prefetch(request.name().withSegment(segment + i))) {
          context.count("fetched-early", 1);
        }
      }
    }
  }

  @Override
  public boolean shouldStore(Delivery delivery) {
    return true;
  }
}
