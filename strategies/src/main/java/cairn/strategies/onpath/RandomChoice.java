package cairn.strategies.onpath;

import cairn.forwarder.caching.CachingStrategy;
import cairn.forwarder.caching.Delivery;
import cairn.forwarder.caching.Request;
import cairn.forwarder.caching.Store;
import cairn.forwarder.caching.StrategyContext;
import cairn.forwarder.caching.StrategyType;
import cairn.forwarder.packet.Marks;
import java.util.random.RandomGenerator;

/**
 * The strategy {@code random-choice}. Exactly one cache between the server and the consumer stores
 * the Data, and all have the same chance. An Interest's packet mark counts the caches below. Until
 * one has taken the Data, each takes it with probability 1 / (caches left), and marks it as taken.
 *
 * <p>This is the random baseline in Chai et al., "Cache 'less for more' in information-centric
 * networks", 2012.
 */
final class RandomChoice implements CachingStrategy {
  static final StrategyType TYPE =
      StrategyType.of(
          "random-choice",
          "Exactly one cache on the Data's way back stores it, chosen at random (Chai 2012).",
          RandomChoice::new);

  private static final Marks TAKEN = Marks.of(1);

  private final Store store;
  private final RandomGenerator random;

  private RandomChoice(StrategyContext context) {
    store = context.store();
    random = context.random();
  }

  @Override
  public void onInterest(Request request) {
    if (store.capacity() > 0) {
      request.mark(Marks.of(request.marks().get(0) + 1));
    }
  }

  @Override
  public boolean shouldStore(Delivery delivery) {
    if (!delivery.marks().isEmpty() || !delivery.isStorable()) {
      return false;
    }
    long cachesLeft = 1 + delivery.request().marks().get(0);
    boolean chosen = random.nextDouble() < 1.0 / cachesLeft;
    if (chosen) {
      delivery.mark(TAKEN);
    }
    return chosen;
  }
}
