package cairn.forwarder.daemon.requestlog;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.domain.DomainAgent;
import cairn.forwarder.network.Network;
import cairn.forwarder.network.ShortestPaths;
import cairn.forwarder.packet.Name;
import cairn.forwarder.router.CacheSettings;
import cairn.forwarder.router.Router;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * What a replay must know about a router, and the network file does not say.
 *
 * @param since when the router began to log with these cache settings, in seconds since 1970
 * @param stored the packets in its store at that time
 * @param links the delays that the domain has measured
 */
public record RouterSetup(double since, int stored, Cache cache, List<LinkDelay> links) {
  /** More would make the line too long to be read back. */
  private static final int MAX_LINKS = 500;

  /**
   * The settings that decide what the router stores. Plug-ins are written as in a config.
   *
   * @param strategies the caching strategy of each prefix
   * @param forwarding the forwarding strategy of the root prefix
   */
  public record Cache(
      int capacity,
      long maxBytes,
      long diskBytes,
      String eviction,
      Map<String, String> strategies,
      Map<String, Share> shares,
      int prefetchRate,
      String forwarding) {
    static Cache of(Router router) {
      CacheSettings settings = router.cache();
      Map<String, String> strategies = new TreeMap<>();
      settings
          .strategies()
          .forEach((prefix, spec) -> strategies.put(prefix.toString(), spec.toString()));
      Map<String, Share> shares = new TreeMap<>();
      settings
          .options()
          .shares()
          .forEach(
              (prefix, share) ->
                  shares.put(
                      prefix.toString(), new Share(share.fraction(), share.eviction().toString())));
      return new Cache(
          settings.capacity(),
          settings.maxBytes(),
          settings.options().diskBytes(),
          settings.eviction().toString(),
          strategies,
          shares,
          settings.options().prefetchRate(),
          requireNonNull(router.forwardingRules().choices().get(Name.ROOT)).toString());
    }
  }

  /** A prefix's fraction of the store. */
  public record Share(double fraction, String eviction) {}

  /** The one-way delay between two adjacent routers. */
  public record LinkDelay(String a, String b, double delayMs) {}

  static List<LinkDelay> measuredBy(DomainAgent agent) {
    Network network = agent.settings().network();
    ShortestPaths paths = agent.relay().paths();
    return IntStream.range(0, network.links().size())
        .filter(link -> !paths.delayOfLink(link).equals(network.links().get(link).delay()))
        .limit(MAX_LINKS)
        .mapToObj(
            link ->
                new LinkDelay(
                    network.name(network.links().get(link).a()),
                    network.name(network.links().get(link).b()),
                    paths.delayOfLink(link).toNanos() / 1e6))
        .toList();
  }
}
