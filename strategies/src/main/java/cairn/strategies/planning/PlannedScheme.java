package cairn.strategies.planning;

import cairn.forwarder.caching.CachingStrategy;
import cairn.forwarder.caching.Parameter;
import cairn.forwarder.caching.StrategyContext;
import cairn.forwarder.caching.StrategyType;
import cairn.strategies.cooperative.CoordinatedStrategy;
import cairn.strategies.cooperative.PlacementPlanner;
import cairn.strategies.placement.Routing;
import com.google.common.collect.Maps;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Turns a {@link PlanningFunction} into a caching strategy. Cairn counts the requests, runs the
 * rounds, distributes the plan, pins the copies and sends each miss to the nearest one. The
 * strategy has the same parameters as {@code dicc}.
 */
public final class PlannedScheme {
  private final PlanningFunction function;
  private final Routing routing;
  private final Function<StrategyContext, CachingStrategy> fallback;

  private PlannedScheme(
      PlanningFunction function,
      Routing routing,
      Function<StrategyContext, CachingStrategy> fallback) {
    this.function = function;
    this.routing = routing;
    this.fallback = fallback;
  }

  /** Makes a scheme that steers each miss to the nearest planned copy. */
  public static PlannedScheme of(PlanningFunction function) {
    return new PlannedScheme(function, Routing.NEAREST_REPLICA, context -> delivery -> true);
  }

  /**
   * Returns a scheme that steers nothing, so a request meets only the copies on its way to the
   * origin.
   */
  public PlannedScheme onPath() {
    return new PlannedScheme(function, Routing.ON_PATH, fallback);
  }

  /**
   * Returns a scheme that leaves unplanned objects to another strategy. By default they go by the
   * FIB and use any spare room. That strategy's {@code onMiss} is called for objects that no router
   * is to hold, and its {@code shouldStore} for those that this router is not to hold. Its {@code
   * onDomainChange} is called too.
   */
  public PlannedScheme withFallback(Function<StrategyContext, CachingStrategy> factory) {
    return new PlannedScheme(function, routing, factory);
  }

  /**
   * Makes the type to return from {@code Plugin.strategies}, with any parameters of the scheme's
   * own.
   */
  public StrategyType named(String name, String summary, Parameter<?>... own) {
    return CoordinatedStrategy.type(
        name,
        summary,
        (context, domain) -> {
          Map<Parameter<?>, Object> values = Maps.toMap(List.of(own), context::get);
          PlacementPlanner.Rule rule =
              (problem, switching) -> {
                ProblemDraft draft = new ProblemDraft(problem, switching.held(), values);
                function.plan(draft);
                return draft.placement();
              };
          return new CoordinatedStrategy(
              context,
              domain,
              routing,
              () -> new PlacementPlanner(context, routing, rule, false),
              fallback.apply(context));
        },
        own);
  }
}
