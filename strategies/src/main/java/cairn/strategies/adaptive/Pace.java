package cairn.strategies.adaptive;

/** Spaces the rounds, so that control traffic and planning stay in proportion to the Data. */
final class Pace {
  /** The names, signatures and link headers of a message and its acknowledgement. */
  private static final int OVERHEAD_BYTES = 270;

  private static final int IDLE_PERIOD = 5000;

  /** Rounds closer than this share of the forecast's horizon would find nothing new. */
  private static final double HORIZON_SHARE = 0.02;

  private static final int STEADY_PERIOD = 10_000;

  /** About 3% of a core. */
  private static final double STEPS_A_MILLISECOND = 20_000;

  private final double controlShare;
  private double controlBytes;
  private double dataBytes;
  private int period = Plan.MIN_PERIOD;

  Pace(double controlShare) {
    this.controlShare = controlShare;
  }

  void countControl(long bytes, int links) {
    controlBytes += (double) bytes * links;
  }

  void countMessages(int messages) {
    countControl(OVERHEAD_BYTES, messages);
  }

  void countData(long bytes) {
    dataBytes += (double) bytes;
  }

  /** The next round's milliseconds, from what the last one cost. */
  int nextPeriod(boolean wasIdle, double horizonSeconds, long steps) {
    double affordable =
        wasIdle ? IDLE_PERIOD : period * controlBytes / Math.max(1, controlShare * dataBytes);
    double useful = Math.min(STEADY_PERIOD, horizonSeconds * 1000 * HORIZON_SHARE);
    double wanted =
        Math.max(Math.min(affordable, 1.5 * period), Math.max(useful, steps / STEPS_A_MILLISECOND));
    period = (int) Math.max(Plan.MIN_PERIOD, Math.min(Plan.MAX_PERIOD, wanted));
    controlBytes = 0;
    dataBytes = 0;
    return period;
  }
}
