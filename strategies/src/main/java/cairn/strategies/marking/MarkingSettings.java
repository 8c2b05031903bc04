package cairn.strategies.marking;

import cairn.forwarder.caching.Parameter;
import cairn.forwarder.caching.StrategyContext;
import cairn.strategies.demand.PopularityCounter;
import cairn.strategies.demand.SegmentRanges;
import com.google.common.primitives.Longs;
import java.time.Duration;
import java.util.stream.Stream;

/** The parameters of the strategies that mark names. */
public final class MarkingSettings {
  /** Whether requests are counted and marks are placed by packet or by whole object. */
  public enum Unit {
    PACKET,
    OBJECT
  }

  public static final Parameter<Duration> PERIOD =
      Parameter.duration(
          "period",
          Duration.ofSeconds(60),
          "the length of a round, after which the requests are counted up");
  public static final Parameter<Duration> LIFETIME =
      Parameter.duration(
          "lifetime",
          Duration.ofHours(6),
          "how long a marked copy is served before it is fetched again");
  public static final Parameter<Unit> COUNT =
      Parameter.choice(
          "count",
          Unit.OBJECT,
          "count each packet's name, or all segments and versions of an object as one");
  public static final Parameter<Integer> HALF_LIFE =
      Parameter.integer("half-life", 20, 1, 10_000, "the rounds after which a request counts half");
  public static final Parameter<Integer> NAMES =
      Parameter.integer(
          "names",
          0,
          0,
          PopularityCounter.MAX_NAMES,
          "the most names whose requests are counted; 0 means four for each packet of capacity, but at least 16384 and at most 1048576");
  public static final Parameter<Double> DYNAMIC_SHARE =
      Parameter.number(
          "dynamic-share",
          0,
          0,
          1,
          "the share of the store that is not planned, and caches whatever passes");

  public static final Parameter<Double> CONTROL_SHARE =
      Parameter.number(
          "control-share",
          0.03,
          0.001,
          100,
          "the most that the routers' messages to each other may cost, as a share of the Data bytes; 1 sets no limit");

  private static final int NAMES_PER_PACKET = 4;
  private static final int MIN_NAMES = 1 << 14;
  private static final int MAX_NAMES = 1 << 20;

  private MarkingSettings() {}

  static SegmentRanges ranges(StrategyContext context) {
    return context.get(COUNT) == Unit.PACKET
        ? SegmentRanges.ofPackets()
        : SegmentRanges.of(context);
  }

  /** The most names that a router's counter holds. */
  public static int names(StrategyContext context) {
    long byStore = (long) NAMES_PER_PACKET * context.store().capacity();
    int names = context.get(NAMES);
    return names == 0
        ? (int) Longs.constrainToRange(byStore, MIN_NAMES, MAX_NAMES)
        : Math.max(2, names);
  }

  /** The factor by which the counts of earlier rounds decay at the end of each round. */
  public static double fade(StrategyContext context) {
    return Math.pow(0.5, 1.0 / context.get(HALF_LIFE));
  }

  /** The parameters of every {@link MeasuringStrategy}, followed by these. */
  public static Parameter<?>[] measuring(Parameter<?>... more) {
    return Stream.concat(
            Stream.of(PERIOD, LIFETIME, COUNT, HALF_LIFE, NAMES, DYNAMIC_SHARE), Stream.of(more))
        .toArray(Parameter<?>[]::new);
  }
}
