package cairn.forwarder.domain.service;

import cairn.forwarder.packet.Tlv;
import cairn.forwarder.util.time.Alarm;
import cairn.forwarder.util.time.Scheduler;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.TimeUnit;

/**
 * Limits the Interests of one warm in two ways: their Data stays within a rate, and their number
 * within a window that is halved by a loss.
 */
final class Pacer {
  private static final double MAX_WINDOW = 128;

  /** How much lost time may be made up for in a burst, since timers can be late. */
  private static final long BURST_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

  private final Scheduler clock;
  private final long bitsPerSecond;
  private final Deque<Runnable> waiting = new ArrayDeque<>();
  private final Alarm alarm;
  private double window = 4;
  private int inFlight;
  private long nextAt;

  /** The size of the last Data. Each Interest is charged this, and the rest when its Data comes. */
  private int expectedBytes = Tlv.MAX_PACKET_SIZE;

  private long chargedBytes;

  Pacer(Scheduler clock, long bitsPerSecond) {
    this.clock = clock;
    this.bitsPerSecond = Math.max(1, bitsPerSecond);
    this.alarm = new Alarm(clock, this::release);
  }

  /**
   * Runs the task, in a later task, when it may send one Interest. It must lead to {@link
   * #onAnswer}.
   */
  void submit(Runnable send) {
    waiting.add(send);
    alarm.ringBy(clock.now());
  }

  /** Takes the size of an Interest's Data, or 0 if none came. */
  void onAnswer(int bytes) {
    long charged = chargedBytes / inFlight--;
    chargedBytes -= charged;
    nextAt += nanosFor(bytes - charged);
    if (bytes == 0) {
      window = Math.max(1, window / 2);
    } else {
      expectedBytes = bytes;
      window = Math.min(MAX_WINDOW, window + Math.min(1, 8 / window));
    }
    alarm.ringBy(clock.now());
  }

  private void release() {
    while (!waiting.isEmpty() && inFlight < window) {
      if (nextAt > clock.now()) {
        alarm.ringBy(nextAt);
        return;
      }
      nextAt = Math.max(nextAt, clock.now() - BURST_NANOS) + nanosFor(expectedBytes);
      chargedBytes += expectedBytes;
      inFlight++;
      waiting.remove().run();
    }
  }

  private long nanosFor(long bytes) {
    return (long) (bytes * 8e9 / bitsPerSecond);
  }
}
