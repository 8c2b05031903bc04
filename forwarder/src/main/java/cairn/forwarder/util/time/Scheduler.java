package cairn.forwarder.util.time;

import com.google.errorprone.annotations.CanIgnoreReturnValue;

/**
 * A router's clock and the task queue of its one thread. Only {@link #execute} may be called from
 * other threads.
 */
public interface Scheduler {
  /** A task that has not run yet. */
  interface Scheduled {
    void cancel();
  }

  /** Nanoseconds since this scheduler started. */
  long now();

  /** Milliseconds since 1970. */
  long wallMillis();

  @CanIgnoreReturnValue
  Scheduled schedule(long delayNanos, Runnable task);

  /** Runs the task on the router's thread, after the current one. */
  void execute(Runnable task);

  /**
   * Runs slow work off the router's thread. The work hands its result back with {@link #execute}.
   */
  void offload(Runnable work);
}
