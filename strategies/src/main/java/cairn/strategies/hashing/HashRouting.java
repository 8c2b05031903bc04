package cairn.strategies.hashing;

import cairn.forwarder.caching.CachingStrategy;
import cairn.forwarder.caching.Delivery;
import cairn.forwarder.caching.Domain;
import cairn.forwarder.caching.Parameter;
import cairn.forwarder.caching.Request;
import cairn.forwarder.caching.Route;
import cairn.forwarder.caching.StrategyContext;
import cairn.forwarder.caching.StrategyType;
import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Marks;
import cairn.forwarder.packet.Name;
import java.util.function.Supplier;

/**
 * The strategy {@code hash-routing}, which makes a domain's caches act as one large cache. A hash
 * of the name picks the one cache that may store it. The <i>ingress</i> router, where a consumer's
 * Interest enters the domain, steers it to that cache. On a miss it goes on to the <i>egress</i>,
 * the origin's router, and the {@link Scheme} says which way the Data returns.
 *
 * <p>From Saino, Psaras and Pavlou, "Hash-routing schemes for information centric networking",
 * 2013.
 */
final class HashRouting implements CachingStrategy {
  /** Whether the hash covers the packet's whole name, or only its object's name. */
  enum Unit {
    PACKET,
    OBJECT
  }

  private static final Parameter<Scheme> SCHEME =
      Parameter.choice("scheme", Scheme.SYMMETRIC, "the way that Data returns after a miss");
  private static final Parameter<CacheMap.Mapping> MAPPING =
      Parameter.choice(
          "mapping",
          CacheMap.Mapping.RENDEZVOUS,
          "how a name picks its cache: rendezvous gives larger caches more names, and moves only a failed cache's names; modulo takes the name's CRC-32 modulo the number of caches");
  private static final Parameter<Unit> HASH_BY =
      Parameter.choice(
          "hash-by",
          Unit.PACKET,
          "hash each packet's name, or the object's, without version and segment");
  private static final Parameter<Double> MAX_STRETCH =
      Parameter.number(
          "max-stretch",
          0.2,
          0,
          100,
          "hybrid-am sends the cache a copy only if that takes fewer hops than this share of the network's diameter");
  private static final Parameter<Double> EDGE_SHARE =
      Parameter.number(
          "edge-share",
          0,
          0,
          1,
          "the part of each cache kept as an LRU for the router's own consumers");

  static final StrategyType TYPE =
      StrategyType.of(
          "hash-routing",
          "Each name has one cache in the domain, chosen by hash (Saino 2013).",
          context ->
              context
                  .domain()
                  .<CachingStrategy>map(domain -> new HashRouting(context, domain))
                  .orElse(delivery -> true),
          SCHEME,
          MAPPING,
          HASH_BY,
          MAX_STRETCH,
          EDGE_SHARE);

  private final Domain domain;
  private final Scheme scheme;
  private final CacheMap.Mapping mapping;
  private final Unit unit;
  private final double maxStretch;
  private final EdgePart edge;
  private CacheMap caches;

  private HashRouting(StrategyContext context, Domain domain) {
    this.domain = domain;
    this.scheme = context.get(SCHEME);
    this.mapping = context.get(MAPPING);
    this.unit = context.get(HASH_BY);
    this.maxStretch = context.get(MAX_STRETCH);
    this.edge = new EdgePart(context.store(), context.get(EDGE_SHARE));
    this.caches = new CacheMap(domain, mapping);
  }

  @Override
  public Marks onHit(Request request, Name dataName) {
    edge.touch(dataName);
    return Marks.NONE;
  }

  @Override
  public Route onMiss(Request request) {
    int cache = cacheOf(request.name());
    if (cache == Network.NONE || request.source() == Request.Source.NEIGHBOUR) {
      return Route.byFib();
    }
    if (request.source() == Request.Source.CONSUMER) {
      return Route.toCache(cache);
    }
    Network.Origin origin = domain.originOf(request.name(), request.from());
    if (origin == null || cache != domain.self()) {
      return Route.toOrigin(Route.Return.DIRECT);
    }
    return Route.toOrigin(
        scheme.returnPath(domain.paths(), origin.router(), cache, request.from(), maxStretch));
  }

  @Override
  public boolean shouldStore(Delivery delivery) {
    return cacheOf(delivery.name()) == domain.self()
        || (delivery.request().source() == Request.Source.CONSUMER
            && edge.makeRoomFor(delivery.name()));
  }

  @Override
  public void onStored(Name name) {
    edge.onStored(name);
  }

  @Override
  public void onEviction(Supplier<Name> name) {
    edge.onEviction(name);
  }

  @Override
  public void onDomainChange() {
    caches = new CacheMap(domain, mapping);
  }

  private int cacheOf(Name name) {
    return caches.cacheOf(unit == Unit.OBJECT ? name.object() : name);
  }
}
