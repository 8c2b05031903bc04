package cairn.forwarder.util.time;

import java.util.function.BooleanSupplier;

/**
 * Long work on the router's thread, done in slices with packets let through between them. Slices
 * are counted in steps and not timed, so that virtual time sees the same ones.
 */
public final class SlicedTask {
  /** The most steps at one instant. A step should take microseconds. */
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

  /** Says that there is work. Unless some is already under way, its first slice is done now. */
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
