package cairn.strategies.marking;

import cairn.forwarder.caching.Request;
import cairn.forwarder.caching.StrategyContext;
import java.util.function.Predicate;

/** A strategy that marks the objects most requested at this router, and sends no messages. */
public final class LocalStrategy extends MeasuringStrategy {
  private final Predicate<Request> counted;

  public LocalStrategy(StrategyContext context, Predicate<Request> counted) {
    super(context);
    this.counted = counted;
  }

  /** Makes one that counts every Interest that arrives, from consumers and neighbours alike. */
  public static LocalStrategy ofAllRequests(StrategyContext context) {
    return new LocalStrategy(context, request -> true);
  }

  @Override
  protected boolean isCounted(Request request) {
    return counted.test(request);
  }
}
