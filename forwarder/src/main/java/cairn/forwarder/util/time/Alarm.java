package cairn.forwarder.util.time;

import org.jspecify.annotations.Nullable;

/**
 * One timer that serves many deadlines. It is rescheduled only for an earlier deadline than the one
 * that it waits for, so setting it for every packet costs almost nothing.
 */
public final class Alarm {
  private static final long OFF = Long.MAX_VALUE;

  private final Scheduler scheduler;
  private final Runnable task;
  private Scheduler.@Nullable Scheduled pending;
  private long ringsAt = OFF;

  public Alarm(Scheduler scheduler, Runnable task) {
    this.scheduler = scheduler;
    this.task = task;
  }

  /**
   * Makes sure that the task runs no later than this time. Later deadlines are not remembered, so
   * the task must set the alarm again for the next one.
   */
  public void ringBy(long time) {
    if (time < ringsAt) {
      cancel();
      ringsAt = time;
      pending = scheduler.schedule(time - scheduler.now(), this::ring);
    }
  }

  public void cancel() {
    if (pending != null) {
      pending.cancel();
    }
    pending = null;
    ringsAt = OFF;
  }

  private void ring() {
    pending = null;
    ringsAt = OFF;
    task.run();
  }
}
