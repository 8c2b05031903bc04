package cairn.forwarder.domain;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.domain.hello.LinkStatus;
import java.time.Duration;

/**
 * A neighbour as this router sees it.
 *
 * @param problem why it is not up, in a user's words; empty if it is
 * @param delay the link's one-way delay, as given or measured
 * @param strategy its caching strategies, written as in a config; empty if they are not known
 */
public record NeighbourStatus(
    String name,
    Face face,
    LinkStatus status,
    String problem,
    Duration delay,
    String strategy,
    boolean runsAnotherStrategy) {}
