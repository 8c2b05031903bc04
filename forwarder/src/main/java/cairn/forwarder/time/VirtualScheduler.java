package cairn.forwarder.time;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * Virtual time for any number of routers on one thread. Tasks due together run in the order given.
 */
public final class VirtualScheduler implements Scheduler {
  private static final long START_WALL_MILLIS = 1_700_000_000_000L;

  private final PriorityQueue<Event> queue = new PriorityQueue<>();
  private long now;
  private long scheduled;

  @Override
  public long now() {
    return now;
  }

  @Override
  public long wallMillis() {
    return START_WALL_MILLIS + now / 1_000_000;
  }

  @Override
  @CanIgnoreReturnValue
  public Scheduled schedule(long delayNanos, Runnable task) {
    Event event = new Event(now + Math.max(0, delayNanos), scheduled++, task);
    queue.add(event);
    return event;
  }

  @Override
  public void execute(Runnable task) {
    schedule(0, task);
  }

  /** Slow work takes no virtual time, which keeps a run repeatable. */
  @Override
  public void offload(Runnable work) {
    work.run();
  }

  /** Moves to the next task and runs it; false if there is none. */
  @CanIgnoreReturnValue
  public boolean step() {
    Event event = queue.poll();
    if (event == null) {
      return false;
    }
    now = event.due;
    if (event.task != null) {
      event.task.run();
    }
    return true;
  }

  /** Runs everything due up to that time, and leaves the clock there. */
  public void runUntil(long time) {
    for (Event next = queue.peek(); next != null && next.due <= time; next = queue.peek()) {
      step();
    }
    now = Math.max(now, time);
  }

  /** When the next task is due, or {@link Long#MAX_VALUE} if there is none. */
  public long nextDue() {
    Event next = queue.peek();
    return next == null ? Long.MAX_VALUE : next.due;
  }

  public void advance(Duration duration) {
    runUntil(now + duration.toNanos());
  }

  private static final class Event implements Scheduled, Comparable<Event> {
    private final long due;
    private final long order;
    private @Nullable Runnable task;

    Event(long due, long order, Runnable task) {
      this.due = due;
      this.order = order;
      this.task = task;
    }

    @Override
    public void cancel() {
      task = null;
    }

    @Override
    public int compareTo(Event other) {
      return due != other.due ? Long.compare(due, other.due) : Long.compare(order, other.order);
    }
  }
}
