package cairn.forwarder.core.link;

import cairn.forwarder.util.time.Scheduler;
import java.util.concurrent.TimeUnit;

/**
 * Decides which packets get a congestion mark, as NFD does in the manner of CoDel. The first mark
 * comes when the send queue has stayed over a threshold for an interval, and later marks come ever
 * closer together.
 */
public final class CongestionMarker {
  private static final long NOT_CONGESTED = -1;

  private boolean enabled = true;
  private long intervalNanos = TimeUnit.MILLISECONDS.toNanos(100);
  private long thresholdBytes = 65_536;
  private long nextMark = NOT_CONGESTED;
  private long marked;

  CongestionMarker() {}

  boolean shouldMark(long queuedBytes, Scheduler clock) {
    if (queuedBytes <= thresholdBytes || !enabled) {
      nextMark = NOT_CONGESTED;
      return false;
    }
    if (nextMark == NOT_CONGESTED) {
      nextMark = clock.now() + intervalNanos;
      marked = 0;
    }
    if (clock.now() < nextMark) {
      return false;
    }
    marked++;
    nextMark += (long) (intervalNanos / Math.sqrt(marked + 1.0));
    return true;
  }

  public boolean isEnabled() {
    return enabled;
  }

  public void setEnabled(boolean value) {
    enabled = value;
  }

  public long intervalNanos() {
    return intervalNanos;
  }

  public void setIntervalNanos(long value) {
    intervalNanos = value;
  }

  public long thresholdBytes() {
    return thresholdBytes;
  }

  public void setThresholdBytes(long value) {
    thresholdBytes = value;
  }
}
