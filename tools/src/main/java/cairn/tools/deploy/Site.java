package cairn.tools.deploy;

import cairn.forwarder.input.Words;
import cairn.forwarder.input.YamlNode;
import cairn.forwarder.network.Network;
import com.google.common.collect.ImmutableSet;
import com.google.common.net.HostAndPort;
import com.google.common.net.InetAddresses;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/**
 * One router of a deployment.
 *
 * @param id its name in the inventory and in paths, where the router's own might not be safe
 * @param place how many routers before it share its machine
 */
record Site(String id, String router, HostAndPort address, int place) {
  private static final int MAX_ID_LENGTH = 32;

  /** Ansible gives these a meaning of their own. */
  private static final ImmutableSet<String> RESERVED =
      ImmutableSet.of("all", "ungrouped", "routers", "localhost");

  /** The sites of a network file that has been read without error. */
  static List<Site> allOf(Network network, YamlNode file) {
    List<YamlNode.Entry> entries =
        file.section("routers", "links", "origins").require("routers").entries();
    Set<String> ids = new HashSet<>(RESERVED);
    List<Site> sites = new ArrayList<>();
    for (int router = 0; router < network.size(); router++) {
      YamlNode entry = entries.get(router).key();
      String name = Words.quote(network.name(router));
      HostAndPort address =
          network
              .address(router)
              .map(HostAndPort::fromString)
              .orElseThrow(
                  () -> entry.error(name + " has no 'address'; add one, such as 192.0.2.1:6363"));
      if (sites.stream().anyMatch(site -> site.address.equals(address))) {
        throw entry.error(name + " has the same address as another router; give each its own");
      }
      long place =
          sites.stream().filter(site -> machineOf(site.address).equals(machineOf(address))).count();
      sites.add(
          new Site(newId(network.name(router), ids), network.name(router), address, (int) place));
    }
    return sites;
  }

  boolean isOnThisMachine() {
    return machineOf(address).equals("localhost");
  }

  private static String machineOf(HostAndPort address) {
    String host = address.getHost();
    boolean loopback =
        InetAddresses.isInetAddress(host) && InetAddresses.forString(host).isLoopbackAddress();
    return loopback ? "localhost" : host;
  }

  private static String newId(String name, Set<String> taken) {
    String safe = name.replaceAll("[^A-Za-z0-9_-]", "_").replaceFirst("^(?![A-Za-z])", "r");
    String stem = safe.substring(0, Math.min(safe.length(), MAX_ID_LENGTH));
    String id = stem;
    // Some file systems ignore case.
    for (int count = 2; !taken.add(id.toLowerCase(Locale.ROOT)); count++) {
      id = stem + "-" + count;
    }
    return id;
  }
}
