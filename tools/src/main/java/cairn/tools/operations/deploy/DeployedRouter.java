package cairn.tools.operations.deploy;

import cairn.forwarder.daemon.transport.FaceUri;
import cairn.forwarder.network.Network;
import cairn.forwarder.network.NetworkFile;
import cairn.forwarder.util.input.Words;
import cairn.forwarder.util.input.YamlNode;
import com.google.common.collect.HashMultiset;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Multiset;
import com.google.common.net.HostAndPort;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/**
 * One router of a deployment.
 *
 * @param id its name in the inventory and in paths, which has only safe characters
 * @param router its name in the network file
 * @param host the address at which SSH reaches it, if the network file shows one
 * @param indexOnMachine how many routers before it run on the same machine
 */
record DeployedRouter(String id, String router, Optional<String> host, int indexOnMachine) {
  private static final int MAX_ID_LENGTH = 32;

  /** These are not used as ids, because they have a special meaning in the inventory. */
  private static final ImmutableSet<String> RESERVED =
      ImmutableSet.of("all", "ungrouped", "routers", "localhost");

  private static final String THIS_MACHINE = "127.0.0.1";

  /** Returns the routers of a network file that has already been checked. */
  static List<DeployedRouter> allOf(Network network, YamlNode file) {
    List<YamlNode.Entry> entries = file.section(NetworkFile.KEYS).require("routers").entries();
    Set<String> ids = new HashSet<>(RESERVED);
    Set<String> addresses = new HashSet<>();
    Multiset<String> machines = HashMultiset.create();
    List<DeployedRouter> deployedRouters = new ArrayList<>();
    for (int router = 0; router < network.size(); router++) {
      String name = network.name(router);
      if (!network.address(router).map(addresses::add).orElse(true)) {
        throw entries
            .get(router)
            .key()
            .error(
                Words.quote(name) + " has the same address as another router; give each its own");
      }
      Optional<String> host = hostOf(network, router);
      int indexOnMachine =
          host.map(known -> machines.add(FaceUri.isLoopback(known) ? THIS_MACHINE : known, 1))
              .orElse(0);
      deployedRouters.add(new DeployedRouter(newId(name, ids), name, host, indexOnMachine));
    }
    return deployedRouters;
  }

  boolean isOnThisMachine() {
    return host.filter(FaceUri::isLoopback).isPresent();
  }

  /**
   * Returns the router's own address. A link's addresses often cannot be reached by SSH, so they
   * are used only if they are on loopback, which shows that the router is on this machine.
   */
  private static Optional<String> hostOf(Network network, int router) {
    if (network.address(router).isPresent()) {
      return network.address(router).map(DeployedRouter::hostIn);
    }
    for (int link : network.linksAt(router)) {
      List<String> ends = network.options(link).addresses();
      Optional<String> end =
          ends.stream()
              .findFirst()
              .or(() -> network.address(network.links().get(link).other(router)));
      if (end.map(DeployedRouter::hostIn).filter(FaceUri::isLoopback).isPresent()) {
        return Optional.of(THIS_MACHINE);
      }
    }
    return Optional.empty();
  }

  private static String hostIn(String address) {
    return HostAndPort.fromString(address).getHost();
  }

  private static String newId(String name, Set<String> taken) {
    String safe = name.replaceAll("[^A-Za-z0-9_-]", "_").replaceFirst("^(?![A-Za-z])", "r");
    String stem = safe.substring(0, Math.min(safe.length(), MAX_ID_LENGTH));
    String id = stem;
    // Ids must differ in more than case, which some file systems ignore.
    for (int count = 2; !taken.add(id.toLowerCase(Locale.ROOT)); count++) {
      id = stem + "-" + count;
    }
    return id;
  }
}
