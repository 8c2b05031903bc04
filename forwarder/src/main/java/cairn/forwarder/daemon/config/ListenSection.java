package cairn.forwarder.daemon.config;

import static com.google.common.base.Preconditions.checkArgument;
import static java.nio.charset.StandardCharsets.UTF_8;

import cairn.forwarder.daemon.transport.Endpoint;
import cairn.forwarder.daemon.transport.FaceUri;
import cairn.forwarder.daemon.transport.FaceUri.Protocol;
import cairn.forwarder.daemon.transport.MacAddresses;
import cairn.forwarder.daemon.transport.stream.SocketFiles;
import cairn.forwarder.util.input.Keys;
import cairn.forwarder.util.input.Words;
import cairn.forwarder.util.input.YamlNode;
import cairn.forwarder.util.input.YamlSection;
import com.google.common.net.HostAndPort;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Reads {@code listen}, and looks up the host names in it. */
final class ListenSection {
  private static final String THIS_HOST = "127.0.0.1";
  private static final String NDN_GROUP = "224.0.23.170";
  private static final int NDN_GROUP_PORT = 56363;
  private static final Keys KEYS =
      Keys.ofConfig("listen")
          .key(
              "udp",
              "`HOST:PORT`. Every key here also takes a list; the port defaults to 6363. `0.0.0.0` is every IPv4 address, and `\"[::]\"` every address of both versions")
          .key("tcp", "the same")
          .key(
              "unix",
              "a path of at most 103 bytes. A stale socket is replaced; a live one, or any other file, is not")
          .key("websocket", "`HOST:PORT`; the port defaults to 9696")
          .key(
              "multicast",
              "the interfaces on which to join a multicast group: a name, a pattern with `*`, or a map with the keys of `listen.multicast[]`")
          .key("ethernet", "interfaces for unicast Ethernet faces, given in the same way");

  private static final Keys ETHERNET =
      Keys.ofConfig("listen.ethernet[]")
          .key("interface", Keys.NEEDED, "such as `eth0`, or a pattern with `*`")
          .key("except", "interfaces or patterns to leave out");

  private static final Keys MULTICAST =
      Keys.ofConfig("listen.multicast[]")
          .and(ETHERNET.all())
          .key(
              "group",
              "`224.0.23.170:56363`",
              "an IPv4 or IPv6 group and its port, `ethernet` for NDN's Ethernet group, or a MAC address");

  private ListenSection() {}

  static List<Endpoint> read(
      YamlSection file, Optional<Membership> domain, List<DomainLink> links) {
    Optional<YamlSection> section = file.get("listen").map(n -> n.section(KEYS));
    List<Endpoint> endpoints = new ArrayList<>();
    Optional<String> address = domain.flatMap(in -> in.network().address(in.self()));
    if (address.isPresent() && section.flatMap(listen -> listen.get("udp")).isEmpty()) {
      endpoints.add(
          file.require("router").as(name -> numeric(FaceUri.at(Protocol.UDP, address.get()))));
    } else if (section.isEmpty()) {
      endpoints.add(onThisHost(Protocol.UDP));
    }
    if (section.isEmpty()) {
      endpoints.add(onThisHost(Protocol.TCP));
      boolean asNfd = SocketFiles.isCreatable(SocketFiles.NFD);
      endpoints.add(Endpoint.at(FaceUri.unix(asNfd ? SocketFiles.NFD : SocketFiles.ofUser())));
    } else {
      addNamed(section.get(), endpoints);
    }
    for (DomainLink link : links) {
      if (link.own().isPresent() && (link.hasOwnAddress() || link.protocol() == Protocol.TCP)) {
        endpoints.add(file.require("router").as(name -> numeric(link.own().get())));
      }
    }
    return endpoints.stream().distinct().filter(each -> !isCovered(each, endpoints)).toList();
  }

  private static void addNamed(YamlSection listen, List<Endpoint> endpoints) {
    listen.items("udp").forEach(node -> endpoints.add(address(node, Protocol.UDP)));
    listen.items("tcp").forEach(node -> endpoints.add(address(node, Protocol.TCP)));
    listen.items("unix").forEach(node -> endpoints.add(socketFile(node)));
    listen.items("websocket").forEach(node -> endpoints.add(address(node, Protocol.WS)));
    listen.items("multicast").forEach(node -> endpoints.addAll(groups(node)));
    listen.items("ethernet").forEach(node -> endpoints.addAll(devices(node)));
  }

