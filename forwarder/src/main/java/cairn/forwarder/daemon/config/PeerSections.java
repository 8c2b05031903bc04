package cairn.forwarder.daemon.config;

import cairn.forwarder.core.link.LinkFrame;
import cairn.forwarder.daemon.config.RouterConfig.StaticRoute;
import cairn.forwarder.daemon.transport.FaceUri;
import cairn.forwarder.daemon.transport.FaceUri.Protocol;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.util.input.Keys;
import cairn.forwarder.util.input.Words;
import cairn.forwarder.util.input.YamlNode;
import cairn.forwarder.util.input.YamlSection;
import com.google.common.collect.ImmutableMap;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Reads {@code routes}, {@code neighbours} and {@code faces.peers}, any of which may set a peer's
 * MTU and reliability.
 */
final class PeerSections {
  private static final Keys PEER =
      Keys.ofConfig("neighbours[], faces.peers[]")
          .key(
              "via",
              Keys.NEEDED,
              "`udp://HOST:PORT` or `tcp://HOST:PORT`; `udp4`, `udp6`, `tcp4` and `tcp6` choose the IP version. A joined multicast group is `udp://GROUP:PORT`, and an Ethernet peer `ether://[MAC%INTERFACE]`")
          .key("mtu", "`faces.mtu`", "for this peer")
          .key("reliability", "`faces.reliability`", "for this peer");

  private static final Keys ROUTE =
      Keys.ofConfig("routes[]")
          .key("prefix", Keys.NEEDED, "an NDN name")
          .key("cost", "0", "the lowest wins")
          .and(PEER.all());

  private final List<StaticRoute> routes = new ArrayList<>();
  private final Set<FaceUri> neighbours = new LinkedHashSet<>();
  private final Map<FaceUri, PeerSettings> settings = new LinkedHashMap<>();
  private final Map<String, FaceUri> parsed = new HashMap<>();

  PeerSections(YamlSection file, YamlSection faces) {
    Map<List<Object>, Integer> lines = new HashMap<>();
    for (YamlNode node : file.items("routes")) {
      StaticRoute route = routeIn(node);
      Integer earlier = lines.put(List.of(route.prefix(), route.via()), node.line());
      if (earlier != null) {
        throw node.error(
            "this prefix and peer are already given on line " + earlier + "; keep one");
      }
      routes.add(route);
    }
    file.items("neighbours").forEach(this::addNeighbour);
    faces
        .items("peers")
        .forEach(node -> settings.putIfAbsent(peerOrUriIn(node), PeerSettings.NONE));
  }

  List<StaticRoute> routes() {
    return List.copyOf(routes);
  }

  List<FaceUri> neighbours() {
    return List.copyOf(neighbours);
  }

  Map<FaceUri, PeerSettings> settings() {
    return ImmutableMap.copyOf(settings);
  }

  static int mtuIn(YamlNode node) {
    return node.integer(LinkFrame.MIN_MTU, Tlv.MAX_PACKET_SIZE);
  }

  private StaticRoute routeIn(YamlNode node) {
    YamlSection route = node.section(ROUTE);
    return new StaticRoute(
        route.require("prefix").name(),
        peerIn(route),
        route.get("cost").map(cost -> cost.integer(0, Integer.MAX_VALUE)).orElse(0));
  }

  private void addNeighbour(YamlNode node) {
    FaceUri peer = peerOrUriIn(node);
    if (peer.protocol() != Protocol.UDP) {
      throw node.error("a neighbour is known by the UDP address that it sends from; use udp://");
    }
    neighbours.add(peer);
  }

  private FaceUri peerOrUriIn(YamlNode node) {
    return node.isMap() ? peerIn(node.section(PEER)) : uriIn(node);
  }

  private FaceUri peerIn(YamlSection section) {
    FaceUri peer = uriIn(section.require("via"));
    PeerSettings earlier = settings.getOrDefault(peer, PeerSettings.NONE);
    PeerSettings given =
        new PeerSettings(
            section.get("mtu").stream().mapToInt(PeerSections::mtuIn).findAny(),
            section.get("reliability").map(YamlNode::flag));
    PeerSettings both = given.or(earlier);
    if (given.mtu().isPresent() && !peer.protocol().isDatagram()) {
      throw section
          .require("mtu")
          .error("a " + Words.of(peer.protocol()) + ":// peer has no MTU; remove it");
    } else if (earlier.mtu().isPresent() && !earlier.mtu().equals(both.mtu())) {
      throw section
          .require("mtu")
          .error(peer + " already has an MTU of " + earlier.mtu().getAsInt() + "; keep one");
    } else if (earlier.reliability().isPresent()
        && !earlier.reliability().equals(both.reliability())) {
      throw section
          .require("reliability")
          .error(peer + " already has the opposite setting elsewhere in this file; keep one");
    }
    if (!both.equals(PeerSettings.NONE)) {
      settings.put(peer, both);
    }
    return peer;
  }

  private FaceUri uriIn(YamlNode node) {
    FaceUri uri = node.as(text -> parsed.computeIfAbsent(text, FaceUri::parse));
    if (!uri.protocol().canDial()) {
      throw node.error(
          "the router opens only these faces: " + Protocol.dialledSchemes() + "; use one of them");
    } else if (uri.protocol() == Protocol.ETHER && uri.zone().isEmpty()) {
      throw node.error("name its interface too, such as ether://[02:00:00:00:00:01%eth0]");
    }
    return uri;
  }
}
