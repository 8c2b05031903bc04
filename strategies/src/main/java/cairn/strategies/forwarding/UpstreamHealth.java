package cairn.strategies.forwarding;

import cairn.forwarder.packet.Name;
import org.jspecify.annotations.Nullable;

/**
 * What {@link Asf} has measured of one face for one FIB entry. Only one Interest at a time is
 * watched for a timeout.
 */
final class UpstreamHealth {
  /** The states in order of preference. */
  enum State {
    WORKING,
    UNMEASURED,
    FAILED
  }

  private final int maxTimeouts;
  private State state = State.UNMEASURED;
  private RoundTrips roundTrips = RoundTrips.UNKNOWN;
  private @Nullable Name watched;
  private long dueAt;
  private int timeouts;
  private long usedAt;

  UpstreamHealth(int maxTimeouts, long now) {
    this.maxTimeouts = maxTimeouts;
    this.usedAt = now;
  }

  State state(long now) {
    noteTimeout(now);
    return state;
  }

  /** The smoothed round-trip time of a working face. All other faces get the largest value. */
  long delay() {
    return state == State.WORKING ? roundTrips.smoothed() : Long.MAX_VALUE;
  }

  long usedAt() {
    return usedAt;
  }

  void onSent(Name name, long now) {
    noteTimeout(now);
    usedAt = now;
    if (watched == null) {
      watched = name;
      dueAt = now + roundTrips.timeout();
    }
  }

  void onData(Name name, long roundTrip, long now) {
    roundTrips = roundTrips.with(roundTrip);
    usedAt = now;
    conclude(State.WORKING, name, now);
  }

  void onNack(Name name, long now) {
    conclude(State.FAILED, name, now);
  }

  private void conclude(State found, Name name, long now) {
    noteTimeout(now);
    state = found;
    timeouts = 0;
    if (watched != null && watched.isPrefixOf(name)) {
      watched = null;
    }
  }

  /**
   * A timeout matters only when the face is next considered, so it is noticed then and needs no
   * timer.
   */
  private void noteTimeout(long now) {
    if (watched != null && now >= dueAt) {
      watched = null;
      if (++timeouts >= maxTimeouts) {
        state = State.FAILED;
        timeouts = 0;
      }
    }
  }
}
