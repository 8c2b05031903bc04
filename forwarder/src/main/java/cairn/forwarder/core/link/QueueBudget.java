package cairn.forwarder.core.link;

import cairn.forwarder.util.accounting.Limit;
import cairn.forwarder.util.accounting.Limits;

/** Shares {@link Limit#SEND_QUEUES} among all that the faces hold for their peers. */
public final class QueueBudget {
  private final Limits limits;
  private long heldBytes;

  /** Room for the answers that applications wait for. It binds only their further Interests. */
  private long reservedBytes;

  QueueBudget(Limits limits) {
    this.limits = limits;
  }

  public Share newShare() {
    return new Share();
  }

  /** What one queue holds. */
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

    /** For what room was promised to: only the limit of all queues together holds. */
    boolean admitsReserved(long more) {
      return bytes == 0 || heldBytes + more <= limits.get(Limit.SEND_QUEUES);
    }
  }

  /** Whether a face that holds, or was promised, this much may be promised more. */
  public boolean canReserve(long owned, long more) {
    return limits.admits(Limit.SEND_QUEUES, heldBytes + reservedBytes, owned, more);
  }

  public void reserve(long more) {
    reservedBytes += more;
  }
}
