package example;

import cairn.forwarder.caching.Plugin;
import cairn.forwarder.caching.StrategyType;
import java.util.List;

/** Tells Cairn what this jar offers. */
public final class ExamplePlugin implements Plugin {
  @Override
  public List<StrategyType> strategies() {
    return List.of(
        StrategyType.of(
            "second-chance",
            "Stores a name when it passes for the second time.",
            SecondChance::new,
            SecondChance.MEMORY));
  }
}
