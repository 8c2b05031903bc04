package cairn.strategies.onpath;

import cairn.forwarder.caching.CachingStrategy;
import cairn.forwarder.caching.Delivery;
import cairn.forwarder.caching.StrategyType;
import cairn.forwarder.packet.Marks;

/**
 * The strategy {@code lcd}, Leave Copy Down. Only the first cache below the server stores the Data,
 * so each further request moves a copy one cache nearer the consumer. That cache puts a packet mark
 * on the Data, which tells later caches not to store it.
 *
 * <p>From Laoutaris, Che and Stavrakakis, "The LCD interconnection of LRU caches and its analysis",
 * 2006.
 */
final class LeaveCopyDown implements CachingStrategy {
  static final StrategyType TYPE =
      StrategyType.of(
          "lcd",
          "Leave Copy Down: only the first cache on the Data's way back stores it (Laoutaris 2006).",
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
