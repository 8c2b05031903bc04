package cairn.forwarder.caching;

import cairn.forwarder.packet.Name;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;

/**
 * What a router gives a strategy. Use it on the router's thread only. Plug-ins do not implement
 * this.
 */
public interface StrategyContext {
  /** The prefix that this instance decides for. */
  Name prefix();

  /** The configured value of one of the strategy's parameters, or its default. */
  <T> T get(Parameter<T> parameter);

  /** The router's clock in nanoseconds, which in the lab is virtual. */
  long now();

  /** Runs the task once, unless the strategy has been replaced by then. */
  void after(Duration delay, Runnable task);

  /** Runs the task every period, until the strategy is replaced. */
  void every(Duration period, Runnable task);

  /**
   * Runs slow work on another thread, then hands its result to {@code then} on the router's. The
   * work must touch nothing that the strategy goes on changing. At most 16 wait at once; more are
   * dropped and counted as errors.
   */
  default <T> void offload(Supplier<T> work, Consumer<T> then) {
    offload(work, then, () -> {});
  }

  /**
   * As {@link #offload(Supplier, Consumer)}, for a strategy that waits for the result. If the work
   * is dropped, or it or {@code then} throws, {@code onFailure} runs on the router's thread.
   */
  <T> void offload(Supplier<T> work, Consumer<T> then, Runnable onFailure);

  /** Seeded, so that a lab run can be repeated. */
  RandomGenerator random();

  Store store();

  /**
   * The number of the last segment of this segment's object, or -1 until a Data has told it. From
   * the first call on, the 4,096 objects seen last are remembered.
   */
  long lastSegment(Name segment);

  /** As {@link #prefetch(Name, Route)}, by the FIB. */
  @CanIgnoreReturnValue
  default boolean prefetch(Name name) {
    return prefetch(name, Route.byFib());
  }

  /**
   * Fetches a name into this store, ahead of demand. Its Data is shown to {@code shouldStore} and
   * stored whatever the answer. False, and nothing is sent, if it is stored and has not gone stale,
   * is being prefetched, lies past its object's end, or is over {@code cache.prefetch-rate}.
   *
   * <p>In a call about a request, the prefetch is MustBeFresh if that request is. Anywhere else,
   * such as in a timer, it is MustBeFresh once the router has seen a MustBeFresh request or a
   * strategy's message.
   */
  @CanIgnoreReturnValue
  boolean prefetch(Name name, Route route);

  /**
   * Asks a router of the domain to prefetch a name into its store: from this one if it is stored
   * here, and otherwise by the FIB. It counts against the rates of both. False if that router is
   * not live, or this one is over its rate.
   */
  @CanIgnoreReturnValue
  boolean prefetchAt(int router, Name name);

  /** The domain, if the router was given a network file. It is the same for the strategy's life. */
  Optional<Domain> domain();

  /**
   * Adds to a counter of the strategy's own, shown beside its hits and misses. At most 64 names.
   */
  void count(String counter, long amount);
}
