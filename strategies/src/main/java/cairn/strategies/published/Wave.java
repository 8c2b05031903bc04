package cairn.strategies.published;

import cairn.forwarder.caching.CachingStrategy;
import cairn.forwarder.caching.Delivery;
import cairn.forwarder.caching.Parameter;
import cairn.forwarder.caching.Request;
import cairn.forwarder.caching.Store;
import cairn.forwarder.caching.StrategyContext;
import cairn.forwarder.caching.StrategyType;
import cairn.forwarder.packet.Marks;
import cairn.forwarder.packet.Name;
import java.util.Map;

/**
 * The strategy {@code wave}. A server marks some of an object's first segments as <i>suggested</i>,
 * and only the next cache down stores those. The <i>window</i> of suggested segments grows by a
 * factor with each download, so a popular object spreads towards its consumers ever faster.
 * Producers do not run the strategy, so the first cache below a producer keeps the producer's
 * windows.
 *
 * <p>This is Algorithm 1 of Cho, Lee, Park, Kwon, Choi and Pack, "WAVE: popularity-based and
 * collaborative in-network caching for content-oriented networks", 2012.
 */
final class Wave implements CachingStrategy {
  private static final Parameter<Integer> BASE =
      Parameter.integer(
          "base",
          2,
          2,
          64,
          "Each download moves this many times as many segments as the one before.");
  static final StrategyType TYPE =
      StrategyType.of(
          "wave",
          "Each download moves exponentially more of an object's segments one cache nearer the consumer (Cho 2012).",
          Wave::new,
          BASE);

  private static final Marks SUGGESTED = Marks.of(1);
  private static final Marks NOT_SUGGESTED = Marks.of(0);
  private static final int FROM_PRODUCER = Integer.MIN_VALUE;

  private record Key(long object, int downstream) {}

  private static final class Window {
    int state;
    long lastSuggested;
  }

  private final Store store;
  private final int base;
  private final Map<Key, Window> windows;

  private Wave(StrategyContext context) {
    store = context.store();
    base = context.get(BASE);
    windows = RecentNames.mapFor(store);
  }

  @Override
  public Marks onHit(Request request, Name name) {
    long next = name.segment() + 1;
    boolean isLast = next <= 0 || !store.contains(name.withSegment(next));
    return suggests(name, request.from(), isLast) ? SUGGESTED : NOT_SUGGESTED;
  }

  @Override
  public boolean shouldStore(Delivery delivery) {
    if (store.capacity() == 0) {
      return false;
    }
    delivery.mark(NOT_SUGGESTED);
    Name name = delivery.name();
    return delivery.marks().isEmpty()
        ? suggests(name, FROM_PRODUCER, name.segment() == delivery.lastSegment())
        : delivery.marks().equals(SUGGESTED);
  }

  /**
   * Returns whether to suggest this segment to that router, and updates its window. The paper
   * numbers chunks from 1, and a name with no segment is an object of one chunk.
   */
  private boolean suggests(Name name, int downstream, boolean isLastHeld) {
    long chunk = Math.max(1, name.segment() + 1);
    Name object = name.segment() < 0 ? name : name.prefix(name.size() - 1);
    Window window =
        windows.computeIfAbsent(new Key(object.fingerprint(0), downstream), key -> new Window());
    if (chunk <= window.lastSuggested) {
      // The chunk was suggested before and is requested again, so it has been evicted below. The
      // window shrinks back to it.
      window.state = 0;
      for (long rest = chunk; rest >= base; rest /= base) {
        window.state++;
      }
    }
    boolean suggested = chunk <= (Math.pow(base, window.state + 1.0) - 1) / (base - 1);
    window.lastSuggested = suggested ? chunk : window.lastSuggested;
    window.state = Math.min(Long.SIZE, window.state + (isLastHeld ? 1 : 0));
    return suggested;
  }
}
