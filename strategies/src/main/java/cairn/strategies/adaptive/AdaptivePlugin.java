package cairn.strategies.adaptive;

import cairn.forwarder.caching.Plugin;
import cairn.forwarder.caching.StrategyType;
import java.util.List;

/** Offers the adaptive strategy to the router. */
public final class AdaptivePlugin implements Plugin {
  @Override
  public List<StrategyType> strategies() {
    return List.of(Adaptive.TYPE);
  }
}
