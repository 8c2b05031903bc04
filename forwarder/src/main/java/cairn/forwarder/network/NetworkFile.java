package cairn.forwarder.network;

import static com.google.common.base.Preconditions.checkArgument;

import cairn.forwarder.core.link.LinkFrame;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.util.input.Keys;
import cairn.forwarder.util.input.Values;
import cairn.forwarder.util.input.Words;
import cairn.forwarder.util.input.YamlNode;
import cairn.forwarder.util.input.YamlSection;
import com.google.common.net.HostAndPort;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.ToIntBiFunction;

/** Reads Cairn's own network file. */
public final class NetworkFile {
  /** The store of a router whose entry names no size, in packets. */
  public static final int DEFAULT_CAPACITY = 65_536;

  public static final int DEFAULT_PORT = 6363;

  public static final Keys KEYS =
      Keys.ofNetwork("")
          .key(
              "routers",
              Keys.NEEDED,
              "each router by its name, which is text whatever it looks like (`no`, `010`, `1e3`)")
          .key("links", "a list of links")
          .key(
              "origins",
              "a list of where prefixes leave the domain. Optional on hosts, where applications register theirs");

  private static final Keys ROUTER =
      Keys.ofNetwork("routers.NAME")
          .key(
              "cache",
              DEFAULT_CAPACITY,
              "packets stored; with 0 it only forwards. The lab also takes bytes (`2GB`), or a share of the catalogue (`1%`)")
          .key(
              "address",
              "none, and the router dials its neighbours",
              "`HOST:PORT`; the port defaults to 6363. The lab ignores it");

  private static final Keys LINK =
      Keys.ofNetwork("links[]")
          .key("between", Keys.NEEDED, "its two routers")
          .key("delay", "0", "one way; on hosts, 0 means that it is measured")
          .key("weight", "1", "routes minimise the total; every router breaks ties alike")
          .key("addresses", "the routers' own", "of its two ends, in the order of `between`")
          .key("transport", "`udp`", "or `tcp`. The lab ignores it")
          .key("mtu", "1232", "a UDP link's largest frame, in bytes; 8800 on loopback")
          .key("reliability", "`yes`", "whether the link repairs losses")
          .key(
              "bandwidth",
              "unlimited",
              "each way, such as `100Mbit/s`. In the lab, a link with none of `mtu`, `reliability`, `bandwidth` and `queue` is ideal")
          .key("queue", "100", "packets that wait for each direction");

  private static final Keys ORIGIN =
      Keys.ofNetwork("origins[]")
          .key("prefix", Keys.NEEDED, "it may have several origins, and the longest match wins")
          .key("at", Keys.NEEDED, "the router where it leaves the domain")
          .key("delay", "0", "one way, from that router to the producer");

  private NetworkFile() {}

  public static Network read(Path file) {
    return read(YamlNode.load(file));
  }

  public static Network read(YamlNode root) {
    return read(root, (router, size) -> packetsIn(size));
  }

  /** Reads a cache size where no workload says how large the packets and the catalogue are. */
  public static int packetsIn(YamlNode size) {
    if (size.text().strip().matches("(?i).*[b%]")) {
      throw size.error(
          "a size in bytes or as a share needs a scenario's workload; give a number of packets here");
    }
    return size.integer(0, Network.MAX_CAPACITY);
  }

  /** Reads a network whose cache sizes {@code packets} converts, given each router's name. */
  public static Network read(YamlNode root, ToIntBiFunction<String, YamlNode> packets) {
    YamlSection file = root.section(KEYS);
    NetworkBuilder builder = new NetworkBuilder();
    YamlNode routers = file.require("routers");
    if (routers.entries().isEmpty()) {
      throw routers.error("a network needs at least one router, such as 'r1: {cache: 50}'");
    }
    routers.entries().forEach(router -> readRouter(router, builder, packets));
    file.items("links").forEach(link -> readLink(link, builder));
    file.items("origins").forEach(origin -> readOrigin(origin, builder));
    return builder.build();
  }

  private static void readRouter(
      YamlNode.Entry entry, NetworkBuilder builder, ToIntBiFunction<String, YamlNode> packets) {
    YamlSection router = entry.value().section(ROUTER);
    int capacity =
        router
            .get("cache")
            .map(n -> packets.applyAsInt(entry.key().text(), n))
            .orElse(DEFAULT_CAPACITY);
    String address = router.get("address").map(n -> n.as(NetworkFile::hostAndPort)).orElse(null);
    entry.key().check(() -> builder.router(entry.key().text(), capacity, address));
  }

  private static String hostAndPort(String text) {
    try {
      HostAndPort address = HostAndPort.fromString(text.strip()).withDefaultPort(DEFAULT_PORT);
      checkArgument(address.getHost().matches("\\w[\\w.:%-]*|:[\\w.:%]+") && address.getPort() > 0);
      return address.toString();
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          Words.quote(text) + " is not an address, such as 192.0.2.1:6363", e);
    }
  }

  private static void readLink(YamlNode node, NetworkBuilder builder) {
    YamlSection link = node.section(LINK);
    List<YamlNode> ends = link.require("between").items();
    if (ends.size() != 2) {
      throw link.require("between").error("a link joins two routers, such as [r1, r2]");
    }
    double weight =
        link.get("weight")
            .map(n -> n.number(NetworkBuilder.MIN_WEIGHT, NetworkBuilder.MAX_WEIGHT))
            .orElse(1.0);
    LinkOptions options = optionsOf(link, node.line());
    node.check(
        () -> builder.link(ends.get(0).text(), ends.get(1).text(), delayOf(link), weight, options));
  }

  private static LinkOptions optionsOf(YamlSection link, int line) {
    List<String> addresses =
        link.items("addresses").stream().map(n -> n.as(NetworkFile::hostAndPort)).toList();
    if (link.get("addresses").isPresent() && addresses.size() != 2) {
      throw link.require("addresses")
          .error("give two, one for each end, in the order of 'between'");
    }
    LinkOptions.Transport transport =
        link.get("transport")
            .map(n -> n.choice(LinkOptions.Transport.class))
            .orElse(LinkOptions.Transport.UDP);
    if (transport == LinkOptions.Transport.TCP && link.get("mtu").isPresent()) {
      throw link.require("mtu").error("only a udp link has an MTU; remove it");
    }
    return new LinkOptions(
        line,
        link.get("delay").isPresent(),
        addresses,
        transport,
        link.get("mtu").stream()
            .mapToInt(n -> n.integer(LinkFrame.MIN_MTU, Tlv.MAX_PACKET_SIZE))
            .findAny(),
        link.get("reliability").map(YamlNode::flag),
        link.get("bandwidth").stream().mapToLong(n -> n.as(Values::bitRate)).findAny(),
        link.get("queue").stream().mapToInt(n -> n.integer(1, LinkOptions.MAX_QUEUE)).findAny());
  }

  private static void readOrigin(YamlNode node, NetworkBuilder builder) {
    YamlSection origin = node.section(ORIGIN);
    node.check(
        () ->
            builder.origin(
                origin.require("prefix").name(), origin.require("at").text(), delayOf(origin)));
  }

  private static Duration delayOf(YamlSection section) {
    return section.get("delay").map(YamlNode::duration).orElse(Duration.ZERO);
  }
}
