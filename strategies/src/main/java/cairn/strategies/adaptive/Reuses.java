package cairn.strategies.adaptive;

/**
 * A histogram of how soon the names of one group were requested again, and of the delay that a copy
 * would have saved. It tells what any time of keeping a copy would have gained and how much room it
 * would have taken, without any of them being tried.
 */
final class Reuses {
  /** Bucket {@code b} has the gaps below {@code 2^b} milliseconds that no earlier bucket has. */
  private static final int BUCKETS = 26;

  /** A group borrows up to this many uses from its peers, which matters while it has few. */
  private static final double BORROWED_USES = 20;

  /**
   * How long to keep a copy after each use, and what follows from that.
   *
   * @param packets the room that such copies take on average
   * @param caught the repeated requests that come within that time
   * @param repeats all repeated requests
   */
  record Choice(long keepMillis, double packets, double caught, double repeats) {}

  /** Peers that have nothing to lend. */
  static final Reuses NONE = new Reuses();

  private final double[] repeats = new double[BUCKETS];
  private final double[] savedMillis = new double[BUCKETS];
  private double uses;
  private double seconds;

  void addUse() {
    uses++;
  }

  void addRepeats(int count, long gapMillis, double savedMillisEach) {
    int bucket = Math.min(BUCKETS - 1, Long.SIZE - Long.numberOfLeadingZeros(gapMillis));
    repeats[bucket] += count;
    savedMillis[bucket] += count * savedMillisEach;
  }

  double uses() {
    return uses;
  }

  /** Notes that time has passed, and then keeps only this share of all that was observed. */
  void age(long elapsedNanos, double kept) {
    seconds = (seconds + (elapsedNanos + 1) / 1e9) * kept;
    uses *= kept;
    for (int bucket = 0; uses > 0 && bucket < BUCKETS; bucket++) {
      repeats[bucket] *= kept;
      savedMillis[bucket] *= kept;
    }
  }

  /** Chooses the time for which the delay that copies save exceeds their {@link Rent} by most. */
  Choice choose(double rent, Reuses peers) {
    double borrowed = BORROWED_USES / (peers.uses + BORROWED_USES);
    double all = uses + borrowed * peers.uses;
    double waiting = all;
    double packetSeconds = 0;
    double saved = 0;
    double bestProfit = 0;
    long keepMillis = 0;
    double packets = 0;
    double caught = 0;
    for (int bucket = 0; bucket < BUCKETS && waiting > 0; bucket++) {
      double ended = Math.min(waiting, repeats[bucket] + borrowed * peers.repeats[bucket]);
      // The bucket spans half of 2^b ms, and a copy that is used in it waits for half of that.
      packetSeconds += (waiting - ended / 2) * (1L << bucket) / 2e3;
      waiting -= ended;
      saved += savedMillis[bucket] + borrowed * peers.savedMillis[bucket];
      if (saved - rent * packetSeconds > bestProfit) {
        bestProfit = saved - rent * packetSeconds;
        keepMillis = 1L << bucket;
        packets = packetSeconds * (uses / all) / seconds;
        caught = all - waiting;
      }
    }
    return new Choice(keepMillis, packets, caught, all - waiting);
  }
}
