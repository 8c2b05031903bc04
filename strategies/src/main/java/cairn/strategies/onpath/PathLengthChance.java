package cairn.strategies.onpath;

import cairn.forwarder.caching.CachingStrategy;
import cairn.forwarder.caching.Delivery;
import cairn.forwarder.caching.Request;
import cairn.forwarder.caching.StrategyContext;
import cairn.forwarder.caching.StrategyType;
import cairn.forwarder.packet.Marks;
import java.util.random.RandomGenerator;

/**
 * LCProb in Li et al., "Popularity-driven coordinated caching in Named Data Networking", 2012. An
 * Interest counts the routers below and Data those above, whether or not they have a store.
 */
final class PathLengthChance implements CachingStrategy {
  static final StrategyType TYPE =
      StrategyType.of(
          "lcprob",
          "Each cache stores with probability 1 / routers below the server (LCProb in Li 2012).",
          PathLengthChance::new);

  private final RandomGenerator random;

  private PathLengthChance(StrategyContext context) {
    random = context.random();
  }

  @Override
  public void onInterest(Request request) {
    request.mark(Marks.of(request.marks().get(0) + 1));
  }

  @Override
  public boolean shouldStore(Delivery delivery) {
    long above = delivery.marks().get(0);
    long below = delivery.request().marks().get(0);
    delivery.mark(Marks.of(above + 1));
    return random.nextDouble() < 1.0 / (above + 1 + below);
  }
}
