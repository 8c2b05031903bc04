package cairn.forwarder.util.time;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * A priority queue of timers. Timers that are due at the same time run in the order in which they
 * were added. A lab's routers all tick at the same moments, so such timers are linked into a chain
 * that takes only one place in the heap.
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

    /** {@code order} must be greater than that of any earlier timer. */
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

  /** The last timer that was added for each due time, indexed by a hash of that time. */
  private final @Nullable Timer[] recent = new Timer[1 << RECENT_BITS];

  /** The rest of the chain that is being run, which has been taken out of the heap. */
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

  /** Removes the first timer, and returns its task, or null if it was cancelled. */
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
