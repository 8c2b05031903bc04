package cairn.forwarder.daemon.config;

import cairn.forwarder.util.input.YamlNode;
import cairn.forwarder.util.input.YamlSection;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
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

  /**
   * Lists the chosen interfaces. A pattern matches only those that are up, support multicast, and
   * pass {@code suits}.
   */
  Stream<String> names(Predicate<NetworkInterface> suits) {
    return (isPattern() ? usable(suits) : Stream.of(wanted.text()))
        .filter(name -> excepted.stream().noneMatch(pattern -> matches(pattern, name)));
  }

  private Stream<String> usable(Predicate<NetworkInterface> suits) {
    List<String> names = new ArrayList<>();
    try {
      for (NetworkInterface device : NetworkInterface.networkInterfaces().toList()) {
        if (matches(wanted, device.getName())
            && device.isUp()
            && device.supportsMulticast()
            && !device.isLoopback()
            && !device.isVirtual()
            && suits.test(device)) {
          names.add(device.getName());
        }
      }
    } catch (SocketException e) {
      throw wanted.error(
          "this host's interfaces cannot be listed (" + e.getMessage() + "); name them");
    }
    return names.stream().sorted();
  }

  private static boolean matches(YamlNode pattern, String name) {
    return name.matches(Pattern.quote(pattern.text()).replace("*", "\\E.*\\Q"));
  }
}
