package cairn.forwarder.util.time;

import java.util.function.BooleanSupplier;

/**
 * Does long work on the router's thread in slices, so that packets are forwarded in between. A
 * slice is a number of steps and not a length of time, so the slices are the same in virtual time.
 */
public final class SlicedTask {
  /** The most steps in one slice. A step should take only microseconds. */
  public static final int STEPS = 1024;

  private static final long GAP_NANOS = 500_000;

  private final Scheduler scheduler;
  private final BooleanSupplier step;
  private boolean underWay;
  private long instant = -1;
  private int stepsLeft;

  /** {@code step} does a little of the work, or returns false if none is left. */
  public SlicedTask(Scheduler scheduler, BooleanSupplier step) {
    this.scheduler = scheduler;
    this.step = step;
  }

  /**
   * Tells the task that there is work. Unless it is already under way, its first slice runs now.
   */
  public void run() {
    if (!underWay) {
      slice();
    }
  }

  private void slice() {
    if (scheduler.now() != instant) {
      instant = scheduler.now();
      stepsLeft = STEPS;
    }
    underWay = true;
    try {
      while (stepsLeft > 0 && step.getAsBoolean()) {
        stepsLeft--;
      }
    } finally {
      underWay = stepsLeft == 0;
      if (underWay) {
        scheduler.schedule(GAP_NANOS, this::slice);
      }
    }
  }
}
