package cairn.forwarder.core.pipeline;

import cairn.forwarder.core.table.InRecord;
import cairn.forwarder.core.table.OutRecord;
import cairn.forwarder.core.table.PitEntry;
import cairn.forwarder.core.table.PitEntry.Kind;
import cairn.forwarder.core.table.Suppression;

/** Decides whether a request joins an Interest that is already pending, or is sent upstream too. */
public final class Aggregation {
  private Aggregation() {}

  /**
   * A retransmission joins only during its suppression interval. A new requester joins for as long
   * as the longest such interval, unless the pending Interest expires well before its own or was
   * sent to this very requester. Call this before the request is added to the entry.
   */
  public static boolean joins(PitEntry entry, InRecord request, Suppression suppression, long now) {
    OutRecord pending = entry.latestPending(now);
    if (pending == null) {
      return false;
    }
    boolean isUpstream =
        entry.kind() == Kind.FIB
            && request.steering() == null
            && pending.face().equals(request.face());
    return suppression.holds(entry, pending, now)
        || (now - pending.sentAt() < suppression.maxNanos()
            && request.expiresAt() - pending.expiresAt() < suppression.maxNanos()
            && !isUpstream
            && entry.earlierOf(request) == null);
  }
}
