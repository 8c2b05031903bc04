package cairn.strategies.published;

import cairn.forwarder.caching.CachingStrategy;
import cairn.forwarder.caching.Delivery;
import cairn.forwarder.caching.Parameter;
import cairn.forwarder.caching.Request;
import cairn.forwarder.caching.StrategyContext;
import cairn.forwarder.caching.StrategyType;
import cairn.forwarder.packet.Marks;
import cairn.forwarder.packet.Name;
import cairn.strategies.demand.SegmentRanges;
import java.time.Duration;
import java.util.function.Supplier;

/**
 * The strategy {@code greedy-path-replication}. Each cache holds the objects whose copies save the
 * most delay compared with the next copy upstream, by an exponential moving average over requests.
 * After a miss, the Data's packet mark tells how far its server was from the producer. After a hit,
 * a probe finds the next copy.
 *
 * <p>From Ioannidis and Yeh, "Adaptive caching networks with optimality guarantees", 2018. The
 * details follow {@code EWMAGRAD} in their simulator.
 */
final class GreedyPathReplication implements CachingStrategy {
  private static final Parameter<Duration> MEMORY =
      Parameter.duration(
          "memory",
          Duration.ofMinutes(1),
          "The time after which a measured saving keeps only 1/e (37%) of its weight.");
  static final StrategyType TYPE =
      StrategyType.of(
          "greedy-path-replication",
          "Each cache holds what saves most delay over the next copy upstream (Ioannidis 2018).",
          GreedyPathReplication::new,
          MEMORY);

  private final StrategyContext context;
  private final double memoryNanos;
  private final SegmentRanges ranges;
  private final PathToProducer upstream;

  /**
   * An object's score is the logarithm of a sum of savings in which later ones weigh more, so old
   * scores never have to be decayed.
   */
  private final Ranking savings;

  private GreedyPathReplication(StrategyContext context) {
    this.context = context;
    this.memoryNanos = context.get(MEMORY).toNanos();
    this.ranges = SegmentRanges.of(context);
    this.upstream = new PathToProducer(context);
    this.savings = new Ranking(context, Double.NEGATIVE_INFINITY);
  }

  @Override
  public Marks onHit(Request request, Name dataName) {
    savings.hold(dataName);
    if (ranges.isFirst(dataName)) {
      upstream.probe(dataName, 0, this::credit);
    }
    return Marks.of(upstream.micros(dataName));
  }

  @Override
  public boolean shouldStore(Delivery delivery) {
    if (context.store().capacity() == 0) {
      return false;
    }
    if (ranges.isFirst(delivery.name())) {
      upstream.report(delivery.name(), delivery.marks().get(0), this::credit);
    }
    if (!savings.mustReleaseFor(delivery)) {
      return true;
    }
    boolean wins = savings.scoreOf(delivery.name()) > savings.lowest();
    if (wins) {
      savings.releaseLowest();
    }
    return wins;
  }

  @Override
  public void onMessage(int fromRouter, byte[] message) {
    // A probe ends where its sum passes 1, so counting a copy as 2 ends it at any copy.
    upstream.onMessage(
        message, name -> context.store().contains(name) ? 2 : 0, false, this::credit);
  }

  @Override
  public void onStored(Name name) {
    savings.hold(name);
  }

  @Override
  public void onEviction(Supplier<Name> name) {
    savings.onGone(name.get());
  }

  private void credit(Name name, double millis) {
    double added = Math.log(millis) + context.now() / memoryNanos;
    double had = savings.scoreOf(name);
    savings.setScore(name, Math.max(had, added) + Math.log1p(Math.exp(-Math.abs(had - added))));
  }
}
