package cairn.strategies.marking;

import cairn.forwarder.caching.Parameter;
import cairn.strategies.demand.PopularityCounter;
import java.time.Duration;

/** The parameters of the strategies that mark names. */
public final class Settings {
  /** What is counted and marked. */
  public enum Unit {
    PACKET,
    OBJECT
  }

  public static final Parameter<Duration> PERIOD =
      Parameter.duration("period", Duration.ofSeconds(60), "the length of a round");
  public static final Parameter<Duration> LIFETIME =
      Parameter.duration(
          "lifetime",
          Duration.ofHours(6),
          "how long a marked copy is served before it is fetched again");
  public static final Parameter<Unit> COUNT =
      Parameter.choice(
          "count",
          Unit.PACKET,
          "count each packet's name, or all segments and versions of an object as one");
  public static final Parameter<Integer> HALF_LIFE =
      Parameter.integer("half-life", 20, 1, 10_000, "the rounds after which a request counts half");
  public static final Parameter<Integer> NAMES =
      Parameter.integer(
          "names",
          0,
          0,
          PopularityCounter.MAX_NAMES,
          "the most names counted; 0 is four times the store, from 16384 to 1048576");
  public static final Parameter<Double> DYNAMIC_SHARE =
      Parameter.number(
          "dynamic-share", 0, 0, 1, "the share of the store that is left to the eviction policy");

  private Settings() {}

  /** The parameters of every {@link MeasuringStrategy}. */
  public static Parameter<?>[] measuring() {
    return new Parameter<?>[] {PERIOD, LIFETIME, COUNT, HALF_LIFE, NAMES, DYNAMIC_SHARE};
  }
}
