package cairn.strategies.hashing;

import cairn.forwarder.caching.Plugin;
import cairn.forwarder.caching.StrategyType;
import java.util.List;

/** Offers hash routing to the router. */
public final class HashingPlugin implements Plugin {
  @Override
  public List<StrategyType> strategies() {
    return List.of(HashRouting.TYPE);
  }
}
