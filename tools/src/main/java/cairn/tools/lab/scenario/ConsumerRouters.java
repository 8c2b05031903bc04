package cairn.tools.lab.scenario;

import cairn.forwarder.network.Network;
import cairn.forwarder.util.input.Words;
import cairn.forwarder.util.input.YamlNode;
import cairn.tools.lab.topology.TopologyReader;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Reads a workload's {@code consumers}: the routers at which its requests arise. */
final class ConsumerRouters {
  private ConsumerRouters() {}

  /** Returns the routers. If one of them cannot reach an origin, the error names {@code place}. */
  static List<Integer> read(
      List<YamlNode> items, YamlNode place, RequestCheck check, Consumer<String> notes) {
    Network network = check.network();
    List<Integer> routers = items.isEmpty() ? byDefault(network, notes) : named(items, network);
    for (Network.Origin origin : network.origins()) {
      place.check(
          () -> {
            RequestCheck.Target target = check.target(origin.prefix());
            routers.forEach(router -> check.check(router, target.origin()));
          });
    }
    return routers;
  }

  private static List<Integer> named(List<YamlNode> items, Network network) {
    String first = items.get(0).text();
    if (items.size() == 1
        && Words.normalise(first).equals("all")
        && network.indexOf(first) == Network.NONE) {
      return all(network);
    }
    Set<Integer> routers = new LinkedHashSet<>();
    for (YamlNode item : items) {
      if (!routers.add(item.as(name -> TopologyReader.routerOf(network, name)))) {
        throw item.error(Words.quote(item.text()) + " is listed twice; keep one");
      }
    }
    return List.copyOf(routers);
  }

  private static List<Integer> byDefault(Network network, Consumer<String> notes) {
    List<Integer> leaves =
        all(network).stream().filter(router -> network.linksAt(router).length == 1).toList();
    if (leaves.isEmpty()) {
      if (network.size() > 1) {
        notes.accept("no router has exactly one link, so all are consumers; 'consumers' sets this");
      }
      return all(network);
    }
    if (leaves.size() == 1 || 3 * leaves.size() < network.size()) {
      notes.accept(
          "all requests arise at %s of %s, %s with one link; 'consumers: all' spreads them"
              .formatted(
                  Words.count(leaves.size(), "router"),
                  network.size(),
                  leaves.size() == 1
                      ? Words.quote(network.name(leaves.get(0))) + ", the only one"
                      : "those"));
    }
    return leaves;
  }

  private static List<Integer> all(Network network) {
    return IntStream.range(0, network.size()).boxed().toList();
  }
}
