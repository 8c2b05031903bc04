package cairn.tools.lab.netns;

import cairn.forwarder.core.link.LinkFrame;
import cairn.forwarder.network.LinkOptions;
import cairn.forwarder.network.Network;
import cairn.tools.apps.endpoints.CounterSnapshot;
import cairn.tools.lab.scenario.LabLink;
import com.google.common.base.Joiner;
import com.google.common.net.InetAddresses;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/**
 * One link, built from two veth pairs that meet in the sandbox's own namespace. The bandwidth limit
 * and the queue are on each router's interface, where the router sees the queue fill. Delay and
 * loss are applied in the middle.
 *
 * @param link its index among the network's links; its two ends are numbered 0 and 1
 */
record VethLink(Network network, int link, Middle middle) {
  static final int PORT = 6363;

  private static final int ETHERNET_BYTES = 14;
  private static final int FIRST_ADDRESS = 10 << 24;
  private static final int NETEM_LIMIT = 1_000_000;

  /**
   * The token bucket may send this much time's worth of bytes at once, plus one frame, to make up
   * for a late timer.
   */
  private static final double BURST_SECONDS = 0.0005;

  /**
   * With ARP off, a frame is addressed to its sender's own MAC address, so all interfaces share
   * one.
   */
  private static final String MAC = "02:00:00:00:00:01";

  /** What takes frames from one veth pair to the other. */
  enum Middle {
    FORWARDING,
    NETEM,
    RELAY
  }

  int router(int end) {
    Network.Link ends = network.links().get(link);
    return end == 0 ? ends.a() : ends.b();
  }

  /** Returns the name of the link's interface, which is the same at both routers. */
  String device() {
    return "l" + link;
  }

  boolean hasQueue() {
    return service().bandwidth().isPresent();
  }

  /** Returns the link's options for the network file of the router at that end. */
  LinkOptions optionsAt(int end) {
    String own = ownAddress(end) + ":" + PORT;
    String peer = (middle == Middle.RELAY ? middleAddress(end) : ownAddress(1 - end)) + ":" + PORT;
    return new LinkOptions(
        0,
        network.options(link).hasDelay(),
        end == 0 ? List.of(own, peer) : List.of(peer, own),
        LinkOptions.Transport.UDP,
        OptionalInt.of(service().mtu()),
        Optional.of(service().isReliable()),
        network.options(link).bandwidth(),
        network.options(link).queue());
  }

  List<String> setUp() {
    List<String> commands = new ArrayList<>();
    int mtu = Math.max(service().mtu(), LinkFrame.MAX_SIZE) + CounterSnapshot.HEADER_BYTES;
    for (int end = 0; end < 2; end++) {
      String namespace = Daemons.namespace(router(end));
      String inner = middleDevice(end);
      commands.add(
          "ip link add %s address %s mtu %s type veth peer name %s address %s mtu %s netns %s"
              .formatted(inner, MAC, mtu, device(), MAC, mtu, namespace));
      commands.add("ip address add %s/30 dev %s".formatted(middleAddress(end), inner));
      commands.add("ip link set %s arp off up".formatted(inner));
      String ip = "ip -n " + namespace;
      commands.add("%s address add %s/30 dev %s".formatted(ip, ownAddress(end), device()));
      // Segmentation offload is off, or the queue would count a batch of frames as one packet.
      commands.add("%s link set %s arp off gso_max_segs 1 up".formatted(ip, device()));
      commands.add("%s route add %s via %s".formatted(ip, ownAddress(1 - end), middleAddress(end)));
      if (hasQueue()) {
        commands.addAll(shaping(namespace));
      }
    }
    if (middle == Middle.NETEM) {
      commands.addAll(lossCommands(0));
    }
    return commands;
  }

  private List<String> shaping(String namespace) {
    long bits = service().bandwidth().orElseThrow();
    long burst =
        service().mtu()
            + 2 * CounterSnapshot.HEADER_BYTES
            + (long) (BURST_SECONDS * bits / Byte.SIZE);
    String add = "tc -n %s qdisc add dev %s ".formatted(namespace, device());
    return List.of(
        add
            + "root handle 1: stab overhead -%s tbf rate %sbit burst %s limit %s"
                .formatted(ETHERNET_BYTES, bits, burst, burst),
        add + "parent 1:1 pfifo limit " + service().queue());
  }

  /** Returns the commands that make the link drop that share of its frames in each direction. */
  List<String> lossCommands(double share) {
    if (middle == Middle.RELAY) {
      return List.of("echo %s %s >&%s".formatted(link, share, DelayRelay.CONTROL_FD));
    }
    return IntStream.of(0, 1)
        .mapToObj(
            end ->
                String.format(
                    Locale.ROOT,
                    "tc qdisc replace dev %s root netem limit %d delay %dus loss %.6f%%",
                    middleDevice(end),
                    NETEM_LIMIT,
                    delayNanos() / 1000,
                    100 * share))
        .toList();
  }

  /** Describes the link as a command-line argument for {@link DelayRelay}. */
  String relayArgument() {
    return Joiner.on(',')
        .join(link, delayNanos(), ownAddress(0), middleAddress(0), ownAddress(1), middleAddress(1));
  }

  private LabLink service() {
    return LabLink.of(network.options(link));
  }

  private long delayNanos() {
    return network.links().get(link).delay().toNanos();
  }

  private String middleDevice(int end) {
    return device() + "e" + end;
  }

  private String ownAddress(int end) {
    return address(4 * end + 1);
  }

  private String middleAddress(int end) {
    return address(4 * end + 2);
  }

  private String address(int host) {
    return InetAddresses.fromInteger(FIRST_ADDRESS + 8 * link + host).getHostAddress();
  }
}
