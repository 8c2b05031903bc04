package cairn.forwarder.domain;

import cairn.forwarder.core.face.Face;
import java.time.Duration;

/**
 * A neighbour as this router sees it.
 *
 * @param problem why it is not up, in a user's words; empty if it is
 * @param delay of the link, one way, as given or measured
 * @param strategy what it runs, as a config has it; empty if it has not said
 */
public record NeighbourStatus(
    String name,
    Face face,
    LinkStatus status,
    String problem,
    Duration delay,
    String strategy,
    boolean runsAnotherStrategy) {}
