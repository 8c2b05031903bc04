package @package@;

import cairn.forwarder.caching.EvictionType;
import cairn.forwarder.caching.ForwardingType;
import cairn.forwarder.caching.Plugin;
import cairn.forwarder.caching.StrategyType;
import cairn.strategies.planning.PlannedScheme;
import java.util.List;

/** Tells Cairn what this jar offers. Delete what you do not need. */
public final class MyPlugin implements Plugin {
  @Override
  public List<StrategyType> strategies() {
    return List.of(
        StrategyType.of(
            "my-prefetcher", "fetches the next segments", MyPrefetcher::new, MyPrefetcher.AHEAD),
        PlannedScheme.of(MyPlanner::plan).named("my-planner", "one copy, near its consumers"));
  }

  @Override
  public List<EvictionType> evictions() {
    return List.of(EvictionType.of("my-eviction", "the largest packet goes", MyEviction::new));
  }

  @Override
  public List<ForwardingType> forwardings() {
    return List.of(ForwardingType.of("my-forwarding", "the fastest next hop", MyForwarding::new));
  }
}
