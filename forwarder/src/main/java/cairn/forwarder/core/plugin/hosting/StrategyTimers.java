package cairn.forwarder.core.plugin.hosting;

import static com.google.common.base.Preconditions.checkArgument;

import cairn.forwarder.util.time.Scheduler;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/** The timers of one strategy instance, caching or forwarding, which end with it. */
final class StrategyTimers {
  private final Scheduler scheduler;
  private final Consumer<Runnable> guard;
  private final Map<Long, Scheduler.Scheduled> waiting = new HashMap<>();
  private long nextId;
  private boolean closed;

  /** The guard runs each task, and deals with what it throws. */
  StrategyTimers(Scheduler scheduler, Consumer<Runnable> guard) {
    this.scheduler = scheduler;
    this.guard = guard;
  }

  int size() {
    return waiting.size();
  }

  void after(Duration delay, Runnable task) {
    if (closed) {
      return;
    }
    long id = nextId++;
    Runnable ring =
        () -> {
          waiting.remove(id);
          guard.accept(task);
        };
    waiting.put(id, scheduler.schedule(Math.max(0, delay.toNanos()), ring));
  }

  void every(Duration period, Runnable task) {
    checkArgument(period.toMillis() >= 1, "a period must be at least 1ms");
    after(
        period,
        () -> {
          every(period, task);
          task.run();
        });
  }

  /** A timer left waiting would keep the strategy and all its tables in memory until it was due. */
  void close() {
    closed = true;
    waiting.values().forEach(Scheduler.Scheduled::cancel);
    waiting.clear();
  }
}
