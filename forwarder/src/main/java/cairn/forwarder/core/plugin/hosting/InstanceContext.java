package cairn.forwarder.core.plugin.hosting;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;

import cairn.forwarder.caching.Parameter;
import cairn.forwarder.caching.PluginSettings;
import cairn.forwarder.core.plugin.PluginGuard;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.time.Scheduler;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.random.RandomGenerator;

/**
 * The part of a context that caching and forwarding strategies have in common: the instance's
 * prefix, settings, clock, random source and timers. Timers run under the instance's guard, and end
 * when it is closed.
 */
public abstract class InstanceContext {
  private static final int MAX_TIMERS = 1 << 18;

  final PluginGuard guard;
  private final Name prefix;
  private final PluginSettings settings;
  private final Scheduler scheduler;
  private final RandomGenerator random;
  private final Map<Long, Scheduler.Scheduled> timers = new HashMap<>();
  private long nextTimerId;

  InstanceContext(
      Name prefix,
      PluginSettings settings,
      PluginGuard guard,
      Scheduler scheduler,
      RandomGenerator random) {
    this.prefix = prefix;
    this.settings = settings;
    this.guard = guard;
    this.scheduler = scheduler;
    this.random = random;
  }

  public Name prefix() {
    return prefix;
  }

  public <T> T get(Parameter<T> parameter) {
    return settings.get(parameter);
  }

  public long now() {
    return scheduler.now();
  }

  public RandomGenerator random() {
    return random;
  }

  public void after(Duration delay, Runnable task) {
    if (guard.isClosed()) {
      return;
    }
    checkState(timers.size() < MAX_TIMERS, "a strategy has at most %s timers", MAX_TIMERS);
    long id = nextTimerId++;
    Runnable onExpiry =
        () -> {
          timers.remove(id);
          guard.run(task);
        };
    timers.put(id, scheduler.schedule(Math.max(0, delay.toNanos()), onExpiry));
  }

  public void every(Duration period, Runnable task) {
    checkArgument(period.toMillis() >= 1, "a period must be at least 1ms");
    after(
        period,
        () -> {
          every(period, task);
          task.run();
        });
  }

  /** Stops the instance. A timer left waiting would keep all its tables in memory until due. */
  public void close() {
    guard.close();
    timers.values().forEach(Scheduler.Scheduled::cancel);
    timers.clear();
  }
}
