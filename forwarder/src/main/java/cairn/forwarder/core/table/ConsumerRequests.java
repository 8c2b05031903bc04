package cairn.forwarder.core.table;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Scopes;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.accounting.Counters;
import org.jspecify.annotations.Nullable;

/**
 * Gives each consumer's request exactly one {@link Outcome}, at the router where it enters the
 * domain. No other router counts it, so the counts of a domain's routers can be added up.
 *
 * <p>A consumer is any peer but a neighbour and the router itself. An Interest that it sends again
 * while the first is pending belongs to the same request.
 */
public final class ConsumerRequests {
  /** Hears of each request as it ends. */
  public interface Listener {
    /** {@code data} is the answer, or null after a Nack or a timeout. */
    void onOutcome(InRecord request, Outcome outcome, @Nullable Data data);
  }

  private final Counters counters;
  private @Nullable Listener listener;

  public ConsumerRequests(Counters counters) {
    this.counters = counters;
  }

  public void setListener(@Nullable Listener value) {
    listener = value;
  }

  /** Whether anyone listens, and so whether it is worth finding out why a request missed. */
  public boolean hasListener() {
    return listener != null;
  }

  /** Starts to follow a request for content that has just arrived, if a consumer sent it. */
  public void begin(InRecord request) {
    Face face = request.face();
    request.awaitsOutcome =
        !face.isNeighbour()
            && !face.isInternal()
            && !Scopes.LOCALHOP.isPrefixOf(request.interest().name());
  }

  /** Counts the outcome, unless the request is not a consumer's or already has one. */
  public void end(InRecord request, Outcome outcome, @Nullable Data data) {
    if (request.awaitsOutcome) {
      request.awaitsOutcome = false;
      counters.count(Counter.REQUESTS);
      counters.count(outcome.counter);
      if (listener != null) {
        listener.onOutcome(request, outcome, data);
      }
    }
  }

  /** Ends a request that will get neither Data nor a Nack. */
  public void timeOut(InRecord request) {
    end(request, Outcome.TIMEOUT, null);
  }
}
