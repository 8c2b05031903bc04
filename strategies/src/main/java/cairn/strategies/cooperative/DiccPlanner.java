package cairn.strategies.cooperative;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import cairn.forwarder.caching.Domain;
import cairn.forwarder.caching.StrategyContext;
import cairn.forwarder.network.Network;
import cairn.strategies.demand.NameRate;
import cairn.strategies.messages.MessageReader;
import cairn.strategies.messages.MessageWriter;
import cairn.strategies.placement.Dicc;
import cairn.strategies.placement.Knapsack;
import cairn.strategies.placement.Placement;
import cairn.strategies.placement.Problem;
import cairn.strategies.placement.Routing;
import cairn.strategies.placement.Shortlist;
import cairn.strategies.placement.Switching;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Runs {@link Dicc} between real routers. In each step the coordinator sends the caches the bids
 * for their best candidates, each cache solves its own knapsack problem, and the prices follow
 * their choices. A cache that misses a step keeps its last choice and is not asked again in that
 * run.
 */
final class DiccPlanner extends PlacementPlanner {
  /**
   * Under steady demand the priced steps run only once in this many rounds. In between, the caches
   * only choose again in turn.
   */
  private static final int PRICING_GAP = 32;

  /**
   * These two estimate the control bytes of one step. The priced steps wait until the budget can
   * pay for them all.
   */
  private static final long BYTES_PER_CACHE = 600;

  private static final long BYTES_PER_OBJECT = 8;

  private long lastPlanned = Long.MAX_VALUE;
  private long lastPriced;
  private boolean isPricingDue;

  DiccPlanner(StrategyContext context) {
    super(context, Routing.NEAREST_REPLICA, (problem, switching) -> switching.held(), true);
  }

  /**
   * A cache's part in a step. The question has its room and each candidate's size and bid, and the
   * answer lists the candidates that it takes.
   */
  static byte[] solveKnapsack(byte[] question) {
    MessageReader in = new MessageReader(question);
    int room = in.number(0, Network.MAX_CAPACITY);
    int[] sizes = new int[in.count()];
    double[] bids = new double[sizes.length];
    for (int i = 0; i < sizes.length; i++) {
      sizes[i] = in.number(1, NameRate.MAX_SIZE);
      bids[i] = in.rate();
    }
    return new MessageWriter().rising(Knapsack.fill(bids, sizes, room)).toBytes();
  }

  @Override
  Step place(
      Problem whole,
      Switching switching,
      long sinceChange,
      long credit,
      Function<Placement, Step> then) {
    isPricingDue |=
        sinceChange <= lastPlanned
            || (lastPlanned < STEADY_GAP && sinceChange >= STEADY_GAP)
            || sinceChange / PRICING_GAP > lastPlanned / PRICING_GAP;
    lastPlanned = sinceChange;
    int[] listed = Shortlist.of(whole);
    boolean isFirst = switching.held().equals(Placement.empty(whole.routers()));
    long stepCost = BYTES_PER_CACHE * whole.caches().length + BYTES_PER_OBJECT * listed.length;
    long affordable = Math.max(credit, (rounds() - lastPriced) * MIN_BYTES_PER_ROUND);
    boolean prices = isFirst || (isPricingDue && affordable >= Dicc.DEFAULT_ITERATIONS * stepCost);
    lastPriced = prices ? rounds() : lastPriced;
    isPricingDue &= !prices;

    Placement held = switching.held().renumbered(object -> Arrays.binarySearch(listed, object));
    return new Run(
            whole.only(listed),
            new Switching(held, switching.horizon()),
            prices ? Dicc.DEFAULT_ITERATIONS : 0,
            placement -> then.apply(placement.renumbered(object -> listed[object])))
        .next();
  }

  private static final class Run {
    private final Problem problem;
    private final Dicc series;
    private final Function<Placement, Step> then;
    private final Set<Integer> silent = new HashSet<>();

    Run(Problem problem, Switching switching, int iterations, Function<Placement, Step> then) {
      this.problem = problem;
      this.then = then;
      series = new Dicc(problem, switching, iterations);
    }

    Step next() {
      if (series.isDone()) {
        return then.apply(series.placement());
      }
      Map<Integer, Dicc.Offer> offers = new TreeMap<>();
      IntStream.of(series.choosers())
          .filter(cache -> !silent.contains(cache))
          .forEach(cache -> offers.put(cache, series.offerTo(cache, mostCandidates())));
      Map<Integer, byte[]> questions = new TreeMap<>();
      offers.forEach((cache, offer) -> questions.put(cache, question(cache, offer)));
      return new Exchange(
          questions,
          (cache, answer) -> takenBy(cache, requireNonNull(offers.get(cache)), answer),
          answers -> {
            Map<Integer, int[]> choices = new TreeMap<>();
            offers.forEach(
                (cache, offer) -> {
                  byte[] answer = answers.get(cache);
                  if (answer != null) {
                    choices.put(cache, offer.outcomeOf(takenBy(cache, offer, answer)));
                  } else {
                    silent.add(cache);
                  }
                });
            series.advance(choices);
            return next();
          });
    }

    /** The indices of the offer's candidates that an answer takes. Throws if they do not fit. */
    @CanIgnoreReturnValue
    private int[] takenBy(int cache, Dicc.Offer offer, byte[] answer) {
      int[] taken = new MessageReader(answer).rising(offer.objects().length);
      long packets =
          IntStream.of(taken).mapToLong(i -> problem.demand().size(offer.objects()[i])).sum();
      checkArgument(packets <= problem.room(cache), "a cache takes more than it has room for");
      return taken;
    }

    /**
     * The most candidates in an offer, so that all of a step's questions fit in one message at four
     * bytes a candidate.
     */
    private int mostCandidates() {
      return Domain.MAX_MESSAGE_SIZE / 5 / problem.caches().length;
    }

    private byte[] question(int cache, Dicc.Offer offer) {
      MessageWriter out =
          new MessageWriter().number(problem.room(cache)).number(offer.objects().length);
      for (int i = 0; i < offer.objects().length; i++) {
        out.number(problem.demand().size(offer.objects()[i])).rate(offer.bids()[i]);
      }
      return out.toBytes();
    }
  }
}