  /**
   * Whether a wildcard address on the same port already covers this one. {@code [::]} covers IPv4
   * too.
   */
  private static boolean isCovered(Endpoint endpoint, List<Endpoint> all) {
    FaceUri uri = endpoint.uri();
    return endpoint.networkInterface().isEmpty()
        && all.stream()
            .map(Endpoint::uri)
            .filter(other -> other.protocol() == uri.protocol() && other.port() == uri.port())
            .map(FaceUri::host)
            .filter(host -> !host.equals(uri.host()))
            .anyMatch(
                host -> host.equals("::") || (host.equals("0.0.0.0") && !uri.host().contains(":")));
  }

  /**
   * Whether one of the UDP sockets might reach the peer. One on loopback cannot reach another host.
   */
  static boolean hearsFrom(List<Endpoint> endpoints, FaceUri peer) {
    boolean isElsewhere = peer.isNumeric() && !FaceUri.isLoopback(peer.host());
    return endpoints.stream()
        .map(Endpoint::uri)
        .anyMatch(
            own ->
                own.protocol() == Protocol.UDP && !(isElsewhere && FaceUri.isLoopback(own.host())));
  }

  private static Endpoint onThisHost(Protocol protocol) {
    return numeric(FaceUri.at(protocol, THIS_HOST));
  }

  private static Endpoint address(YamlNode node, Protocol protocol) {
    return node.as(text -> numeric(FaceUri.at(protocol, text)));
  }

  static InetSocketAddress monitorAddress(YamlNode node) {
    return node.as(
        text -> {
          checkArgument(
              text.matches(".+:\\d+\\s*"),
              "%s is not a host and a port, such as 127.0.0.1:9363",
              Words.quote(text));
          return resolve(FaceUri.at(Protocol.TCP, text));
        });
  }

  private static Endpoint numeric(FaceUri uri) {
    return Endpoint.at(FaceUri.of(uri.protocol(), resolve(uri)));
  }

  private static InetSocketAddress resolve(FaceUri uri) {
    try {
      return uri.resolve();
    } catch (UnknownHostException e) {
      throw new IllegalArgumentException(
          "no address was found for "
              + Words.quote(uri.host())
              + "; check it, or write the address",
          e);
    }
  }

  private static Endpoint socketFile(YamlNode node) {
    Path path = node.path().toAbsolutePath().normalize();
    if (path.toString().getBytes(UTF_8).length > SocketFiles.MAX_PATH_BYTES) {
      throw node.error(
          "a socket's path may have "
              + SocketFiles.MAX_PATH_BYTES
              + " bytes, and "
              + path
              + " has more; choose a shorter one");
    }
    return Endpoint.at(FaceUri.unix(path));
  }

  private static List<Endpoint> groups(YamlNode node) {
    Optional<YamlSection> details =
        node.isMap() ? Optional.of(node.section(MULTICAST)) : Optional.empty();
    FaceUri group =
        details
            .flatMap(section -> section.get("group"))
            .map(given -> given.as(ListenSection::groupAddress))
            .orElse(new FaceUri(Protocol.UDP, 4, NDN_GROUP, NDN_GROUP_PORT));
    InterfaceChoice choice = new InterfaceChoice(node, details);
    return (group.protocol() == Protocol.ETHER
            ? choice.forEthernet()
            : choice.forIp(group.ipVersion()))
        .map(name -> new Endpoint(group, name, choice.isPattern()))
        .toList();
  }

  private static List<Endpoint> devices(YamlNode node) {
    InterfaceChoice choice =
        new InterfaceChoice(
            node, node.isMap() ? Optional.of(node.section(ETHERNET)) : Optional.empty());
    return choice
        .forEthernet()
        .map(name -> new Endpoint(FaceUri.device(name), "", choice.isPattern()))
        .toList();
  }

  private static FaceUri groupAddress(String text) {
    String address =
        Words.normalise(text).equals("ethernet") ? MacAddresses.NDN_GROUP : Words.normalise(text);
    if (MacAddresses.isGroup(address)) {
      return FaceUri.ethernet(address);
    }
    FaceUri uri = FaceUri.at(Protocol.UDP, text);
    checkArgument(
        uri.isNumeric() && resolve(uri).getAddress().isMulticastAddress(),
        "%s is not a multicast group, such as 224.0.23.170:56363",
        Words.quote(text));
    int port = HostAndPort.fromString(text.strip()).getPortOrDefault(NDN_GROUP_PORT);
    return FaceUri.of(Protocol.UDP, new InetSocketAddress(resolve(uri).getAddress(), port));
  }
}
