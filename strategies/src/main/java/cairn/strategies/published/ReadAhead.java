package cairn.strategies.published;

import cairn.forwarder.caching.CachingStrategy;
import cairn.forwarder.caching.Delivery;
import cairn.forwarder.caching.Parameter;
import cairn.forwarder.caching.Request;
import cairn.forwarder.caching.StrategyContext;
import cairn.forwarder.caching.StrategyType;
import cairn.forwarder.packet.Marks;
import cairn.forwarder.packet.Name;

/**
 * The strategy {@code read-ahead}. It stores everything, and when a consumer's request for a
 * segment is answered, the consumer's router prefetches the next {@code depth} segments. At depth 1
 * this is libCacheSim's one-block lookahead, except that it need not first detect a sequential run,
 * because a segment's name identifies its object.
 */
record ReadAhead(StrategyContext context, int depth) implements CachingStrategy {
  private static final Parameter<Integer> DEPTH =
      Parameter.integer("depth", 4, 1, 256, "The segments to stay ahead by.");
  static final StrategyType TYPE =
      StrategyType.of(
          "read-ahead",
          "As lce, and a consumer's router prefetches the next segments of an object.",
          context -> new ReadAhead(context, context.get(DEPTH)),
          DEPTH);

  @Override
  public Marks onHit(Request request, Name dataName) {
    follow(request, dataName);
    return Marks.NONE;
  }

  /** Prefetching waits for the Data, whose FinalBlockId may say where the object ends. */
  @Override
  public boolean shouldStore(Delivery delivery) {
    follow(delivery.request(), delivery.name());
    return true;
  }

  private void follow(Request request, Name name) {
    long segment = name.segment();
    if (segment >= 0 && request.source() == Request.Source.CONSUMER && !request.isPrefetch()) {
      for (int ahead = 1; ahead <= depth && segment + ahead > 0; ahead++) {
        context.prefetch(name.withSegment(segment + ahead));
      }
    }
  }
}
