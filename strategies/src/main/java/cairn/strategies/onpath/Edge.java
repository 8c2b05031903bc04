package cairn.strategies.onpath;

import cairn.forwarder.caching.CachingStrategy;
import cairn.forwarder.caching.Delivery;
import cairn.forwarder.caching.Request;
import cairn.forwarder.caching.Store;
import cairn.forwarder.caching.StrategyContext;
import cairn.forwarder.caching.StrategyType;
import cairn.forwarder.packet.Marks;

/**
 * The strategy {@code edge}. Only the first cache that an Interest meets is searched, and only it
 * stores the Data. That cache puts a packet mark on the Interest, which tells later caches to let
 * it pass.
 *
 * <p>From Fayazbakhsh et al., "Less pain, most of the gain: incrementally deployable ICN", 2013.
 */
final class Edge implements CachingStrategy {
  static final StrategyType TYPE =
      StrategyType.of(
          "edge",
          "Only the cache nearest the consumer is searched, and only it stores the Data (Fayazbakhsh 2013).",
          Edge::new);

  private static final Marks PAST_THE_EDGE = Marks.of(1);

  private final Store store;

  private Edge(StrategyContext context) {
    store = context.store();
  }

  @Override
  public void onInterest(Request request) {
    if (!request.marks().isEmpty()) {
      request.skipLookup();
    } else if (store.capacity() > 0) {
      request.mark(PAST_THE_EDGE);
    }
  }

  @Override
  public boolean shouldStore(Delivery delivery) {
    return delivery.request().marks().isEmpty();
  }
}
