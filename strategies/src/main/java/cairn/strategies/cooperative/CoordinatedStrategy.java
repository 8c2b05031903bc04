package cairn.strategies.cooperative;

import cairn.forwarder.caching.CachingStrategy;
import cairn.forwarder.caching.Delivery;
import cairn.forwarder.caching.Domain;
import cairn.forwarder.caching.Parameter;
import cairn.forwarder.caching.Request;
import cairn.forwarder.caching.Route;
import cairn.forwarder.caching.StrategyContext;
import cairn.forwarder.caching.StrategyType;
import cairn.strategies.coordination.Coordination;
import cairn.strategies.coordination.Directory;
import cairn.strategies.coordination.NearestCopy;
import cairn.strategies.coordination.Participant;
import cairn.strategies.coordination.RoundLength;
import cairn.strategies.marking.LocalStrategy;
import cairn.strategies.marking.MarkingSettings;
import cairn.strategies.marking.MeasuringStrategy;
import cairn.strategies.placement.Routing;
import com.google.common.collect.Lists;
import java.time.Duration;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Supplier;

/**
 * A strategy that follows a central plan: {@code greedy}, {@code dicc}, {@code
 * cooperative-allocation}, {@code random-allocation}, or a plug-in's planned scheme. Each router
 * reports its consumers' requests to the coordinator, whose {@link PlacementPlanner} runs the
 * algorithm. The router keeps what the plan assigns to it, and steers misses to the nearest copy if
 * the algorithm assumes that. After some rounds without a plan, it keeps what its own consumers
 * request most.
 */
public final class CoordinatedStrategy extends MeasuringStrategy implements Participant {
  private final Domain domain;
  private final Routing routing;
  private final CachingStrategy fallback;
  private final Coordination coordination;
  private int roundsWithoutPlan;

  /** The fallback routes and stores the names that the plan does not list. */
  public CoordinatedStrategy(
      StrategyContext context,
      Domain domain,
      Routing routing,
      Supplier<PlacementPlanner> planner,
      CachingStrategy fallback) {
    super(context);
    this.domain = domain;
    this.routing = routing;
    this.fallback = fallback;
    Duration period = context.get(MarkingSettings.PERIOD);
    RoundLength length =
        new RoundLength(period, period, 0, context.get(MarkingSettings.CONTROL_SHARE));
    coordination = new Coordination(context, domain, ranges, length, planner::get, this);
  }

  /**
   * Describes such a strategy. On a router without a domain it keeps what is requested most there.
   */
  public static StrategyType type(
      String name,
      String summary,
      BiFunction<StrategyContext, Domain, CachingStrategy> factory,
      Parameter<?>... own) {
    return StrategyType.of(
        name,
        summary,
        context ->
            context
                .domain()
                .map(domain -> factory.apply(context, domain))
                .orElseGet(() -> LocalStrategy.ofAllRequests(context)),
        MarkingSettings.measuring(
            Lists.asList(MarkingSettings.CONTROL_SHARE, own).toArray(Parameter<?>[]::new)));
  }

  @Override
  protected boolean isCounted(Request request) {
    return !coordination.hasPlan() && request.source() == Request.Source.CONSUMER;
  }

  @Override
  protected void onAnswer(Request request) {
    super.onAnswer(request);
    if (request.source() == Request.Source.CONSUMER && !request.isPrefetch()) {
      coordination.countRequest(request.name());
      coordination.countData(request.name());
    }
  }

  @Override
  public Route onMiss(Request request) {
    int[] holders = coordination.directory().holders(keyOf(request.name()));
    if (holders.length == 0) {
      return fallback.onMiss(request);
    }
    return routing == Routing.ON_PATH ? Route.byFib() : NearestCopy.route(domain, request, holders);
  }

  @Override
  protected boolean shouldStoreUnmarked(Delivery delivery) {
    return fallback.shouldStore(delivery);
  }

  @Override
  protected void onRound() {
    if (!coordination.hasPlan() && ++roundsWithoutPlan > Coordination.ROUNDS_REMEMBERED) {
      context.count("rounds-without-plan", 1);
      choose();
    }
  }

  @Override
  public void onPlan(Directory directory, byte[] forAll, byte[] own) {
    if (!directory.equals(marked())) {
      mark(directory, Map.of());
    }
  }

  @Override
  public void onPlanExpired() {
    roundsWithoutPlan = Coordination.ROUNDS_REMEMBERED;
  }

  @Override
  public byte[] answer(byte[] question) {
    return DiccPlanner.solveKnapsack(question);
  }

  @Override
  public void onDomainChange() {
    coordination.onDomainChange();
    fallback.onDomainChange();
  }

  @Override
  public void onMessage(int from, byte[] message) {
    coordination.onMessage(from, message);
  }
}
