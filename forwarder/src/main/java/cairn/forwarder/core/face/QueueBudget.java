package cairn.forwarder.core.face;

import cairn.forwarder.util.accounting.Limit;
import cairn.forwarder.util.accounting.Limits;

/** Shares {@link Limit#SEND_QUEUES} among all that the faces hold for their peers. */
final class QueueBudget {
  private final Limits limits;
  private long heldBytes;

  /** Room for the answers that applications wait for. It binds only their further Interests. */
  private long promisedBytes;

  QueueBudget(Limits limits) {
    this.limits = limits;
  }

  Share newShare() {
    return new Share();
  }

  /** What one queue holds. */
  final class Share {
    private long bytes;

    long bytes() {
      return bytes;
    }

    void add(long more) {
      bytes += more;
      heldBytes += more;
    }

    /** One packet always fits, so that peers that have stopped reading cannot starve the rest. */
    boolean admits(long more) {
      return bytes == 0
          || (bytes + more <= limits.get(Limit.SEND_QUEUE)
              && limits.admits(Limit.SEND_QUEUES, heldBytes, bytes, more));
    }

    /** For what room was promised to: only the limit of all queues together holds. */
    boolean admitsPromised(long more) {
      return bytes == 0 || heldBytes + more <= limits.get(Limit.SEND_QUEUES);
    }
  }

  /** Whether a face that holds, or was promised, this much may be promised more. */
  boolean canPromise(long owned, long more) {
    return limits.admits(Limit.SEND_QUEUES, heldBytes + promisedBytes, owned, more);
  }

  void promise(long more) {
    promisedBytes += more;
  }
}
