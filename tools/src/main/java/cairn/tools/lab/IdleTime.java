package cairn.tools.lab;

import cairn.forwarder.util.time.VirtualScheduler;
import cairn.tools.lab.scenario.Workload;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/**
 * Lets the time between two requests pass. Routers send hellos and strategies run rounds all the
 * time, which over a month-long trace would cost far more than the requests. So in a long gap the
 * clock jumps once the network is quiet, and only timers of a minute or more run meanwhile.
 */
final class IdleTime {
  /**
   * The first hour of long gaps is played in full, so that a scenario of ordinary length skips
   * nothing.
   */
  private static final long PLAYED_NANOS = TimeUnit.HOURS.toNanos(1);

  private static final long LONG_GAP_IN_A_TRACE = TimeUnit.SECONDS.toNanos(1);
  private static final long LONG_GAP_AT_A_RATE = TimeUnit.MINUTES.toNanos(1);

  /** How long the clock waits for a frame's acknowledgement, so that no round trip spans a jump. */
  private static final long AFTER_A_FRAME = TimeUnit.MILLISECONDS.toNanos(50);

  private static final long AFTER_A_LONG_TIMER = TimeUnit.SECONDS.toNanos(1);

  /** How long the routers get to notice an event, and the strategies to react to it. */
  private static final long AFTER_AN_EVENT = TimeUnit.SECONDS.toNanos(60);

  private final Engine engine;
  private final VirtualScheduler clock;
  private final SimulatedLinks links;
  private final long longGap;
  private long leftToPlay = PLAYED_NANOS;
  private long awakeUntil;

  IdleTime(Engine engine, SimulatedLinks links, Workload workload, boolean maySkip) {
    this.engine = engine;
    this.clock = engine.clock();
    this.links = links;
    long gap = workload.followsTrace() ? LONG_GAP_IN_A_TRACE : LONG_GAP_AT_A_RATE;
    longGap = maySkip ? gap : Long.MAX_VALUE;
  }

  void onEvent() {
    stayAwake(AFTER_AN_EVENT);
  }

  void passUntil(long time, BooleanSupplier consumersAreIdle) {
    if (time - clock.now() >= longGap) {
      long played = Math.min(leftToPlay, time - clock.now());
      leftToPlay -= played;
      engine.runUntil(clock.now() + played);
      while (clock.now() < time) {
        advanceTowards(time, consumersAreIdle.getAsBoolean() && links.isIdle());
      }
    }
    engine.runUntil(time);
  }

  private void advanceTowards(long time, boolean isIdle) {
    long quietFrom = Math.max(awakeUntil, links.lastArrival() + AFTER_A_FRAME);
    if (clock.now() < quietFrom) {
      engine.runUntil(Math.min(time, quietFrom));
    } else if (!isIdle) {
      engine.runUntil(Math.min(time, clock.now() + AFTER_A_FRAME));
    } else {
      clock.skipTowards(time);
      if (clock.now() < time) {
        stayAwake(AFTER_A_LONG_TIMER);
      }
    }
  }

  private void stayAwake(long nanos) {
    awakeUntil = Math.max(awakeUntil, clock.now() + nanos);
  }
}
