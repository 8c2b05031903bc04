package cairn.strategies.cooperative;

import cairn.forwarder.caching.CachingStrategy;
import cairn.forwarder.caching.Plugin;
import cairn.forwarder.caching.StrategyContext;
import cairn.forwarder.caching.StrategyType;
import cairn.forwarder.network.Network;
import cairn.strategies.marking.LocalStrategy;
import cairn.strategies.marking.MarkingSettings;
import cairn.strategies.placement.Algorithm;
import java.util.List;
import java.util.function.Supplier;

/**
 * Offers the strategies that place content over a whole domain. Most are a {@link
 * CoordinatedStrategy} around the {@link Algorithm} of the same name.
 */
public final class CooperativePlugin implements Plugin {
  @Override
  public List<StrategyType> strategies() {
    return List.of(
        coordinated(
            Algorithm.GREEDY,
            "Each router keeps what is most requested in the misses from below (Banerjee 2018)."),
        coordinated(
            Algorithm.COOPERATIVE_ALLOCATION,
            "One copy of each name where it costs all routers least; misses go to the nearest (Yang 2016)."),
        coordinated(
            Algorithm.RANDOM_ALLOCATION,
            "One copy of each name at random; misses go to the nearest (Yang 2016's baseline)."),
        coordinated(
            Algorithm.DICC,
            "Routers agree on their contents through prices; misses go to the nearest copy (Hu 2012)."),
        StrategyType.of(
            "nearest-replica",
            "Each router stores for its own consumers; misses go to the nearest copy (Yang 2016's baseline).",
            context ->
                context
                    .domain()
                    .<CachingStrategy>map(domain -> new NearestReplica(context, domain))
                    .orElse(delivery -> true),
            NearestReplica.PERIOD,
            MarkingSettings.CONTROL_SHARE),
        StrategyType.of(
            "planned",
            "Holds what a saved plan says.",
            PlannedStrategy::new,
            PlannedStrategy.PLAN,
            MarkingSettings.LIFETIME));
  }

  private static StrategyType coordinated(Algorithm algorithm, String summary) {
    return CoordinatedStrategy.type(
        algorithm.name(),
        summary,
        (context, domain) ->
            algorithm == Algorithm.GREEDY && hasOneGateway(domain.network())
                ? LocalStrategy.ofAllRequests(context)
                : new CoordinatedStrategy(
                    context,
                    domain,
                    algorithm.routing(),
                    plannerOf(algorithm, context),
                    delivery -> true));
  }

  private static Supplier<PlacementPlanner> plannerOf(
      Algorithm algorithm, StrategyContext context) {
    return () ->
        algorithm == Algorithm.DICC
            ? new DiccPlanner(context)
            : new PlacementPlanner(
                context,
                algorithm.routing(),
                (problem, switching) -> algorithm.place(problem),
                algorithm != Algorithm.RANDOM_ALLOCATION);
  }

  /**
   * With one gateway all misses flow one way, so each router can run {@code greedy} alone on what
   * it sees.
   */
  private static boolean hasOneGateway(Network network) {
    return network.origins().stream().map(Network.Origin::router).distinct().count() == 1;
  }
}
