package cairn.strategies.placement;

import java.time.Duration;

/** The planners, each with the routing that it plans for. */
public enum Algorithm {
  TOP_DOWN(Routing.ON_PATH),
  ASYMP_OPT(Routing.ON_PATH),
  GREEDY(Routing.ON_PATH),
  GREEDY_LOCAL(Routing.ON_PATH),
  COOPERATIVE_ALLOCATION(Routing.NEAREST_REPLICA),
  RANDOM_ALLOCATION(Routing.NEAREST_REPLICA),
  DICC(Routing.NEAREST_REPLICA),
  BEST(Routing.ON_PATH),
  EXACT(Routing.ON_PATH);

  /** How long the solver of {@link #EXACT} may take unless told. */
  public static final Duration DEFAULT_TIME_LIMIT = Duration.ofSeconds(30);

  private final Routing routing;

  Algorithm(Routing routing) {
    this.routing = routing;
  }

  /** The routing that it assumes, or for one that {@link #optimises}, the default. */
  public Routing routing() {
    return routing;
  }

  /** Whether it plans for any routing and objective. */
  public boolean optimises() {
    return this == BEST || this == EXACT;
  }

  public Placement place(Problem problem) {
    return switch (this) {
      case TOP_DOWN -> TreeRule.TOP_DOWN.place(problem);
      case ASYMP_OPT -> TreeRule.ASYMP_OPT.place(problem);
      case GREEDY -> GreedyCaching.place(problem);
      case GREEDY_LOCAL -> GreedyCaching.placeLocally(problem);
      case COOPERATIVE_ALLOCATION -> CooperativeAllocation.place(problem);
      case RANDOM_ALLOCATION -> RandomAllocation.place(problem);
      case DICC -> Dicc.place(problem);
      case BEST -> BestPlanner.place(problem);
      case EXACT -> ExactPlanner.solve(problem, DEFAULT_TIME_LIMIT).placement();
    };
  }
}
