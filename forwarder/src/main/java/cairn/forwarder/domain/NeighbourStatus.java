package cairn.forwarder.domain;

import cairn.forwarder.face.Face;

/**
 * A neighbour as this router sees it.
 *
 * @param problem why it is not up, in a user's words; empty if it is
 */
public record NeighbourStatus(String name, Face face, LinkStatus status, String problem) {}
