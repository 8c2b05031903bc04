package cairn.strategies.onpath;

import cairn.forwarder.caching.CachingStrategy;
import cairn.forwarder.caching.Delivery;
import cairn.forwarder.caching.Request;
import cairn.forwarder.caching.StrategyContext;
import cairn.forwarder.caching.StrategyType;
import cairn.forwarder.packet.Marks;
import java.util.random.RandomGenerator;

/**
 * The strategy {@code lcprob}. Each cache stores the Data with probability 1 / n, where n is the
 * number of routers between the server and the consumer, with or without a store. An Interest's
 * packet mark counts the routers below, and a Data's counts those above.
 *
 * <p>This is LCProb in Li et al., "Popularity-driven coordinated caching in Named Data Networking",
 * 2012.
 */
final class PathLengthChance implements CachingStrategy {
  static final StrategyType TYPE =
      StrategyType.of(
          "lcprob",
          "Each cache stores with probability 1/n, where n routers lie between the consumer and the router or producer that answered (LCProb in Li 2012).",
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
