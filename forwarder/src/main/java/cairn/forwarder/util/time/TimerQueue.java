package cairn.forwarder.util.time;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * Timers, the earliest first, and those due together in the order given. A lab's routers all tick
 * at the same moments, so timers due together form a chain that takes one place in the heap.
 */
final class TimerQueue {
  private static final int RECENT_BITS = 8;
  private static final long GOLDEN_RATIO = 0x9e3779b97f4a7c15L;

  /** A task that has not run yet. */
  static final class Timer implements Scheduler.Scheduled, Comparable<Timer> {
    final long due;
    final long order;
    @Nullable Runnable task;
    private @Nullable Timer next;
    private boolean isRemoved;

    /** {@code order} is greater than that of any timer before it. */
    Timer(long due, long order, Runnable task) {
      this.due = due;
      this.order = order;
      this.task = task;
    }

    @Override
    public void cancel() {
      task = null;
    }

    @Override
    public int compareTo(Timer other) {
      return due != other.due ? Long.compare(due, other.due) : Long.compare(order, other.order);
    }
  }

  private final PriorityQueue<Timer> chains = new PriorityQueue<>();

  /** By a hash of its time, the last timer added for that time. */
  private final @Nullable Timer[] recent = new Timer[1 << RECENT_BITS];

  /** The rest of the chain that is being run, which is out of the heap. */
  private @Nullable Timer running;

  void add(Timer timer) {
    int slot = (int) ((timer.due * GOLDEN_RATIO) >>> (Long.SIZE - RECENT_BITS));
    Timer last = recent[slot];
    recent[slot] = timer;
    if (last != null && last.due == timer.due && !last.isRemoved) {
      last.next = timer;
    } else {
      chains.add(timer);
    }
    if (running != null && timer.due < running.due) {
      chains.add(running);
      running = null;
    }
  }

  @Nullable Timer first() {
    return running != null ? running : chains.peek();
  }

  /** Takes out the first timer, and returns its task unless it was cancelled. */
  @CanIgnoreReturnValue
  @Nullable Runnable removeFirst() {
    Timer first = running != null ? running : chains.remove();
    Runnable task = first.task;
    running = first.next;
    first.next = null;
    first.task = null;
    first.isRemoved = true;
    return task;
  }
}
