package cairn.strategies.cooperative;

import cairn.forwarder.caching.CachingStrategy;
import cairn.forwarder.caching.Delivery;
import cairn.forwarder.caching.Domain;
import cairn.forwarder.caching.Parameter;
import cairn.forwarder.caching.Request;
import cairn.forwarder.caching.Route;
import cairn.forwarder.caching.StrategyContext;
import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Name;
import cairn.strategies.coordination.Coordination;
import cairn.strategies.coordination.Directory;
import cairn.strategies.coordination.KeyNote;
import cairn.strategies.coordination.NearestCopy;
import cairn.strategies.coordination.Participant;
import cairn.strategies.coordination.Planner;
import cairn.strategies.coordination.RoundLength;
import cairn.strategies.demand.SegmentRanges;
import cairn.strategies.marking.MarkingSettings;
import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.primitives.Ints;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The strategy {@code nearest-replica}, which has no plan. Each router stores what its own
 * consumers fetch, and sends the coordinator a summary of what it holds. The coordinator joins the
 * summaries into the directory, and a miss goes to the nearest router listed there.
 *
 * <p>It is a baseline in Yang, Guo and Zhang, "Cooperative data caching for cloud data servers",
 * 2016.
 */
final class NearestReplica implements CachingStrategy, Participant {
  static final Parameter<Duration> PERIOD =
      Parameter.duration(
          "period",
          Duration.ofSeconds(5),
          "the least time between the lists of its contents that a router sends to the others");

  private static final int MAX_PERIODS_PER_ROUND = 60;

  private final StrategyContext context;
  private final Domain domain;
  private final SegmentRanges ranges;
  private final Coordination coordination;
  private byte[] summary = {};
  private boolean changed = true;

  NearestReplica(StrategyContext context, Domain domain) {
    this.context = context;
    this.domain = domain;
    ranges = SegmentRanges.of(domain.network());
    Duration period = context.get(PERIOD);
    RoundLength length =
        new RoundLength(
            period,
            period.multipliedBy(MAX_PERIODS_PER_ROUND),
            0,
            context.get(MarkingSettings.CONTROL_SHARE));
    coordination = new Coordination(context, domain, ranges, length, Summaries::new, this);
    // Summaries are made shortly before each round ends, so that a current one is ready.
    context.after(
        period.multipliedBy(9).dividedBy(10),
        () -> {
          summarise();
          context.every(period, this::summarise);
        });
  }

  @Override
  public Route onMiss(Request request) {
    if (request.source() != Request.Source.CONSUMER) {
      return Route.byFib();
    }
    int[] holders = coordination.directory().holders(ranges.keyOf(request.name()));
    int nearest = NearestCopy.among(domain, request.name(), holders);
    return nearest == Network.NONE ? Route.byFib() : Route.toCache(nearest);
  }

  @Override
  public boolean shouldStore(Delivery delivery) {
    return delivery.request().source() == Request.Source.CONSUMER;
  }

  @Override
  public void onStored(Name name) {
    changed = true;
  }

  @Override
  public void onDomainChange() {
    coordination.onDomainChange();
  }

  @Override
  public void onMessage(int fromRouter, byte[] message) {
    coordination.onMessage(fromRouter, message);
  }

  @Override
  public byte[] note() {
    return summary;
  }

  private void summarise() {
    if (changed) {
      changed = false;
      List<Name> names = context.store().names();
      int limit = Directory.MAX_COPIES / domain.network().size();
      context.offload(
          () ->
              names.stream()
                  .mapToInt(name -> (int) SegmentRanges.keyOfRange(ranges.nameOf(name)))
                  .distinct()
                  .limit(limit)
                  .sorted()
                  .toArray(),
          keys -> summary = KeyNote.of(keys));
    }
  }

  /** Makes a directory of what each live router last said that it holds. */
  private static final class Summaries implements Planner {
    private final Map<Integer, int[]> keysAt = new TreeMap<>();

    @Override
    public void checkNote(byte[] note) {
      if (note.length > 0) {
        KeyNote.keysIn(note);
      }
    }

    @Override
    public Step plan(Round round) {
      round.reports().stream()
          .filter(report -> report.note().length > 0)
          .forEach(report -> keysAt.put(report.router(), KeyNote.keysIn(report.note())));
      keysAt.keySet().removeIf(router -> !round.live().get(router));
      ListMultimap<Integer, Integer> holders = ArrayListMultimap.create();
      keysAt.forEach((router, keys) -> IntStream.of(keys).forEach(key -> holders.put(key, router)));
      Directory.Builder directory = new Directory.Builder();
      holders.asMap().forEach((key, routers) -> directory.add(key, 1, Ints.toArray(routers)));
      return new Plan(directory.build());
    }
  }
}
