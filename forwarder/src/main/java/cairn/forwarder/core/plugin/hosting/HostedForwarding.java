package cairn.forwarder.core.plugin.hosting;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;
import static java.util.Objects.requireNonNull;

import cairn.forwarder.caching.ForwardingContext;
import cairn.forwarder.caching.ForwardingType;
import cairn.forwarder.caching.Parameter;
import cairn.forwarder.core.plugin.loading.ForwardingSpec;
import cairn.forwarder.core.plugin.loading.PluginSettings;
import cairn.forwarder.core.table.Suppression;
import cairn.forwarder.forwarding.ForwardingStrategy;
import cairn.forwarder.forwarding.PendingInterest;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.accounting.Counters;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.time.Scheduler;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;

/** One forwarding strategy instance and its context: harmless when it throws. */
public final class HostedForwarding implements ForwardingContext {
  private static final int MAX_TIMERS = 1 << 18;

  private final Name prefix;
  private final ForwardingSpec spec;
  private final Scheduler scheduler;
  private final Counters counters;
  private final RandomGenerator random;
  private final StrategyTimers timers;
  private ForwardingStrategy strategy = interest -> {};
  private Suppression suppression = Suppression.USUAL;
  private boolean multicast;
  private boolean closed;

  private HostedForwarding(
      Name prefix,
      ForwardingSpec spec,
      Scheduler scheduler,
      Counters counters,
      RandomGenerator random) {
    this.prefix = prefix;
    this.spec = spec;
    this.scheduler = scheduler;
    this.counters = counters;
    this.timers = new StrategyTimers(scheduler, task -> call(unused -> task.run()));
    this.random = random;
  }

  /** Makes an instance, or throws {@link InputException} with the strategy's objection. */
  public static HostedForwarding start(
      Name prefix,
      ForwardingSpec spec,
      Scheduler scheduler,
      Counters counters,
      RandomGenerator random) {
    HostedForwarding hosted = new HostedForwarding(prefix, spec, scheduler, counters, random);
    try {
      hosted.create();
      return hosted;
    } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
      hosted.close();
      boolean isObjection = e instanceof IllegalArgumentException || e instanceof InputException;
      throw new InputException(
          "forwarding strategy %s for %s cannot start: %s"
              .formatted(spec, prefix, isObjection ? e.getMessage() : e));
    }
  }

  /** The forwarding side of each running caching strategy that has one. */
  public static Map<HostedStrategy, HostedForwarding> jointIn(
      StrategyTable table, Map<HostedStrategy, HostedForwarding> earlier, RandomGenerator random) {
    Map<HostedStrategy, HostedForwarding> joint = new HashMap<>();
    for (HostedStrategy caching : table.all()) {
      if (caching.instance() instanceof ForwardingStrategy both) {
        String name = caching.spec.type().name();
        ForwardingSpec spec =
            new ForwardingSpec(
                ForwardingType.of(name, "", context -> both),
                new PluginSettings(name, List.of(), Map.of(), Map.of()));
        HostedForwarding running = earlier.get(caching);
        joint.put(
            caching,
            running != null
                ? running
                : start(caching.prefix, spec, table.scheduler, table.counters, random));
      }
    }
    earlier.entrySet().stream()
        .filter(old -> !joint.containsKey(old.getKey()))
        .forEach(old -> old.getValue().close());
    return joint;
  }

  private void create() {
    if (spec.type().hasSuppression()) {
      suppression =
          new Suppression(
              ((Duration) suppressionValue("initial")).toNanos(),
              ((Duration) suppressionValue("max")).toNanos(),
              (Double) suppressionValue("multiplier"));
      checkArgument(
          suppression.initialNanos() <= suppression.maxNanos(),
          "retx-suppression-max must be at least retx-suppression-initial");
    }
    strategy = requireNonNull(spec.type().create(this), "its factory returned null");
    call(made -> multicast = made.isMulticast());
  }

  private Object suppressionValue(String which) {
    return requireNonNull(spec.settings().values().get("retx-suppression-" + which));
  }

  public ForwardingSpec spec() {
    return spec;
  }

  public Suppression suppression() {
    return suppression;
  }

  public boolean isMulticast() {
    return multicast;
  }

  /** Returns false if the strategy failed. */
  @CanIgnoreReturnValue
  public boolean onInterest(PendingInterest interest) {
    try {
      strategy.onInterest(interest);
      return true;
    } catch (Exception | LinkageError | AssertionError | StackOverflowError e) {
      report(e);
      return false;
    }
  }

  /** Runs the strategy's code, unless it has been replaced. Returns false if it failed. */
  @CanIgnoreReturnValue
  public boolean call(Consumer<ForwardingStrategy> hook) {
    try {
      if (!closed) {
        hook.accept(strategy);
      }
      return true;
    } catch (Exception | LinkageError | AssertionError | StackOverflowError e) {
      report(e);
      return false;
    }
  }

  /** Ends its timers. */
  public void close() {
    closed = true;
    timers.close();
  }

  private void report(Throwable error) {
    counters.warn(
        Counter.STRATEGY_ERRORS,
        () -> {
          StackTraceElement[] frames = error.getStackTrace();
          return "forwarding strategy %s failed: %s%s"
              .formatted(spec, error, frames.length == 0 ? "" : " at " + frames[0]);
        });
  }

  @Override
  public Name prefix() {
    return prefix;
  }

  @Override
  public <T> T get(Parameter<T> parameter) {
    return spec.settings().get(parameter);
  }

  @Override
  public long now() {
    return scheduler.now();
  }

  @Override
  public void after(Duration delay, Runnable task) {
    checkTimerLimit();
    timers.after(delay, task);
  }

  @Override
  public void every(Duration period, Runnable task) {
    checkTimerLimit();
    timers.every(period, task);
  }

  private void checkTimerLimit() {
    checkState(timers.size() < MAX_TIMERS, "a strategy has at most %s timers", MAX_TIMERS);
  }

  @Override
  public RandomGenerator random() {
    return random;
  }
}
