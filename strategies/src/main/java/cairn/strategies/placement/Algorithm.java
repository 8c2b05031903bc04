package cairn.strategies.placement;

import java.time.Duration;

/** The placement algorithms, each with the routing that it plans for. */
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

  /** The time that the solver of {@link #EXACT} may take by default. */
  public static final Duration DEFAULT_TIME_LIMIT = Duration.ofSeconds(30);

  private final Routing routing;

  Algorithm(Routing routing) {
    this.routing = routing;
  }

  /** The routing that it assumes. For one that {@link #optimises}, this is only the default. */
  public Routing routing() {
    return routing;
  }

  /** Whether it can plan for any routing and any objective. */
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
