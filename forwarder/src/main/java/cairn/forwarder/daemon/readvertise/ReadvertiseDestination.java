package cairn.forwarder.daemon.readvertise;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.table.Rib;
import cairn.forwarder.core.table.RibRoute;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Signer;
import java.util.Comparator;
import java.util.Optional;

/** A program that takes {@code rib/register} commands, and what it is to be told. */
interface ReadvertiseDestination {
  /** What is registered for one prefix. */
  record Offer(long cost, Signer signer) {}

  /** What its commands' names start with. */
  Name commandPrefix();

  Readvertising.Timing timing();

  /** The face that leads to it now. */
  Optional<Face> face();

  /** The prefix whose offer may change with the routes of this one. */
  Optional<Name> affectedBy(Name routed);

  Optional<Offer> offerFor(Name prefix);

  /** The face of the cheapest working route of exactly that prefix. */
  static Optional<Face> bestFace(Rib rib, Name prefix) {
    return rib.routes(prefix).stream()
        .filter(route -> route.face().isUp() && !route.face().isClosed())
        .min(Comparator.comparing(RibRoute::cost, Long::compareUnsigned))
        .map(RibRoute::face);
  }
}
