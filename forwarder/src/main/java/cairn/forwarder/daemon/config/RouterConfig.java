package cairn.forwarder.daemon.config;

import cairn.forwarder.core.plugin.hosting.StoreGate;
import cairn.forwarder.core.plugin.loading.Catalogue;
import cairn.forwarder.core.plugin.loading.ForwardingSpec;
import cairn.forwarder.daemon.management.security.AccessPolicy;
import cairn.forwarder.daemon.readvertise.Readvertising;
import cairn.forwarder.daemon.transport.Endpoint;
import cairn.forwarder.daemon.transport.FaceDefaults;
import cairn.forwarder.daemon.transport.FaceUri;
import cairn.forwarder.daemon.trust.TrustPolicy;
import cairn.forwarder.packet.Name;
import cairn.forwarder.router.CacheSettings;
import cairn.forwarder.util.accounting.Limit;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Everything that a config file says, with the defaults filled in.
 *
 * @param neighbours the peers outside any domain that packet marks are exchanged with
 * @param peers the settings of each peer that is listed under {@code faces} or has its own
 * @param links this router's links in its domain
 * @param monitor where to serve metrics and the status page
 * @param catalogue the installed strategies, with those in the file's plug-in folders
 * @param warnings what is allowed, but is probably not what the user wants
 */
public record RouterConfig(
    List<Endpoint> listen,
    FaceDefaults faces,
    CacheSettings cache,
    Forwarding forwarding,
    List<StaticRoute> routes,
    List<FaceUri> neighbours,
    Map<FaceUri, PeerSettings> peers,
    Optional<Membership> domain,
    List<DomainLink> links,
    AccessPolicy access,
    Storing storing,
    Readvertising readvertising,
    Map<Limit, Long> limits,
    Optional<InetSocketAddress> monitor,
    Optional<RequestLogSettings> requestLog,
    Catalogue catalogue,
    List<String> warnings) {

  /**
   * The {@code forwarding} section.
   *
   * @param regions the producer regions that this router is in, where forwarding hints are removed
   * @param hopLimit the HopLimit to add to Interests that have none, or 0 to add none
   */
  public record Forwarding(
      Map<Name, ForwardingSpec> strategies, List<Name> regions, int hopLimit) {}

  /**
   * What may be stored, whatever the strategy.
   *
   * @param verified the policy that Data must meet first, by prefix
   * @param diskPath the folder of the store's second tier
   * @param servesAlone whether that tier is served by a router that cannot learn of missed purges
   * @param statePath the file for purges and pins, which is written only if there is no such tier
   */
  public record Storing(
      Map<Name, TrustPolicy> verified,
      StoreGate.Unsolicited unsolicited,
      Optional<Path> diskPath,
      boolean servesAlone,
      Optional<Path> statePath) {}

  /** A route that lasts as long as it is in the file. */
  public record StaticRoute(Name prefix, FaceUri via, long cost) {}
}
