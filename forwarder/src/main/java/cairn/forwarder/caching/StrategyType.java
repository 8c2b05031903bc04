package cairn.forwarder.caching;

import cairn.forwarder.util.input.Words;
import java.util.List;
import java.util.function.Function;

/** A strategy as users name and configure it. */
public final class StrategyType {
  private final String name;
  private final String summary;
  private final List<Parameter<?>> parameters;
  private final Function<StrategyContext, CachingStrategy> factory;

  private StrategyType(
      String name,
      String summary,
      List<Parameter<?>> parameters,
      Function<StrategyContext, CachingStrategy> factory) {
    this.name = name;
    this.summary = summary;
    this.parameters = parameters;
    this.factory = factory;
  }

  /**
   * Describes a strategy. The factory makes one instance a router and prefix, and may refuse its
   * parameters by throwing {@link IllegalArgumentException} with the cause.
   */
  public static StrategyType of(
      String name,
      String summary,
      Function<StrategyContext, CachingStrategy> factory,
      Parameter<?>... parameters) {
    return new StrategyType(Words.normalise(name), summary, List.of(parameters), factory);
  }

  public String name() {
    return name;
  }

  public String summary() {
    return summary;
  }

  public List<Parameter<?>> parameters() {
    return parameters;
  }

  public CachingStrategy create(StrategyContext context) {
    return factory.apply(context);
  }
}
