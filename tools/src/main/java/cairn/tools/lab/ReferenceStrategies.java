package cairn.tools.lab;

import cairn.forwarder.caching.CachingStrategy;
import cairn.forwarder.caching.Parameter;
import cairn.forwarder.caching.Plugin;
import cairn.forwarder.caching.StrategyContext;
import cairn.forwarder.caching.StrategyType;
import cairn.forwarder.core.plugin.loading.StrategySpec;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.Words;
import cairn.tools.lab.scenario.ComparedStrategy;
import cairn.tools.lab.scenario.Variant;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Strategies that know the requests to come, and so show how much better a real strategy could do.
 * Only the lab can run them.
 */
final class ReferenceStrategies implements Plugin {
  private static final StrategyType BELADY =
      StrategyType.of(
          "belady", "the most hits that one store can have", ReferenceStrategies::unbound);
  private static final StrategyType CLAIRVOYANT =
      StrategyType.of(
          "clairvoyant",
          "plans each period knowing its requests",
          ReferenceStrategies::unbound,
          Clairvoyant.PERIOD,
          Clairvoyant.ROUTING);

  @Override
  public List<StrategyType> strategies() {
    return List.of(BELADY, CLAIRVOYANT);
  }

  /** Says which strategies are references, and refuses an engine that cannot run them. */
  static void announce(
      List<ComparedStrategy> comparedStrategies, Testbed.Kind kind, Consumer<String> notes) {
    for (ComparedStrategy compared : comparedStrategies) {
      if (new ReferenceStrategies().strategies().contains(compared.strategy().type())) {
        String what = Words.quote(compared.label()) + " must know the future requests";
        if (kind == Testbed.Kind.NETNS) {
          throw new InputException(what + ", which real daemons cannot; use the virtual engine");
        }
        notes.accept(what + ", so no real router can run it");
      }
    }
  }

  /** Reads ahead in the workload for a reference strategy. Returns null for any other strategy. */
  static @Nullable FutureRequests futureOf(Variant variant, ComparedStrategy compared) {
    StrategySpec strategy = compared.strategy();
    if (strategy.type().equals(BELADY)) {
      return new Belady(variant);
    }
    return strategy.type().equals(CLAIRVOYANT) ? new Clairvoyant(variant, compared) : null;
  }

  /** Returns the strategy with a factory that gives each router access to the requests to come. */
  static ComparedStrategy bind(ComparedStrategy compared, @Nullable FutureRequests future) {
    if (future == null) {
      return compared;
    }
    StrategySpec spec = compared.strategy();
    StrategyType bound =
        StrategyType.of(
            spec.type().name(),
            spec.type().summary(),
            future::strategyFor,
            spec.type().parameters().toArray(Parameter<?>[]::new));
    return compared.with(new StrategySpec(bound, spec.settings(), spec.label()));
  }

  private static CachingStrategy unbound(StrategyContext context) {
    throw new IllegalArgumentException("it needs a workload to look ahead in");
  }
}
