package cairn.forwarder.daemon.config;

import cairn.forwarder.daemon.transport.FaceUri;
import java.util.Optional;

/**
 * How this router and one neighbour of its domain reach each other.
 *
 * @param router the neighbour's number in the network
 * @param own where the neighbour reaches this router; empty if this router dials out
 * @param remote where this router reaches the neighbour; empty if it waits to be dialled
 * @param hasOwnAddress whether {@code own} comes from the link's {@code addresses}, and not from
 *     the router's {@code address}
 */
public record DomainLink(
    int router,
    FaceUri.Protocol protocol,
    Optional<FaceUri> own,
    Optional<FaceUri> remote,
    boolean hasOwnAddress,
    PeerSettings settings) {}
