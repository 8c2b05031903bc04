package cairn.strategies.marking;

import cairn.forwarder.caching.Request;
import cairn.forwarder.caching.StrategyContext;
import java.util.function.Predicate;

/** Marks the names that this router counts most, without a word to any other. */
public final class LocalStrategy extends MeasuringStrategy {
  private final Predicate<Request> counted;

  public LocalStrategy(StrategyContext context, Predicate<Request> counted) {
    super(context);
    this.counted = counted;
  }

  /** Counts every Interest that arrives. */
  public static LocalStrategy ofAllRequests(StrategyContext context) {
    return new LocalStrategy(context, request -> true);
  }

  @Override
  protected boolean isCounted(Request request) {
    return counted.test(request);
  }
}
