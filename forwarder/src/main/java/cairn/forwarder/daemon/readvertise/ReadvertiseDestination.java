package cairn.forwarder.daemon.readvertise;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.table.Rib;
import cairn.forwarder.core.table.RibRoute;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Signer;
import java.util.Comparator;
import java.util.Optional;

/**
 * A program that prefixes are registered with by {@code rib/register} commands. It decides which
 * prefixes those are.
 */
interface ReadvertiseDestination {
  /** The cost to register a prefix with, and the key that signs the command. */
  record Offer(long cost, Signer signer) {}

  /** The prefix of its commands, such as {@code /localhost/nlsr}. */
  Name commandPrefix();

  Readvertising.Timing timing();

  /** The face that leads to it now. */
  Optional<Face> face();

  /** Returns the prefix whose offer may change when the routes of {@code routed} do. */
  Optional<Name> affectedBy(Name routed);

  Optional<Offer> offerFor(Name prefix);

  /** The face of the cheapest working route of exactly that prefix. */
  static Optional<Face> bestFace(Rib rib, Name prefix) {
    return rib.routes(prefix).stream()
        .filter(route -> route.face().isUp())
        .min(Comparator.comparing(RibRoute::cost, Long::compareUnsigned))
        .map(RibRoute::face);
  }
}
