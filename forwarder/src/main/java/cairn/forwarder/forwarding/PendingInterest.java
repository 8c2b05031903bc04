package cairn.forwarder.forwarding;

import cairn.forwarder.packet.Name;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An Interest in the PIT, and what a forwarding strategy can do with it. After it has been answered
 * or has expired it can still be read, but acting on it does nothing. Plug-ins do not implement
 * this interface.
 */
public interface PendingInterest {
  /** NDNLPv2's number for the Nack reason NoRoute. */
  int NO_ROUTE = 150;

  /** The outcome so far of the latest transmission to one upstream. */
  enum Attempt {
    /** The Interest has not been sent there. */
    UNTRIED,
    /** The Interest has been sent, and an answer may still come. */
    AWAITED,
    /** The upstream answered with a Nack. */
    NACKED,
    /** The Interest's lifetime passed without an answer. */
    EXPIRED,
    /** The face failed after the Interest was sent. */
    LOST
  }

  Name name();

  /**
   * The name of the Data that answered, which may be longer than {@link #name}. Before any Data has
   * come, it is the Interest's name.
   */
  Name dataName();

  /**
   * The prefix of the FIB entry that the Interest follows, which may have matched its forwarding
   * hint. It is the root if no entry matches.
   */
  Name routePrefix();

  /** The id of the face that the latest request came from. */
  long downstream();

  /**
   * The eligible next hops, cheapest first. A next hop is eligible if it is up, is within the
   * Interest's scope, and is not where the Interest came from.
   */
  List<Upstream> upstreams();

  /**
   * The face to a neighbour in the domain, or null if it is not eligible. It need not be a next hop
   * in the FIB, so a strategy that uses this must itself keep Interests from looping.
   */
  @Nullable Upstream neighbour(int router);

  /** The outcome so far of sending the Interest to that upstream. */
  Attempt attempt(Upstream upstream);

  /** The NDNLPv2 reason of that upstream's Nack, or -1 if it has sent none. */
  int nackReason(Upstream upstream);

  /**
   * When the Interest was last sent to that upstream, on the router's clock, or -1 if it never was.
   */
  long sentAt(Upstream upstream);

  /** Whether Data may still come from any upstream. */
  boolean isAwaited();

  /**
   * Whether it is too soon to retransmit to any upstream. The interval grows with each
   * retransmission.
   */
  boolean isSuppressed();

  /** Like {@link #isSuppressed()}, but with a separate interval for this upstream. */
  boolean isSuppressed(Upstream upstream);

  /**
   * Whether the request that has just arrived can wait for the Interest already sent. It can if it
   * is a suppressed retransmission, or comes from a new requester soon after that Interest was
   * sent.
   */
  boolean canJoin();

  /** Sends the Interest to the upstream, unless its scope or hop limit forbids that. */
  void send(Upstream upstream);

  /** Sends the Interest with a new nonce, so that two copies that meet are not taken for a loop. */
  void probe(Upstream upstream);

  /**
   * Answers with a NoRoute Nack. In {@code onInterest} only that requester gets it; later, all do.
   */
  void reject();

  /** Sends the requesters the least severe Nack received, if no upstream is still awaited. */
  void passNacks();

  /** Removes the Interest from the PIT without answering. */
  void drop();

  /** Runs the task after the delay, if the Interest is still pending then. */
  void after(Duration delay, Runnable task);

  Discovery discovery();
}
