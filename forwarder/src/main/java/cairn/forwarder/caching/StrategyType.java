package cairn.forwarder.caching;

import java.util.List;
import java.util.function.Function;

/** A strategy as users name and configure it. */
public final class StrategyType extends PluginType {
  private final Function<StrategyContext, CachingStrategy> factory;

  private StrategyType(
      String name,
      String summary,
      List<Parameter<?>> parameters,
      Function<StrategyContext, CachingStrategy> factory) {
    super(name, summary, parameters);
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
    return new StrategyType(name, summary, List.of(parameters), factory);
  }

  public CachingStrategy create(StrategyContext context) {
    return factory.apply(context);
  }
}
