package cairn.strategies.published;

import cairn.forwarder.caching.Plugin;
import cairn.forwarder.caching.StrategyType;
import java.util.List;

/** Offers these strategies to the router. */
public final class PublishedPlugin implements Plugin {
  @Override
  public List<StrategyType> strategies() {
    return List.of(
        ReadAhead.TYPE,
        Wave.TYPE,
        MostPopular.TYPE,
        MaxGain.TYPE,
        GreedyPathReplication.TYPE,
        GradientAscent.TYPE);
  }
}
