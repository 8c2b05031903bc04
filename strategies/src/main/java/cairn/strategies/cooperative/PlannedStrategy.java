package cairn.strategies.cooperative;

import static com.google.common.base.Preconditions.checkArgument;

import cairn.forwarder.caching.Domain;
import cairn.forwarder.caching.Parameter;
import cairn.forwarder.caching.Request;
import cairn.forwarder.caching.Route;
import cairn.forwarder.caching.StrategyContext;
import cairn.forwarder.packet.Name;
import cairn.strategies.coordination.Directory;
import cairn.strategies.coordination.NearestCopy;
import cairn.strategies.marking.MarkTable;
import cairn.strategies.marking.MarkingStrategy;
import cairn.strategies.placement.Routing;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The strategy {@code planned}. Each router keeps the names that a {@link SavedPlan} assigns to it,
 * fetching each on its first miss. If the plan was made for nearest-replica routing, misses are
 * steered to the nearest copy.
 */
final class PlannedStrategy extends MarkingStrategy {
  static final Parameter<SavedPlan> PLAN =
      Parameter.file("plan", SavedPlan::read, "a file written by cairn plan --out");

  private final SavedPlan plan;
  private final @Nullable Domain domain;
  private final Directory directory;

  PlannedStrategy(StrategyContext context) {
    super(context);
    plan = context.get(PLAN);
    domain = context.domain().orElse(null);
    checkArgument(
        domain != null || plan.placement().size() <= 1,
        "the plan is for several routers; say which this is with 'network' and 'router'");
    directory = plan.directory(this::numberOf);
    int self = MarkTable.selfIn(context);
    long packets =
        directory.entries().stream().mapToLong(entry -> entry.isAt(self) ? entry.size() : 0).sum();
    checkArgument(
        packets <= context.store().capacity(),
        "the plan gives %s %s packets, but its store holds %s; plan again for this network",
        domain == null ? "this router" : "'" + domain.network().name(domain.self()) + "'",
        packets,
        context.store().capacity());
    // Marking waits until the strategy that this one replaces has released its copies.
    Map<Long, Name> names =
        plan.placement().values().stream()
            .flatMap(List::stream)
            .collect(Collectors.toMap(SavedPlan::keyOf, name -> name, (a, b) -> a));
    context.after(Duration.ZERO, () -> mark(directory, names));
  }

  @Override
  protected long keyOf(Name name) {
    return SavedPlan.keyOf(objectOf(name));
  }

  @Override
  protected Name objectOf(Name name) {
    Name object = plan.sizes().isEmpty() ? name : name.object();
    return plan.sizes().containsKey(object) ? object : name;
  }

  @Override
  public Route onMiss(Request request) {
    return domain == null || plan.routing() == Routing.ON_PATH
        ? Route.byFib()
        : NearestCopy.route(domain, request, directory.holders(keyOf(request.name())));
  }

  private int numberOf(String router) {
    if (domain == null) {
      return 0;
    }
    try {
      return domain.network().require(router);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("the plan has an " + e.getMessage(), e);
    }
  }
}
