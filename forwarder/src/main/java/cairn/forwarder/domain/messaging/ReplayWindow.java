package cairn.forwarder.domain.messaging;

/**
 * Remembers which of a sender's last 64 sequence numbers have been seen. Older ones count as seen.
 */
final class ReplayWindow {
  private long highest;
  private long seen = 1;

  long highest() {
    return highest;
  }

  /** Records the number, and returns whether it was new. */
  boolean accept(long sequence) {
    if (sequence > highest) {
      long ahead = sequence - highest;
      seen = (ahead < Long.SIZE ? seen << ahead : 0) | 1;
      highest = sequence;
      return true;
    }
    long behind = highest - sequence;
    if (behind >= Long.SIZE || (seen >>> behind & 1) != 0) {
      return false;
    }
    seen |= 1L << behind;
    return true;
  }
}
