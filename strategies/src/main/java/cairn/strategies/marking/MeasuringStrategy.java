package cairn.strategies.marking;

import cairn.forwarder.caching.Request;
import cairn.forwarder.caching.StrategyContext;
import cairn.forwarder.packet.Name;
import cairn.strategies.coordination.Directory;
import cairn.strategies.demand.NameCounts;
import cairn.strategies.demand.NameRate;
import cairn.strategies.demand.PopularityCounter;
import cairn.strategies.demand.SegmentRanges;
import cairn.strategies.demand.StoreCapacity;
import com.google.common.collect.Lists;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * A {@link MarkingStrategy} that counts requests by object, including hits, and chooses its marks
 * at the end of each round.
 */
public abstract class MeasuringStrategy extends MarkingStrategy {
  protected final SegmentRanges ranges;
  protected final int self;
  private final PopularityCounter counter;
  private NameCounts counts;
  private boolean isChoosing;
  private boolean isChoiceDue;

  protected MeasuringStrategy(StrategyContext context) {
    super(context);
    ranges = MarkingSettings.ranges(context);
    self = MarkTable.selfIn(context);
    counter = new PopularityCounter(MarkingSettings.names(context));
    counts = counter.snapshot();
    context.every(context.get(MarkingSettings.PERIOD), this::endRound);
  }

  /** Whether this request is part of the demand that the strategy measures. */
  protected abstract boolean isCounted(Request request);

  protected void onRound() {
    choose();
  }

  /** The counts at the end of the last round, which any thread may read. */
  protected final NameCounts counts() {
    return counts;
  }

  /** The number of packets that may be marked. */
  public final int room() {
    return (int)
        Math.round(
            StoreCapacity.inPackets(context.store())
                * (1 - context.get(MarkingSettings.DYNAMIC_SHARE)));
  }

  protected static Map<Long, Name> namesByKey(List<NameRate> counted) {
    return counted.stream()
        .map(NameRate::name)
        .collect(Collectors.toMap(SegmentRanges::keyOfRange, name -> name, (a, b) -> a));
  }

  /** A directory in which this router alone holds the chosen objects. */
  protected final Directory marksOf(List<KeyRate> chosen) {
    int[] here = {self};
    return Directory.of(
        Lists.transform(chosen, one -> new Directory.Entry(one.key(), one.size(), here)));
  }

  /**
   * Starts choosing marks. Only one choice runs at a time, so a call during one starts another
   * after it.
   */
  protected final void choose() {
    isChoiceDue = isChoosing;
    if (!isChoosing) {
      Supplier<Runnable> choice = prepareChoice();
      isChoosing = true;
      context.offload(
          choice,
          outcome -> {
            isChoosing = false;
            outcome.run();
            if (isChoiceDue && !isChoosing) {
              choose();
            }
          },
          () -> isChoosing = false);
    }
  }

  /**
   * Returns the work of one choice, which runs on another thread. What that work returns is then
   * run on the router's thread. By default it marks the objects that this router has counted most.
   */
  protected Supplier<Runnable> prepareChoice() {
    NameCounts seen = counts;
    Directory held = marked();
    int room = room();
    return () -> {
      List<NameRate> top = seen.topRepeated(KeyRate.candidatesFor(room));
      Directory chosen =
          marksOf(KeyRate.mostRequested(top.stream().map(KeyRate::of).toList(), room, held));
      Map<Long, Name> names = namesByKey(top);
      return () -> {
        // The choice is dropped if a plan has come meanwhile.
        if (held.equals(marked())) {
          mark(chosen, names);
        }
      };
    };
  }

  @Override
  protected final Name objectOf(Name packet) {
    return ranges.nameOf(packet);
  }

  @Override
  protected final long keyOf(Name packet) {
    return ranges.keyOf(packet);
  }

  /**
   * Counts a request once it has been answered. If it were counted on arrival, a download's first
   * Interests would look like a rush for one packet, as no Data has yet shown the object's size.
   */
  @Override
  protected void onAnswer(Request request) {
    if (isCounted(request)) {
      Name range = ranges.nameOf(request.name());
      int before = counter.size();
      counter.add(range);
      if (counter.size() < before) {
        context.count("names-forgotten", before + 1L - counter.size());
      }
      int size = ranges.sizeThrough(request.name());
      if (size > 1) {
        counter.growTo(range, size);
      }
    }
  }

  private void endRound() {
    counter.endRound(MarkingSettings.fade(context));
    counts = counter.snapshot();
    context.count("rounds", 1);
    onRound();
  }
}
