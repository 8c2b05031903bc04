package cairn.strategies.cooperative;

import cairn.forwarder.caching.StrategyContext;
import cairn.strategies.coordination.Directory;
import cairn.strategies.coordination.Planner;
import cairn.strategies.marking.MarkingSettings;
import cairn.strategies.placement.Demand;
import cairn.strategies.placement.Placement;
import cairn.strategies.placement.Problem;
import cairn.strategies.placement.Routing;
import cairn.strategies.placement.Switching;
import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.primitives.Ints;
import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Runs a placement algorithm on the reported demand. It plans 1, 2 and 4 rounds after a start, a
 * failure or a sharp change in demand, as the counts become more reliable, and then every eighth
 * round. If the control budget is overspent, planning is put off for a bounded time.
 */
public class PlacementPlanner implements Planner {
  /** A placement algorithm. It may return the current placement to change nothing. */
  public interface Rule {
    Placement place(Problem problem, Switching switching);
  }

  static final int STEADY_GAP = 8;

  /**
   * The bytes that planning may always spend in a round, as the reports alone may exceed the
   * budget.
   */
  static final long MIN_BYTES_PER_ROUND = 4096;

  private static final long BYTES_PER_COPY = 3;
  private static final int LONGEST_WAIT = 4 * STEADY_GAP;

  /** A plan is changed if the change pays for its fetches within this many rounds. */
  private static final int HORIZON = 100;

  private final DemandHistory history;
  private final Routing routing;
  private final Rule rule;
  private final boolean changesOnlyIfItPays;
  private int[] rooms = {};
  private @Nullable Round last;
  private long roundsSinceChange;
  private long rounds;
  private int roundsPutOff;
  private boolean isDue;
  private boolean isOutdated;

  public PlacementPlanner(
      StrategyContext context, Routing routing, Rule rule, boolean changesOnlyIfItPays) {
    history = new DemandHistory(MarkingSettings.names(context), MarkingSettings.fade(context));
    this.routing = routing;
    this.rule = rule;
    this.changesOnlyIfItPays = changesOnlyIfItPays;
  }

  @Override
  public final Step plan(Round round) {
    boolean hasShifted = history.add(round);
    boolean hasRoomChanged = !Arrays.equals(rooms, history.rooms(round.network().size()));
    rooms = history.rooms(round.network().size());
    if (hasShifted || hasRoomChanged || last == null || !last.paths().equals(round.paths())) {
      roundsSinceChange = 0;
      isOutdated = true;
    }
    roundsSinceChange++;
    rounds++;
    isDue |=
        Long.bitCount(roundsSinceChange) == 1
            || roundsSinceChange % STEADY_GAP == 0
            || last == null
            || !last.network().equals(round.network());
    last = round;
    if (!isDue || (round.credit() < 0 && !hasRoomChanged && ++roundsPutOff <= longestWait())) {
      return new Plan(round.directory());
    }
    boolean mayStay = changesOnlyIfItPays && !isOutdated;
    isDue = false;
    roundsPutOff = 0;
    isOutdated = false;
    Problem problem = history.problem(round, routing);
    Switching switching = new Switching(heldOf(problem, round.directory()), HORIZON);
    return place(
        problem,
        switching,
        roundsSinceChange,
        round.credit(),
        next ->
            new Plan(
                mayStay
                        && switching.totalCost(problem, next)
                            >= switching.totalCost(problem, switching.held())
                    ? round.directory()
                    : directoryOf(problem.demand(), next)));
  }

  /** How many rounds have ended. */
  long rounds() {
    return rounds;
  }

  /**
   * The most rounds for which planning is put off: the time to save up for sending every router a
   * whole new plan.
   */
  private long longestWait() {
    long planBytes = BYTES_PER_COPY * IntStream.of(rooms).asLongStream().sum() * rooms.length;
    return Math.min(LONGEST_WAIT, planBytes / MIN_BYTES_PER_ROUND);
  }

  /**
   * Finds the next placement, which may take several exchanges with the routers, and passes it to
   * {@code then}.
   */
  Step place(
      Problem problem,
      Switching switching,
      long sinceChange,
      long credit,
      Function<Placement, Step> then) {
    return then.apply(rule.place(problem, switching));
  }

  private static Placement heldOf(Problem problem, Directory directory) {
    Demand demand = problem.demand();
    int[] left = IntStream.range(0, problem.routers()).map(problem::room).toArray();
    ListMultimap<Integer, Integer> held = ArrayListMultimap.create();
    for (int object = 0; object < demand.objects(); object++) {
      for (int router : directory.holders(DemandHistory.keyOf(demand.name(object)))) {
        if (demand.size(object) <= left[router]) {
          left[router] -= demand.size(object);
          held.put(router, object);
        }
      }
    }
    return Placement.of(problem.routers(), router -> Ints.toArray(held.get(router)));
  }

  /** The most requested objects are added first, in case the directory cannot take them all. */
  private static Directory directoryOf(Demand demand, Placement placement) {
    int[][] holders = placement.holders(demand.objects());
    Directory.Builder directory = new Directory.Builder();
    for (int object : demand.byDensity()) {
      directory.add(DemandHistory.keyOf(demand.name(object)), demand.size(object), holders[object]);
    }
    return directory.build();
  }
}
