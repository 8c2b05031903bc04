package cairn.forwarder.daemon.transport;

import cairn.forwarder.daemon.transport.linux.DatagramAllocator;
import java.util.concurrent.TimeUnit;

/**
 * Decides when a busy router should pause briefly before it reads again, like interrupt moderation
 * in a network card. Waking up for every few frames costs the router and the senders more than the
 * frames do.
 *
 * <p>It looks for the shortest pause in which a batch of frames arrives. If even the longest pause
 * gathers too few, the senders must be waiting for answers, so it stops pausing and backs off
 * before it tries again.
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
  private static final long SUCCESS_NANOS = TimeUnit.MILLISECONDS.toNanos(10);

  /**
   * Pausing starts only after a round with this many frames, which shows that several are in
   * flight.
   */
  private static final int FEWEST_TO_START = 3;

  private long periodEnd;
  private int periodFrames;

  /**
   * A single peer, as when all its Interests hit, waits only for this router, so a pause would slow
   * it.
   */
  private boolean hasManyPeers;

  private boolean isBusy;
  private boolean isOn;
  private long startedAt;
  private boolean hasPaused;
  private long pauseNanos;

  /**
   * The moving average of the frames that a pause gathered. Senders are bursty, so one pause says
   * little.
   */
  private double meanGathered;

  private long backoffNanos = PERIOD_NANOS;
  private long backoffUntil;

  /** Must be called when a frame comes from another socket than the last one did. */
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
    } else if (!isOn && isBusy && frames >= FEWEST_TO_START && now >= backoffUntil) {
      isOn = true;
      startedAt = now;
      meanGathered = 1.5 * BATCH;
      pauseNanos = LONGEST_PAUSE_NANOS;
    }
    // If the read filled every slot, more frames are already waiting.
    hasPaused = isOn && frames > 0 && frames < DatagramAllocator.MAX_SLOTS;
    return hasPaused ? pauseNanos : 0;
  }

  private void learnFrom(int gathered, long now) {
    meanGathered += (Math.min(gathered, DatagramAllocator.MAX_SLOTS) - meanGathered) / 8;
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
    backoffNanos =
        now - startedAt > SUCCESS_NANOS
            ? PERIOD_NANOS
            : Math.min(4 * backoffNanos, LONGEST_BACKOFF_NANOS);
    backoffUntil = now + backoffNanos;
  }
}
