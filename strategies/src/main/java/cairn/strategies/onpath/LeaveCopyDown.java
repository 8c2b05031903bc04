package cairn.strategies.onpath;

import cairn.forwarder.caching.CachingStrategy;
import cairn.forwarder.caching.Delivery;
import cairn.forwarder.caching.StrategyType;
import cairn.forwarder.packet.Marks;

/**
 * Laoutaris, Che and Stavrakakis, "The LCD interconnection of LRU caches and its analysis", 2006.
 * Data is marked once a copy has been left, so unmarked Data has come straight from its server.
 */
final class LeaveCopyDown implements CachingStrategy {
  static final StrategyType TYPE =
      StrategyType.of(
          "lcd",
          "Leave Copy Down: only the first cache below the server stores (Laoutaris 2006).",
          context -> new LeaveCopyDown());

  private static final Marks COPIED = Marks.of(1);

  @Override
  public boolean shouldStore(Delivery delivery) {
    if (!delivery.marks().isEmpty() || !delivery.isStorable()) {
      return false;
    }
    delivery.mark(COPIED);
    return true;
  }
}
