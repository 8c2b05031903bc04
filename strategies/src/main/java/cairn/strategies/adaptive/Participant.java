package cairn.strategies.adaptive;

import cairn.forwarder.caching.Domain;
import cairn.forwarder.caching.StrategyContext;
import java.time.Duration;
import java.util.List;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/** One router's side of the rounds: it follows each plan, and reports what it has seen since. */
final class Participant {
  private static final int MIN_SAMPLE = 2048;

  /** The periods, and some seconds more, that a plan is trusted for. */
  private static final int PERIODS_OF_TRUST = 4;

  private static final Duration GRACE = Duration.ofSeconds(10);

  /** A high bar, as most names that repeat within a round do so by chance. */
  private static final int ROUNDS_OF_TOLL = 6;

  final Directory directory;
  final Holdings holdings;
  final Newcomers newcomers;
  final MissCounts misses;
  final RequestSample requests;
  private final StrategyContext context;
  private final int self;

  private double tollNanos;
  private long plansSeen;
  private boolean hasPlan;
  private boolean owesInventory = true;
  private long reportSerial;
  private long fetches;
  private long fetchHops;
  private long fetchedBytes;

  Participant(StrategyContext context, Domain domain) {
    this.context = context;
    self = domain.self();
    Quotas quotas = new Quotas(domain.network());
    directory = new Directory(domain, quotas);
    holdings = new Holdings(context.store(), quotas.of(self));
    newcomers = new Newcomers(domain, quotas, context.random());
    misses = new MissCounts(quotas);
    requests = new RequestSample(Math.max(MIN_SAMPLE, 4 * quotas.of(self)), context.random());
  }

  /** Without one, the router stores all that passes. */
  boolean hasPlan() {
    return hasPlan;
  }

  /**
   * The delay that a name's repeated misses must add up to, for it to get a copy here unplanned.
   */
  double tollNanos() {
    return tollNanos;
  }

  void countFetch(int hops) {
    fetches++;
    fetchHops += Math.max(0, hops);
  }

  void countData(int size) {
    fetchedBytes += size;
  }

  void follow(Plan plan, @Nullable Orders orders) {
    hasPlan = true;
    directory.apply(plan);
    newcomers.startRound(plan.intake());
    misses.clear();
    // Microseconds a second, times milliseconds.
    tollNanos = (double) plan.intake().price() * plan.period() * ROUNDS_OF_TOLL;
    owesInventory |= orders != null && orders.wantsInventory();
    holdings.setVictims(orders == null ? List.of() : orders.victims());
    context.count("plans", 1);
    long seen = ++plansSeen;
    context.after(
        Duration.ofMillis(plan.period()).multipliedBy(PERIODS_OF_TRUST).plus(GRACE),
        () -> {
          if (seen == plansSeen) {
            dropPlan();
          }
        });
  }

  /** Null if there is nothing to say. */
  @Nullable Report takeReport() {
    long dataBytes = (long) ((double) fetchedBytes * fetchHops / Math.max(1, fetches));
    fetches = 0;
    fetchHops = 0;
    fetchedBytes = 0;
    boolean isInventory = owesInventory;
    owesInventory = false;
    int weight = requests.weight();
    SortedMap<Long, Integer> counts = requests.take();
    SortedMap<Long, Boolean> holds = holdings.take(isInventory);
    boolean hasMissedPlan = directory.hasMissedPlan();
    if (counts.isEmpty() && holds.isEmpty() && !isInventory && !hasMissedPlan) {
      return null;
    }
    return new Report(
        self, ++reportSerial, hasMissedPlan, dataBytes, weight, counts, isInventory, holds);
  }

  private void dropPlan() {
    hasPlan = false;
    owesInventory = true;
    directory.clear();
    holdings.releaseAll();
    context.count("plans-expired", 1);
  }
}
