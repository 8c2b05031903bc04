package cairn.forwarder.daemon.transport;

import cairn.forwarder.daemon.transport.linux.DatagramAllocator;
import java.util.concurrent.TimeUnit;

/**
 * Decides when a busy router should pause briefly before it reads again, like interrupt moderation
 * in a network card. Waking up for every few frames costs the router and the senders more than the
 * frames do.
 *
 * <p>It looks for the shortest pause in which a batch of frames arrives. If even the longest pause
 * gathers too few, or if frames come more slowly than they did without pauses, the senders must be
 * waiting for answers. It then stops pausing, and backs off before it tries again.
 */
final class ReadModeration {
  static final int BATCH = 32;

  /** Linux lengthens each pause by its timer slack, which is 50 microseconds by default. */
  static final long LONGEST_PAUSE_NANOS = TimeUnit.MICROSECONDS.toNanos(200);

  private static final long STEP_NANOS = LONGEST_PAUSE_NANOS / 50;

  /** The router counts as busy while each period brings this many frames. */
  private static final int BUSY_FRAMES = 100;

  private static final long PERIOD_NANOS = TimeUnit.MILLISECONDS.toNanos(2);
  private static final long LONGEST_BACKOFF_NANOS = TimeUnit.MILLISECONDS.toNanos(512);

  /** If pausing has worked for this long, the back-off starts again from its shortest value. */
  private static final long SUCCESS_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

  /** Pausing stops briefly after this long, so that the rate without pauses is measured again. */
  private static final long LONGEST_STINT_NANOS = TimeUnit.MILLISECONDS.toNanos(200);

  /** Pausing stops if the rate of frames falls below this share of the rate without pauses. */
  private static final double LEAST_RATE = 0.85;

  /** The weight of the latest measurement in each moving average, since senders are bursty. */
  private static final double WEIGHT = 1 / 8.0;

  /**
   * Pausing starts only after a round with this many frames, which shows that several are in
   * flight.
   */
  private static final int FEWEST_TO_START = 3;

  private long periodStart;
  private int periodFrames;
  private boolean hasPausedInPeriod;

  // These are moving averages of the frames in a busy period, without pauses and with them.
  private double freeRate;
  private double pausedRate;

  private boolean isBusy;
  private boolean isOn;
  private long startedAt;
  private boolean hasPaused;
  private long pauseNanos = LONGEST_PAUSE_NANOS;

  /** The moving average of the frames that a pause gathered. */
  private double meanGathered;

  private long backoffNanos = PERIOD_NANOS;
  private long backoffUntil;

  /** How long to pause after a round that read this many frames; usually 0. */
  long pauseAfter(int frames, long now) {
    if (now >= periodStart + PERIOD_NANOS) {
      endPeriod(now);
    }
    periodFrames += frames;
    if (isOn && !mayGoOn(now)) {
      stop(now);
    } else if (hasPaused) {
      learnFrom(frames, now);
    } else if (!isOn && isBusy && frames >= FEWEST_TO_START && now >= backoffUntil) {
      isOn = true;
      startedAt = now;
      meanGathered = 1.5 * BATCH;
      pausedRate = freeRate;
    }
    // If the read filled every slot, more frames are already waiting.
    hasPaused = isOn && frames > 0 && frames < DatagramAllocator.MAX_SLOTS;
    hasPausedInPeriod |= hasPaused;
    return hasPaused ? pauseNanos : 0;
  }

  private void endPeriod(long now) {
    isBusy = periodFrames >= BUSY_FRAMES && now < periodStart + 2 * PERIOD_NANOS;
    double rate = periodFrames * (double) PERIOD_NANOS / (now - periodStart);
    if (isBusy && hasPausedInPeriod) {
      pausedRate += WEIGHT * (rate - pausedRate);
    } else if (isBusy) {
      freeRate += freeRate == 0 ? rate : WEIGHT * (rate - freeRate);
    }
    periodStart = now;
    periodFrames = 0;
    hasPausedInPeriod = false;
  }

  private boolean mayGoOn(long now) {
    return isBusy && pausedRate >= LEAST_RATE * freeRate && now < startedAt + LONGEST_STINT_NANOS;
  }

  private void learnFrom(int gathered, long now) {
    meanGathered += WEIGHT * (Math.min(gathered, DatagramAllocator.MAX_SLOTS) - meanGathered);
    if (meanGathered >= BATCH) {
      pauseNanos = Math.max(1, pauseNanos - STEP_NANOS);
    } else if (pauseNanos < LONGEST_PAUSE_NANOS) {
      pauseNanos = Math.min(LONGEST_PAUSE_NANOS, pauseNanos + 4 * STEP_NANOS);
    } else if (meanGathered < 0.75 * BATCH) {
      stop(now);
    }
  }

  /** The shortest back-off is two periods, so that it contains a whole one. */
  private void stop(long now) {
    isOn = false;
    backoffNanos =
        now - startedAt > SUCCESS_NANOS
            ? 2 * PERIOD_NANOS
            : Math.min(4 * backoffNanos, LONGEST_BACKOFF_NANOS);
    backoffUntil = now + backoffNanos;
  }
}
