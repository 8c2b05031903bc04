package cairn.forwarder.util.time;

import cairn.forwarder.util.time.TimerQueue.Timer;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;

/**
 * Runs any number of routers on one thread in virtual time, in which the clock jumps from one task
 * to the next. Tasks that are due at the same time run in the order in which they were scheduled.
 *
 * <p>The lab can also {@linkplain #skipTowards skip} an idle stretch. Short timers, such as hellos,
 * are <i>pausable</i>: they do not run during a skip, and resume after it. Long timers are
 * <i>punctual</i>: a skip stops for them.
 */
public final class VirtualScheduler implements Scheduler {
  private static final long START_WALL_MILLIS = 1_700_000_000_000L;

  /** A timer of at least this length is punctual. */
  private static final long LONG_TIMER_NANOS = Duration.ofMinutes(1).toNanos();

  /**
   * These timers are due by a clock that stands still during a skip, so a skip need not touch them.
   */
  private final TimerQueue pausable = new TimerQueue();

  private final TimerQueue punctual = new TimerQueue();
  private final long offloadNanos;
  private long now;
  private long skipped;
  private long scheduled;
  private long offloaded;

  /** Makes a scheduler on which offloaded work takes no time. */
  public VirtualScheduler() {
    this(Duration.ZERO);
  }

  /**
   * Makes a scheduler on which each piece of offloaded work takes this long, whatever it really
   * takes, so that a run can be repeated.
   */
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

  /** Like {@link #schedule}, but the timer is punctual however short it is. */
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

  /** The number of pieces of work that have been offloaded. */
  public long offloaded() {
    return offloaded;
  }

  /** Moves the clock to the next task and runs it. Returns false if there is none. */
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
   * Moves the clock to that time, or to the first punctual timer before it, without running
   * anything. The pausable timers keep the time that they had left to wait.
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
