package cairn.forwarder.daemon.transport;

import cairn.forwarder.daemon.transport.linux.ReadSlots;
import java.util.concurrent.TimeUnit;

/**
 * Lets frames gather before a busy router reads again, as a network card moderates its interrupts:
 * being woken for every few costs it, and their senders, more than the frames do. The pause is the
 * shortest that gathers a batch. If the longest does not, the senders are waiting for answers, so
 * it stops for a while.
 */
final class ReadModeration {
  static final int BATCH = 32;

  /** Linux adds its timer slack, 50 microseconds by default. */
  static final long LONGEST_PAUSE_NANOS = TimeUnit.MICROSECONDS.toNanos(200);

  private static final long STEP_NANOS = LONGEST_PAUSE_NANOS / 50;

  /** It is busy while each period brings this many frames. */
  private static final int BUSY_FRAMES = 100;

  private static final long PERIOD_NANOS = TimeUnit.MILLISECONDS.toNanos(2);
  private static final long LONGEST_REST_NANOS = TimeUnit.MILLISECONDS.toNanos(512);

  /** Pauses that paid for this long were no failed trial, and are soon taken up again. */
  private static final long SUCCESS_NANOS = TimeUnit.MILLISECONDS.toNanos(10);

  /** A round of fewer is no sign that many are under way. */
  private static final int FEWEST_TO_START = 3;

  private long periodEnd;
  private int periodFrames;

  /** A lone peer, as when all its Interests hit, waits for nothing but this router. */
  private boolean hasManyPeers;

  private boolean isBusy;
  private boolean isOn;
  private long startedAt;
  private boolean hasPaused;
  private long pauseNanos;

  /** The mean of what recent pauses gathered; senders work in phases, so one says little. */
  private double meanGathered;

  private long restNanos = PERIOD_NANOS;
  private long restUntil;

  /** To be told when a frame comes from another socket than the last one did. */
  void onOtherSocket() {
    hasManyPeers = true;
  }

  /** How long to pause after a round that read this many frames; usually 0. */
  long pauseAfter(int frames, long now) {
    if (now >= periodEnd) {
      isBusy = hasManyPeers && periodFrames >= BUSY_FRAMES && now < periodEnd + PERIOD_NANOS;
      periodEnd = now + PERIOD_NANOS;
      periodFrames = 0;
      hasManyPeers = false;
    }
    periodFrames += frames;
    if (isOn && !isBusy) {
      stop(now);
    } else if (hasPaused) {
      learnFrom(frames, now);
    } else if (!isOn && isBusy && frames >= FEWEST_TO_START && now >= restUntil) {
      isOn = true;
      startedAt = now;
      meanGathered = 1.5 * BATCH;
      pauseNanos = LONGEST_PAUSE_NANOS;
    }
    // After a full turn, more are waiting already.
    hasPaused = isOn && frames > 0 && frames < ReadSlots.MOST;
    return hasPaused ? pauseNanos : 0;
  }

  private void learnFrom(int gathered, long now) {
    meanGathered += (Math.min(gathered, ReadSlots.MOST) - meanGathered) / 8;
    if (meanGathered >= BATCH) {
      pauseNanos = Math.max(1, pauseNanos - STEP_NANOS);
    } else if (pauseNanos < LONGEST_PAUSE_NANOS) {
      pauseNanos = Math.min(LONGEST_PAUSE_NANOS, pauseNanos + 4 * STEP_NANOS);
    } else if (meanGathered < 0.75 * BATCH) {
      stop(now);
    }
  }

  private void stop(long now) {
    isOn = false;
    restNanos =
        now - startedAt > SUCCESS_NANOS
            ? PERIOD_NANOS
            : Math.min(4 * restNanos, LONGEST_REST_NANOS);
    restUntil = now + restNanos;
  }
}
