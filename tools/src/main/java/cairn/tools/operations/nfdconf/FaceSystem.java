package cairn.tools.operations.nfdconf;

import cairn.forwarder.core.link.LinkFrame;
import cairn.forwarder.daemon.transport.FaceUri;
import cairn.forwarder.daemon.transport.stream.SocketFiles;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.util.input.Values;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import com.google.common.net.InetAddresses;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;

/** Translates {@code face_system}, in which a kind of face is off unless it has a section. */
final class FaceSystem {
  private static final int MAX_PORT = 65_535;
  private static final int GROUP_PORT = 56_363;
  private static final ImmutableSet<String> LOOPBACK = ImmutableSet.of("127.0.0.0/8", "::1/128");

  final Map<String, Object> listen = new LinkedHashMap<>();
  final Map<String, Object> faces = new LinkedHashMap<>();

  private final List<Map<String, Object>> multicast = new ArrayList<>();
  private final TranslationNotes notes;

  FaceSystem(TranslationNotes notes) {
    this.notes = notes;
  }

  void read(InfoNode system) {
    system
        .find("general")
        .flatMap(general -> notes.take(general, "enable_congestion_marking"))
        .ifPresent(node -> faces.put("congestion-marking", node.as(Values::flag)));
    system.find("udp").ifPresent(this::udp);
    system.find("tcp").ifPresent(this::tcp);
    system
        .find("unix")
        .ifPresent(
            unix ->
                listen.put(
                    "unix",
                    notes
                        .take(unix, "path")
                        .map(InfoNode::asPath)
                        .orElse(SocketFiles.NFD)
                        .toString()));
    system
        .find("websocket")
        .ifPresent(section -> channel("websocket", section, FaceUri.WEBSOCKET_PORT));
    system.find("ether").ifPresent(this::ethernet);
    if (!multicast.isEmpty()) {
      listen.put("multicast", multicast);
    }
  }

  private void ethernet(InfoNode ether) {
    notes.expect(ether, "idle_timeout", "600", "faces.idle-timeout is that of UDP faces too");
    String group = notes.take(ether, "mcast_group").map(node -> node.value).orElse("ethernet");
    // NFD's whitelist and blacklist apply only to multicast, so it listens on every interface.
    if (notes.flag(ether, "listen", true)) {
      listen.put("ethernet", "*");
    }
    multicast(ether, List.of(group));
  }

  private void channel(String kind, InfoNode section, int defaultPort) {
    long port = notes.number(section, "port", 1, MAX_PORT).orElse((long) defaultPort);
    boolean v4 = notes.flag(section, "enable_v4", true);
    boolean v6 = notes.flag(section, "enable_v6", true);
    if (notes.flag(section, "listen", true) && (v4 || v6)) {
      listen.put(kind, (v6 ? "[::]:" : "0.0.0.0:") + port);
      if (!v4) {
        notes.lose(
            section.find("enable_v4").orElseThrow(),
            "[::] takes IPv4 too; name an IPv6 address under listen." + kind);
      }
    } else if (kind.equals("udp") && (v4 || v6)) {
      notes.lose(
          section.find("listen").orElseThrow(),
          "with no listen.udp, outgoing faces use a random port, not " + port);
    }
  }

  private void tcp(InfoNode tcp) {
    channel("tcp", tcp, FaceUri.NDN_PORT);
    notes
        .take(tcp, "local")
        .filter(
            local ->
                !InterfaceFilter.rulesIn(local, "blacklist").isEmpty()
                    || !InterfaceFilter.rulesIn(local, "whitelist").stream()
                        .map(rule -> rule.value)
                        .collect(Collectors.toSet())
                        .equals(LOOPBACK))
        .ifPresent(local -> notes.lose(local, "every loopback peer is local, and no other"));
  }

  private void udp(InfoNode udp) {
    channel("udp", udp, FaceUri.NDN_PORT);
    notes
        .number(udp, "idle_timeout", 0, TimeUnit.DAYS.toSeconds(3650))
        .ifPresent(seconds -> faces.put("idle-timeout", seconds + "s"));
    notes
        .number(udp, "unicast_mtu", LinkFrame.MIN_MTU, Tlv.MAX_PACKET_SIZE)
        .ifPresent(mtu -> faces.put("mtu", mtu));
    List<String> groups = new ArrayList<>();
    String v4 = group(udp, "", "224.0.23.170");
    String v6 = group(udp, "_v6", "ff02::1234");
    if (notes.flag(udp, "enable_v4", true)) {
      groups.add(v4);
    }
    if (notes.flag(udp, "enable_v6", true)) {
      groups.add(v6);
    }
    multicast(udp, groups);
  }

  private String group(InfoNode udp, String suffix, String defaultGroup) {
    InetAddress address =
        notes
            .take(udp, "mcast_group" + suffix)
            .map(node -> node.as(InetAddresses::forString))
            .orElse(InetAddresses.forString(defaultGroup));
    return InetAddresses.toUriString(address)
        + ":"
        + notes.number(udp, "mcast_port" + suffix, 1, MAX_PORT).orElse((long) GROUP_PORT);
  }

  private void multicast(InfoNode section, List<String> groups) {
    notes.expect(section, "mcast_ad_hoc", "no", "multicast faces are multi-access, never ad hoc");
    notes.take(section, "whitelist");
    notes.take(section, "blacklist");
    if (!notes.flag(section, "mcast", true)) {
      return;
    }
    Optional<List<Map<String, Object>>> interfaces = InterfaceFilter.read(section);
    if (interfaces.isEmpty()) {
      notes.lose(
          section.find("mcast").orElse(section),
          "interfaces are chosen by name alone; multicast is off until you name them under listen.multicast");
    }
    for (Map<String, Object> entry : interfaces.orElse(List.of())) {
      for (String group : groups) {
        multicast.add(
            ImmutableMap.<String, Object>builder()
                .putAll(entry)
                .put("group", group)
                .buildOrThrow());
      }
    }
  }
}
