package cairn.strategies.coordination;

import cairn.forwarder.caching.StrategyContext;
import java.util.function.Supplier;

/** Offloads work for a strategy that must know when it is over, even if it fails. */
public final class Offloading {
  private Offloading() {}

  /**
   * On the router's thread runs what the work returns, or else {@code onFailure} and the report.
   */
  public static void run(StrategyContext context, Supplier<Runnable> work, Runnable onFailure) {
    context.<Runnable>offload(
        () -> {
          try {
            return work.get();
          } catch (RuntimeException | OutOfMemoryError e) {
            return () -> {
              onFailure.run();
              throw e;
            };
          }
        },
        Runnable::run);
  }
}
