package cairn.tools.scenario;

import static com.google.common.base.Preconditions.checkArgument;

import cairn.forwarder.input.Values;
import cairn.forwarder.input.Words;
import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Tlv;
import cairn.tools.topology.TopologyReader;
import java.util.function.Function;

/** Refuses requests that the network could never answer. */
record RequestCheck(Network network, int payload) {
  /** Room in a Data for all but its name and content. */
  private static final int OVERHEAD = 100;

  int routerIn(CsvFile csv) {
    return csv.get("router", name -> TopologyReader.routerOf(network, name));
  }

  /** A name that fits in a packet, and the origin that it is under. */
  record Target(Name name, Network.Origin origin) {}

  Name nameIn(CsvFile csv, int router, Function<String, Target> parser) {
    return csv.get(
        "name",
        text -> {
          Target target = parser.apply(text);
          check(router, target.origin);
          return target.name;
        });
  }

  /** Throws {@link IllegalArgumentException} with the cause. */
  Target target(String text) {
    Name name = Values.name(text);
    Network.Origin origin = network.originOf(name);
    if (origin == null) {
      throw new IllegalArgumentException(
          Words.quote(name.toString())
              + " is under no origin; add one to the network, or use a prefix such as "
              + network.origins().get(0).prefix());
    }
    checkArgument(
        name.byteSize() + payload + OVERHEAD <= Tlv.MAX_PACKET_SIZE,
        "this name and the payload do not fit in a packet of 8,800 bytes; shorten one");
    return new Target(name, origin);
  }

  /** Throws {@link IllegalArgumentException} with the cause. */
  void check(int router, Network.Origin origin) {
    if (!network.paths().isReachable(origin.router(), router)) {
      throw new IllegalArgumentException(
          "no path leads from "
              + Words.quote(network.name(router))
              + " to the origin of "
              + origin.prefix()
              + "; add a link");
    }
  }
}
