package cairn.strategies.marking;

import cairn.forwarder.caching.Request;
import cairn.forwarder.caching.StrategyContext;
import cairn.forwarder.packet.Name;
import cairn.strategies.coordination.Directory;
import cairn.strategies.demand.NameCounts;
import cairn.strategies.demand.NameRate;
import cairn.strategies.demand.PopularityCounter;
import cairn.strategies.demand.SegmentRanges;
import com.google.common.collect.Lists;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Counts requests by object, hits included, and decides on its marks in rounds. */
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

  protected abstract boolean isCounted(Request request);

  protected void onRound() {
    choose();
  }

  /** The counts at the end of the last round, which any thread may read. */
  protected final NameCounts counts() {
    return counts;
  }

  /** The packets that may be marked. */
  public final int room() {
    return (int)
        Math.round(context.store().capacity() * (1 - context.get(MarkingSettings.DYNAMIC_SHARE)));
  }

  protected static Map<Long, Name> namesByKey(List<NameRate> counted) {
    return counted.stream()
        .map(NameRate::name)
        .collect(Collectors.toMap(SegmentRanges::keyOfRange, name -> name, (a, b) -> a));
  }

  /** As a directory of this router alone. */
  protected final Directory marksOf(List<KeyRate> chosen) {
    int[] here = {self};
    return Directory.of(
        Lists.transform(chosen, one -> new Directory.Entry(one.key(), one.size(), here)));
  }

  /** One choice runs at a time; a call that comes meanwhile is taken up by the next. */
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
   * The work of a choice, for another thread; what that returns is run on the router's. By default
   * it marks what this router has counted most.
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
        // A plan may have come meanwhile.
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
   * A request counts once it is answered. Otherwise a download's first Interests, with no Data yet
   * to show the object's size, would look like a rush for one packet.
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
