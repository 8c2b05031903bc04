package cairn.strategies.onpath;

import cairn.forwarder.caching.CachingStrategy;
import cairn.forwarder.caching.Delivery;
import cairn.forwarder.caching.Request;
import cairn.forwarder.caching.Store;
import cairn.forwarder.caching.StrategyContext;
import cairn.forwarder.caching.StrategyType;
import cairn.forwarder.packet.Marks;

/**
 * The strategy {@code cl4m}. Of the caches between the server and the consumer, only the one with
 * the highest betweenness centrality stores the Data. A tie goes to the cache nearest the consumer,
 * and without a network file all caches tie.
 *
 * <p>A cache's <i>rank</i> is its betweenness as a whole number. An Interest's packet mark is the
 * highest rank among the caches below, and a Data's is the highest above.
 *
 * <p>From Chai, He, Psaras and Pavlou, "Cache 'less for more' in information-centric networks",
 * 2012.
 */
final class CacheLessForMore implements CachingStrategy {
  static final StrategyType TYPE =
      StrategyType.of(
          "cl4m",
          "Cache Less for More: the cache with the highest betweenness stores (Chai 2012).",
          CacheLessForMore::new);

  private static final double NINE_DECIMALS = 1e9;

  private final Store store;
  private final long rank;
  private final Marks ownRank;

  private CacheLessForMore(StrategyContext context) {
    double betweenness =
        context.domain().map(domain -> domain.network().betweenness(domain.self())).orElse(0.0);
    store = context.store();
    // Ranks start at 1, because a missing mark reads as 0.
    rank = 1 + Math.round(betweenness * NINE_DECIMALS);
    ownRank = Marks.of(rank);
  }

  @Override
  public void onInterest(Request request) {
    if (store.capacity() > 0 && rank > request.marks().get(0)) {
      request.mark(ownRank);
    }
  }

  @Override
  public boolean shouldStore(Delivery delivery) {
    if (store.capacity() == 0 || rank < delivery.marks().get(0)) {
      return false;
    }
    delivery.mark(ownRank);
    return rank > delivery.request().marks().get(0);
  }
}
