package cairn.strategies.onpath;

import cairn.forwarder.caching.CachingStrategy;
import cairn.forwarder.caching.Parameter;
import cairn.forwarder.caching.Plugin;
import cairn.forwarder.caching.StrategyContext;
import cairn.forwarder.caching.StrategyType;
import java.util.List;

/**
 * Offers the on-path strategies to the router. Three are short enough to be written here: {@code
 * none} never stores, {@code lce} stores every Data at every cache (Jacobson et al. 2009), and
 * {@code bernoulli} stores with a fixed probability (LCUniP in Li et al. 2012).
 */
public final class OnPathPlugin implements Plugin {
  private static final Parameter<Double> P =
      Parameter.number("p", 0.1, 0, 1, "The probability of storing.");

  @Override
  public List<StrategyType> strategies() {
    return List.of(
        StrategyType.of("none", "Never stores.", context -> delivery -> false),
        StrategyType.of(
            "lce",
            "Leave Copy Everywhere: every cache on the Data's way back stores it (Jacobson 2009).",
            context -> delivery -> true),
        StrategyType.of(
            "bernoulli",
            "Each cache stores with a fixed probability (LCUniP in Li 2012).",
            OnPathPlugin::bernoulli,
            P),
        LeaveCopyDown.TYPE,
        Edge.TYPE,
        CacheLessForMore.TYPE,
        PathLengthChance.TYPE,
        RandomChoice.TYPE,
        ProbCache.ORIGINAL,
        ProbCache.PLUS);
  }

  private static CachingStrategy bernoulli(StrategyContext context) {
    double p = context.get(P);
    return delivery -> context.random().nextDouble() < p;
  }
}
