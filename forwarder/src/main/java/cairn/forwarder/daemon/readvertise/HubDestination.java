package cairn.forwarder.daemon.readvertise;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.table.Rib;
import cairn.forwarder.daemon.management.protocol.Commands;
import cairn.forwarder.daemon.trust.Identity;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Scopes;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The router that this host is attached to. As in NFD's automatic prefix propagation, it is told
 * the host's identities that cover local routes, instead of each route.
 */
record HubDestination(Rib rib, Readvertising.Hub hub) implements ReadvertiseDestination {
  /** As in NFD, an identity that ends in this component stands for the prefix before it. */
  private static final String ROUTER_SUFFIX = "nrd";

  @Override
  public Name commandPrefix() {
    return Commands.REMOTE;
  }

  @Override
  public Readvertising.Timing timing() {
    return hub.timing();
  }

  @Override
  public Optional<Face> face() {
    return Stream.of(Commands.REMOTE, Scopes.LOCALHOP, Name.ROOT)
        .flatMap(prefix -> ReadvertiseDestination.bestFace(rib, prefix).stream())
        .findFirst();
  }

  @Override
  public Optional<Name> affectedBy(Name routed) {
    return identityOver(routed).map(HubDestination::prefixOf);
  }

  @Override
  public Optional<Offer> offerFor(Name prefix) {
    Optional<Face> toHub = face();
    boolean isServed =
        rib.prefixesUnder(prefix)
            .filter(name -> Scopes.isContent(name) && !Scopes.LOCALHOP.isPrefixOf(name))
            .flatMap(name -> rib.routes(name).stream())
            .anyMatch(route -> !toHub.equals(Optional.of(route.face())));
    return identityOver(prefix)
        .filter(identity -> isServed && prefixOf(identity).equals(prefix))
        .map(identity -> new Offer(hub.cost(), identity.key()));
  }

  /** Returns the shortest identity that is a prefix of the name. */
  private Optional<Identity> identityOver(Name name) {
    return hub.identities().stream()
        .filter(identity -> prefixOf(identity).isPrefixOf(name))
        .min(Comparator.comparingInt(identity -> prefixOf(identity).size()));
  }

  private static Name prefixOf(Identity identity) {
    Name name = identity.certificate().identity();
    return name.size() > 0 && name.at(-1).text().equals(ROUTER_SUFFIX)
        ? name.prefix(name.size() - 1)
        : name;
  }
}
