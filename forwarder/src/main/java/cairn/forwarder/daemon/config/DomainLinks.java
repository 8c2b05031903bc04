package cairn.forwarder.daemon.config;

import static com.google.common.base.Preconditions.checkArgument;

import cairn.forwarder.daemon.transport.FaceUri;
import cairn.forwarder.daemon.transport.FaceUri.Protocol;
import cairn.forwarder.network.LinkOptions;
import cairn.forwarder.network.Network;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.Words;
import com.google.common.net.InetAddresses;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Works out from the network file which addresses each link uses and which end dials, and refuses a
 * link that cannot work.
 */
public final class DomainLinks {
  private static final int MAX_WARNINGS = 10;

  private final Network network;

  private DomainLinks(Network network) {
    this.network = network;
  }

  /** Throws {@link InputException} for a link that one of the routers would refuse. */
  public static void checkAll(Network network, Path file) {
    DomainLinks reader = new DomainLinks(network);
    for (int router = 0; router < network.size(); router++) {
      List<DomainLink> links = new ArrayList<>();
      for (int index : network.linksAt(router)) {
        try {
          DomainLink read = reader.linkFrom(router, index);
          reader.checkDistinct(read, links);
          links.add(read);
        } catch (IllegalArgumentException e) {
          throw reader.faultOf(file, index, e);
        }
      }
    }
  }

  /** Returns this router's links. A fault in a link between two other routers is only a warning. */
  static List<DomainLink> read(Membership domain, Path file, List<String> warnings) {
    Network network = domain.network();
    DomainLinks reader = new DomainLinks(network);
    List<DomainLink> links = new ArrayList<>();
    List<String> others = new ArrayList<>();
    for (int index = 0; index < network.links().size(); index++) {
      Network.Link link = network.links().get(index);
      boolean isOwn = link.a() == domain.self() || link.b() == domain.self();
      try {
        DomainLink read = reader.linkFrom(isOwn ? domain.self() : link.a(), index);
        if (isOwn) {
          reader.checkDistinct(read, links);
          links.add(read);
        }
      } catch (IllegalArgumentException e) {
        InputException fault = reader.faultOf(file, index, e);
        if (isOwn) {
          throw fault;
        }
        others.add(String.valueOf(fault.getMessage()));
      }
    }
    others.stream().limit(MAX_WARNINGS).forEach(warnings::add);
    return links;
  }

  private InputException faultOf(Path file, int index, IllegalArgumentException cause) {
    return new InputException(
        file.toString(), network.options(index).line(), String.valueOf(cause.getMessage()));
  }

  private DomainLink linkFrom(int self, int index) {
    int other = network.links().get(index).other(self);
    LinkOptions options = network.options(index);
    Protocol protocol =
        options.transport() == LinkOptions.Transport.TCP ? Protocol.TCP : Protocol.UDP;
    Optional<FaceUri> own = endOf(self, index, protocol);
    Optional<FaceUri> remote = endOf(other, index, protocol).map(end -> seenFrom(own, end));
    String both = quoted(self) + " and " + quoted(other);
    checkArgument(
        own.isPresent() || remote.isPresent(),
        "%s both dial out, as neither has an 'address'; give one of them an address, or the link 'addresses'",
        both);
    if (own.isPresent() && remote.isPresent()) {
      checkArgument(!own.equals(remote), "%s have the same address; give each its own", both);
      checkArgument(
          !own.get().isNumeric()
              || !remote.get().isNumeric()
              || isIpv6(own.get()) == isIpv6(remote.get()),
          "%s have an IPv4 and an IPv6 address; give the link 'addresses' of one version",
          both);
    }
    // Of two ends that could accept a connection, the one whose name comes first dials.
    boolean hasOneDialler = protocol == Protocol.TCP && own.isPresent() && remote.isPresent();
    boolean dials = network.name(self).compareTo(network.name(other)) < 0;
    return new DomainLink(
        other,
        protocol,
        own.filter(end -> !(hasOneDialler && dials)),
        remote.filter(end -> !hasOneDialler || dials),
        !options.addresses().isEmpty(),
        new PeerSettings(options.mtu(), options.reliability()));
  }

  private Optional<FaceUri> endOf(int router, int index, Protocol protocol) {
    List<String> given = network.options(index).addresses();
    Optional<FaceUri> end =
        (given.isEmpty()
                ? network.address(router)
                : Optional.of(given.get(network.links().get(index).a() == router ? 0 : 1)))
            .map(address -> FaceUri.at(protocol, address));
    Optional<InetAddress> host = end.flatMap(DomainLinks::numericHost);
    checkArgument(
        host.filter(ip -> ip.isAnyLocalAddress() || ip.isMulticastAddress()).isEmpty(),
        "the address of %s is a wildcard or a group; give the one that its neighbours reach it at",
        quoted(router));
    return end;
  }

  /**
   * The far end's address as this end must write it. A link-local address takes this end's
   * interface, and a host name is looked up in this end's IP version.
   */
  private static FaceUri seenFrom(Optional<FaceUri> own, FaceUri remote) {
    boolean isLinkLocal = isIpv6(remote) && numericHost(remote).orElseThrow().isLinkLocalAddress();
    if (isLinkLocal) {
      String zone = own.map(FaceUri::zone).filter(name -> !name.isEmpty()).orElse(remote.zone());
      checkArgument(
          !zone.isEmpty(), "a link-local address needs its interface, such as [fe80::1%eth0]:6363");
      return remote.withZone(zone);
    }
    int version = own.filter(FaceUri::isNumeric).map(end -> isIpv6(end) ? 6 : 4).orElse(0);
    return remote.isNumeric()
        ? remote
        : new FaceUri(remote.protocol(), version, remote.host(), remote.port());
  }

  private void checkDistinct(DomainLink link, List<DomainLink> earlier) {
    for (DomainLink other : earlier) {
      checkArgument(
          link.remote().isEmpty() || !link.remote().equals(other.remote()),
          "%s has the same address as %s; give each its own",
          quoted(link.router()),
          quoted(other.router()));
    }
  }

  private String quoted(int router) {
    return Words.quote(network.name(router));
  }

  private static Optional<InetAddress> numericHost(FaceUri uri) {
    return uri.isNumeric()
        ? Optional.of(InetAddresses.forString(uri.hostWithoutZone()))
        : Optional.empty();
  }

  private static boolean isIpv6(FaceUri uri) {
    return numericHost(uri).filter(Inet6Address.class::isInstance).isPresent();
  }
}
