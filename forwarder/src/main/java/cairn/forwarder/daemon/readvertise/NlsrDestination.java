package cairn.forwarder.daemon.readvertise;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.table.RibRoute;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Scopes;
import cairn.forwarder.packet.Signer;
import cairn.forwarder.router.Router;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.stream.LongStream;

/** The NLSR on this host, which advertises to its network what is registered with it. */
record NlsrDestination(Router router, Set<Readvertising.Source> sources)
    implements ReadvertiseDestination {
  private static final Name PREFIX = Name.of("/localhost/nlsr");

  /** NLSR's reply holds the prefix twice, so a longer one would not fit in a packet. */
  private static final int MAX_PREFIX_BYTES = 4000;

  private static final Readvertising.Timing TIMING =
      new Readvertising.Timing(Duration.ofSeconds(10), Duration.ofHours(1));

  @Override
  public Name commandPrefix() {
    return PREFIX;
  }

  @Override
  public Readvertising.Timing timing() {
    return TIMING;
  }

  @Override
  public Optional<Face> face() {
    return ReadvertiseDestination.bestFace(router.rib(), PREFIX);
  }

  @Override
  public Optional<Name> affectedBy(Name routed) {
    return Optional.of(routed)
        .filter(name -> name.byteSize() <= MAX_PREFIX_BYTES)
        .filter(name -> !Scopes.LOCALHOST.isPrefixOf(name) && !Scopes.LOCALHOP.isPrefixOf(name));
  }

  /** The commands carry only a digest, since NLSR does not check their signature. */
  @Override
  public Optional<Offer> offerFor(Name prefix) {
    return sources.stream()
        .flatMap(source -> costsOf(prefix, source).boxed())
        .min(Long::compareUnsigned)
        .map(cost -> new Offer(cost, Signer.DIGEST));
  }

  private LongStream costsOf(Name prefix, Readvertising.Source source) {
    return switch (source) {
      case CLIENTS ->
          router.rib().routes(prefix).stream()
              .filter(route -> route.origin() == RibRoute.ORIGIN_CLIENT)
              .mapToLong(RibRoute::cost);
      case DOMAIN ->
          router.member().stream().flatMapToLong(in -> in.origins().internalCost(prefix).stream());
    };
  }
}
