package cairn.forwarder.core.link;

import cairn.forwarder.util.accounting.Limit;
import cairn.forwarder.util.accounting.Limits;

/**
 * Shares {@link Limit#SEND_QUEUES} among everything that faces keep for their peers: send queues,
 * unacknowledged fragments and held Interests.
 */
public final class QueueBudget {
  private final Limits limits;
  private long heldBytes;

  /**
   * Room set aside for the answers that applications wait for. It limits only further reservations.
   */
  private long reservedBytes;

  QueueBudget(Limits limits) {
    this.limits = limits;
  }

  public Share newShare() {
    return new Share();
  }

  /** The memory that one queue uses. */
  public final class Share {
    private long bytes;

    public long bytes() {
      return bytes;
    }

    public void add(long more) {
      bytes += more;
      heldBytes += more;
    }

    /** One packet always fits, so that peers that have stopped reading cannot starve the rest. */
    public boolean admits(long more) {
      return bytes == 0
          || (bytes + more <= limits.get(Limit.SEND_QUEUE)
              && limits.admits(Limit.SEND_QUEUES, heldBytes, bytes, more));
    }

    /** A packet for which room was reserved is subject only to the limit of all queues together. */
    boolean admitsReserved(long more) {
      return bytes == 0 || heldBytes + more <= limits.get(Limit.SEND_QUEUES);
    }
  }

  /** Whether a face that uses or has reserved {@code owned} bytes may reserve more. */
  public boolean canReserve(long owned, long more) {
    return limits.admits(Limit.SEND_QUEUES, heldBytes + reservedBytes, owned, more);
  }

  public void reserve(long more) {
    reservedBytes += more;
  }
}
