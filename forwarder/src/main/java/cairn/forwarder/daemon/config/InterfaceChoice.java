package cairn.forwarder.daemon.config;

import cairn.forwarder.daemon.transport.linux.PacketSocket;
import cairn.forwarder.util.input.YamlNode;
import cairn.forwarder.util.input.YamlSection;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.NetworkInterface;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads the network interfaces to listen on: one by its name, or all that match a pattern. */
final class InterfaceChoice {
  private final YamlNode wanted;
  private final List<YamlNode> excepted;

  /**
   * {@code details} is present if the node is a mapping, with {@code interface} and {@code except}.
   */
  InterfaceChoice(YamlNode node, Optional<YamlSection> details) {
    wanted = details.map(section -> section.require("interface")).orElse(node);
    excepted = details.map(section -> section.items("except")).orElse(List.of());
  }

  boolean isPattern() {
    return wanted.text().contains("*");
  }

  /** Lists the chosen interfaces. A pattern matches the Ethernet interfaces that are up. */
  Stream<String> forEthernet() {
    return choose(PacketSocket::interfaces);
  }

  /**
   * Lists the chosen interfaces. A pattern matches those that are up, support multicast, and have
   * an address of this IP version.
   */
  Stream<String> forIp(int version) {
    return choose(() -> withMulticast(version));
  }

  private interface Candidates {
    List<String> list() throws IOException;
  }

  private Stream<String> choose(Candidates candidates) {
    try {
      return (isPattern() ? candidates.list() : List.of(wanted.text()))
          .stream()
              .filter(name -> matches(wanted, name))
              .filter(name -> excepted.stream().noneMatch(pattern -> matches(pattern, name)))
              .sorted();
    } catch (NoSuchFileException notLinux) {
      return Stream.empty();
    } catch (IOException | LinkageError e) {
      throw wanted.error(
          "this host's interfaces cannot be listed (" + e.getMessage() + "); name them");
    }
  }

  private static List<String> withMulticast(int version) throws IOException {
    List<String> names = new ArrayList<>();
    for (NetworkInterface device : NetworkInterface.networkInterfaces().toList()) {
      if (device.isUp()
          && device.supportsMulticast()
          && !device.isLoopback()
          && !device.isVirtual()
          && device
              .inetAddresses()
              .anyMatch(own -> own instanceof Inet4Address == (version == 4))) {
        names.add(device.getName());
      }
    }
    return names;
  }

  private static boolean matches(YamlNode pattern, String name) {
    return name.matches(Pattern.quote(pattern.text()).replace("*", "\\E.*\\Q"));
  }
}
