package cairn.strategies.popularity;

import cairn.forwarder.caching.CachingStrategy;
import cairn.forwarder.caching.Plugin;
import cairn.forwarder.caching.Request;
import cairn.forwarder.caching.StrategyType;
import cairn.strategies.marking.LocalStrategy;
import cairn.strategies.marking.MarkingSettings;
import cairn.strategies.placement.TreeRule;
import java.util.List;

/**
 * Offers the strategies that need no coordinator: the two {@link TreeStrategy}s, and {@code
 * greedy-local}, under which each router keeps what its own consumers request most.
 */
public final class PopularityPlugin implements Plugin {
  @Override
  public List<StrategyType> strategies() {
    return List.of(
        tree(
            TreeRule.TOP_DOWN,
            "The gateway keeps the most requested names, and each router below it the most requested of the rest (Li 2012)."),
        tree(
            TreeRule.ASYMP_OPT,
            "The routers nearest the consumers keep the most requested names, and each router above them the most requested of the rest (Li 2012)."),
        StrategyType.of(
            "greedy-local",
            "Each router keeps what its own consumers request most (Hu 2012's baseline).",
            context ->
                new LocalStrategy(context, request -> request.source() == Request.Source.CONSUMER),
            MarkingSettings.measuring()));
  }

  private static StrategyType tree(TreeRule rule, String summary) {
    return StrategyType.of(
        rule.name(),
        summary,
        context ->
            context
                .domain()
                .<CachingStrategy>map(domain -> new TreeStrategy(context, domain, rule))
                .orElseGet(() -> LocalStrategy.ofAllRequests(context)),
        MarkingSettings.measuring(MarkingSettings.CONTROL_SHARE));
  }
}
