package cairn.forwarder.domain.routing;

import cairn.forwarder.packet.Name;
import java.time.Duration;

/**
 * One origin of a prefix, as this router sees it.
 *
 * @param cost the cost of the origin's own route, which is added to the weight of the path there
 * @param delay the one-way delay from the origin to its producer, as given or measured
 * @param isPinned whether this router's network file lists it
 */
public record PrefixStatus(
    Name prefix, String router, long cost, Duration delay, boolean isPinned, State state) {
  /** Whether this router uses the origin, and if not, why. */
  public enum State {
    NEAREST,
    /** It takes over if the nearer origins go away. */
    STANDBY,
    /** It is pinned, and its router has no route for it. */
    VACANT,
    UNREACHABLE
  }
}
