package cairn.forwarder.caching;

import java.util.List;
import java.util.function.Function;

/** A caching strategy's name, parameters and factory, which a {@link Plugin} offers to routers. */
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
   * Describes a strategy. The factory is called once for each router and prefix. It may refuse its
   * parameters by throwing an {@link IllegalArgumentException}, whose message the user sees.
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
