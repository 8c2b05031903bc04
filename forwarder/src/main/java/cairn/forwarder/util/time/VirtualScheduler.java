package cairn.forwarder.util.time;

import cairn.forwarder.util.time.TimerQueue.Timer;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;

/**
 * Virtual time for any number of routers on one thread. Tasks due together run in the order given.
 */
public final class VirtualScheduler implements Scheduler {
  private static final long START_WALL_MILLIS = 1_700_000_000_000L;

  /** A timer at least this long is not held up by {@link #skipTowards}. */
  private static final long LONG_TIMER_NANOS = Duration.ofMinutes(1).toNanos();

  /** Due by a clock that stands still through skipped time, so that a skip moves none of them. */
  private final TimerQueue pausable = new TimerQueue();

  private final TimerQueue punctual = new TimerQueue();
  private final long offloadNanos;
  private long now;
  private long skipped;
  private long scheduled;
  private long offloaded;

  /** Slow work takes no time on it. */
  public VirtualScheduler() {
    this(Duration.ZERO);
  }

  /** Each piece of slow work takes this long, whatever it really takes, so a run is repeatable. */
  public VirtualScheduler(Duration offloadTime) {
    offloadNanos = offloadTime.toNanos();
  }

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
    return delayNanos >= LONG_TIMER_NANOS
        ? schedulePunctually(delayNanos, task)
        : add(pausable, now - skipped + Math.max(0, delayNanos), task);
  }

  /** As {@link #schedule}, for a task that no skip may hold up, however soon it is due. */
  @CanIgnoreReturnValue
  public Scheduled schedulePunctually(long delayNanos, Runnable task) {
    return add(punctual, now + Math.max(0, delayNanos), task);
  }

  private Scheduled add(TimerQueue queue, long due, Runnable task) {
    Timer timer = new Timer(due, scheduled++, task);
    queue.add(timer);
    return timer;
  }

  @Override
  public void execute(Runnable task) {
    schedule(0, task);
  }

  @Override
  public void offload(Runnable work) {
    offloaded++;
    if (offloadNanos == 0) {
      work.run();
    } else {
      schedulePunctually(offloadNanos, work);
    }
  }

  /** How many pieces of slow work it has been given. */
  public long offloaded() {
    return offloaded;
  }

  /** Moves to the next task and runs it; false if there is none. */
  @CanIgnoreReturnValue
  public boolean step() {
    return stepBy(Long.MAX_VALUE);
  }

  /** Runs everything due up to that time, and leaves the clock there. */
  public void runUntil(long time) {
    boolean more = true;
    while (more) {
      more = stepBy(time);
    }
    now = Math.max(now, time);
  }

  private boolean stepBy(long time) {
    boolean isPunctual = isPunctualNext();
    TimerQueue queue = isPunctual ? punctual : pausable;
    Timer first = queue.first();
    long offset = isPunctual ? 0 : skipped;
    if (first == null || first.due + offset > time) {
      return false;
    }
    now = first.due + offset;
    Runnable task = queue.removeFirst();
    if (task != null) {
      task.run();
    }
    return true;
  }

  /**
   * Moves the clock to that time, or to the first long or punctual timer before it, and runs
   * nothing. The other timers keep what they had left to wait.
   */
  public void skipTowards(long time) {
    Timer first = punctual.first();
    while (first != null && first.task == null) {
      punctual.removeFirst();
      first = punctual.first();
    }
    long end = Math.max(now, first == null ? time : Math.min(time, first.due));
    skipped += end - now;
    now = end;
  }

  /** The nanoseconds that have been skipped. */
  public long skipped() {
    return skipped;
  }

  /** When the next task is due, or {@link Long#MAX_VALUE} if there is none. */
  public long nextDue() {
    boolean isPunctual = isPunctualNext();
    Timer first = (isPunctual ? punctual : pausable).first();
    return first == null ? Long.MAX_VALUE : first.due + (isPunctual ? 0 : skipped);
  }

  private boolean isPunctualNext() {
    Timer first = punctual.first();
    Timer other = first == null ? null : pausable.first();
    if (first == null || other == null) {
      return first != null;
    }
    long otherDue = other.due + skipped;
    return first.due != otherDue ? first.due < otherDue : first.order < other.order;
  }

  public void advance(Duration duration) {
    runUntil(now + duration.toNanos());
  }
}
