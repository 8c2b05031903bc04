package cairn.forwarder.caching;

import cairn.forwarder.packet.Name;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;

/**
 * What a router gives a {@link CachingStrategy}: its settings, a clock and timers, the store, and
 * the domain. Use it only on the router's thread. Plug-ins do not implement this interface.
 */
public interface StrategyContext {
  /** The prefix that this instance decides for. */
  Name prefix();

  /** The configured value of one of the strategy's parameters, or its default. */
  <T> T get(Parameter<T> parameter);

  /** The router's clock in nanoseconds. In the lab it shows virtual time. */
  long now();

  /**
   * Runs the task once after the delay, unless the strategy has been replaced by then. A strategy
   * may have 262,144 timers waiting.
   */
  void after(Duration delay, Runnable task);

  /** Runs the task every period, until the strategy is replaced. */
  void every(Duration period, Runnable task);

  /**
   * Runs slow work on another thread, and then passes its result to {@code then} on the router's
   * thread. The work must not touch anything that the strategy changes meanwhile. At most 16 pieces
   * of work may wait at once; more are dropped and counted as errors.
   */
  default <T> void offload(Supplier<T> work, Consumer<T> then) {
    offload(work, then, () -> {});
  }

  /**
   * As {@link #offload(Supplier, Consumer)}, for a strategy that waits for the result. If the work
   * is dropped, or it or {@code then} throws, {@code onFailure} runs on the router's thread.
   */
  <T> void offload(Supplier<T> work, Consumer<T> then, Runnable onFailure);

  /** A seeded random source. Use no other, so that a lab run can be repeated. */
  RandomGenerator random();

  Store store();

  /**
   * Makes an instance of a built-in strategy, written as in a config: {@code lcd}, or {@code {name:
   * probcache, time-window: 5}}. It shares this strategy's prefix, store, packet marks, messages
   * and counters, and hears only the calls that this strategy passes on, as a {@link
   * DerivedStrategy} does. A strategy may make 16 instances. An unknown name or a bad parameter
   * throws an exception, whose message the user sees if this is called from the factory.
   */
  CachingStrategy builtIn(String strategy);

  /**
   * The number of the last segment of the object that this segment belongs to, or -1 until a Data's
   * FinalBlockId has shown it. From the first call on, the router remembers this for the 4,096
   * objects that it saw last.
   */
  long lastSegment(Name segment);

  /** Calls {@link #prefetch(Name, Route)} with {@link Route#byFib}. */
  @CanIgnoreReturnValue
  default boolean prefetch(Name name) {
    return prefetch(name, Route.byFib());
  }

  /**
   * Fetches a name into this store before anyone asks for it. The Data is shown to {@code
   * shouldStore}, but is stored whatever that returns.
   *
   * @return false if nothing was sent, because the name is stored and has not gone stale, is
   *     already being prefetched, lies past its object's end, or would exceed {@code
   *     cache.prefetch-rate}
   */
  @CanIgnoreReturnValue
  boolean prefetch(Name name, Route route);

  /**
   * Asks a router of the domain to prefetch a name into its own store. That router fetches it from
   * this one if it is stored here, and otherwise by the FIB. The prefetch counts against the rates
   * of both routers.
   *
   * @return false if that router is not live, or this one is over its rate
   */
  @CanIgnoreReturnValue
  boolean prefetchAt(int router, Name name);

  /**
   * The router's domain, if it has a network file. The result stays the same while the strategy
   * runs.
   */
  Optional<Domain> domain();

  /**
   * Adds to one of the strategy's own counters, which {@code cairn ctl strategies} shows beside its
   * hits and misses. A strategy may have 64 counters.
   */
  void count(String counter, long amount);
}
