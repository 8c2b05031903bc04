package cairn.tools.scenario;

import cairn.forwarder.input.Values;
import cairn.forwarder.input.YamlNode;
import cairn.forwarder.input.YamlSection;
import cairn.forwarder.network.Network;
import cairn.tools.topology.TopologyReader;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Something that befalls a router or a link.
 *
 * @param at from the first measured request, or null for before the warm-up
 * @param target the number of a router, or the place of a link among the network's
 * @param loss for {@link Kind#LINK_LOSS}, the share of packets lost in each direction
 * @param description for reports
 */
public record Incident(
    @Nullable Duration at, Kind kind, int target, double loss, String description) {
  /** What happens. */
  public enum Kind {
    ROUTER_FAILS,
    ROUTER_RETURNS,
    LINK_FAILS,
    LINK_RETURNS,
    LINK_LOSS
  }

  static Incident read(YamlNode node, Network network) {
    YamlSection event = node.section("at", "fail", "restore", "link", "loss");
    List<String> verbs =
        Stream.of("fail", "restore", "link").filter(key -> event.get(key).isPresent()).toList();
    if (verbs.size() != 1 || verbs.contains("link") != event.get("loss").isPresent()) {
      throw node.error(
          "write an event as {at: 60s, fail: r1}, {at: 90s, restore: [r1, r2]} or {at: 0s, link: [r1, r2], loss: 0.01}");
    }
    String verb = verbs.get(0);
    Duration at = event.get("at").map(YamlNode::duration).orElse(null);
    YamlNode subject = event.require(verb);
    boolean fails = verb.equals("fail");
    String outcome = fails ? " fails" : " is restored";
    if (!subject.isList() && !verb.equals("link")) {
      int router = subject.as(name -> TopologyReader.routerOf(network, name));
      return new Incident(
          at, fails ? Kind.ROUTER_FAILS : Kind.ROUTER_RETURNS, router, 0, subject.text() + outcome);
    }
    int link = linkOf(subject, network);
    String name =
        "link " + subject.items().get(0).text() + " \u2013 " + subject.items().get(1).text();
    if (verb.equals("link")) {
      double loss = event.require("loss").number(0, 1);
      return new Incident(
          at,
          Kind.LINK_LOSS,
          link,
          loss,
          name + " loses " + Values.format(Math.round(loss * 1e8) / 1e6) + "%");
    }
    return new Incident(at, fails ? Kind.LINK_FAILS : Kind.LINK_RETURNS, link, 0, name + outcome);
  }

  private static int linkOf(YamlNode node, Network network) {
    List<Integer> ends =
        node.items().stream()
            .map(item -> item.as(name -> TopologyReader.routerOf(network, name)))
            .toList();
    if (ends.size() != 2) {
      throw node.error("a link is named by its two routers, such as [r1, r2]");
    }
    return IntStream.of(network.linksAt(ends.get(0)))
        .filter(link -> network.links().get(link).other(ends.get(0)) == ends.get(1))
        .findFirst()
        .orElseThrow(
            () ->
                node.error(
                    "these two routers are not linked; name the ends of a link in the network"));
  }
}
