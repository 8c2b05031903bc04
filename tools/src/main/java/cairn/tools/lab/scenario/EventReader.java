package cairn.tools.lab.scenario;

import static java.util.Objects.requireNonNullElse;

import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.input.Keys;
import cairn.forwarder.util.input.Values;
import cairn.forwarder.util.input.Words;
import cairn.forwarder.util.input.YamlNode;
import cairn.forwarder.util.input.YamlSection;
import cairn.tools.lab.topology.TopologyReader;
import com.google.common.collect.ImmutableMap;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a scenario's {@code events} in order of time. It tracks where the origins are, so that it
 * can check each event against the earlier ones.
 */
final class EventReader {
  private static final Keys KEYS =
      Keys.ofScenario("events[]")
          .key("at", "before the warm-up", "the time from the first measured request")
          .key("fail", "a router, or a link as `[r1, r2]`")
          .key("restore", "the same; a router restarts with nothing in memory")
          .key("link", "a link, to be given a `loss`")
          .key("loss", "the share of frames lost in each direction")
          .key("start", "a prefix whose origin starts")
          .key("stop", "a prefix whose origin stops")
          .key("move", "a prefix whose origin moves")
          .key("router", "the prefix's only one", "where an origin starts or stops")
          .key("from", "the prefix's only one", "the router that an origin leaves")
          .key("to", "the router that it moves to")
          .key("delay", "its usual one", "of an origin that starts or moves");

  /** The keys that may go with each verb. */
  private static final ImmutableMap<String, List<String>> VERBS =
      ImmutableMap.of(
          "fail", List.of(),
          "restore", List.of(),
          "link", List.of("loss"),
          "start", List.of("router", "delay"),
          "stop", List.of("router"),
          "move", List.of("from", "to", "delay"));

  private final Network network;
  private final List<Network.Origin> running;
  private final List<NetworkEvent> events = new ArrayList<>();

  private EventReader(Network network) {
    this.network = network;
    running = new ArrayList<>(network.origins());
  }

  static List<NetworkEvent> read(List<YamlNode> events, Network network) {
    EventReader reader = new EventReader(network);
    events.stream()
        .sorted(
            Comparator.comparing(
                node -> timeOf(node.section(KEYS)),
                Comparator.nullsFirst(Comparator.<Duration>naturalOrder())))
        .forEach(reader::read);
    return List.copyOf(reader.events);
  }

  private static @Nullable Duration timeOf(YamlSection event) {
    return event.get("at").map(YamlNode::duration).orElse(null);
  }

  private void read(YamlNode node) {
    YamlSection event = node.section(KEYS);
    List<String> given =
        KEYS.names().stream()
            .filter(key -> !key.equals("at") && event.get(key).isPresent())
            .toList();
    String verb = given.stream().filter(VERBS::containsKey).findFirst().orElse("");
    List<String> allowed = VERBS.get(verb);
    if (allowed == null
        || !given.stream().allMatch(key -> key.equals(verb) || allowed.contains(key))
        || (verb.equals("link") && !given.contains("loss"))) {
      throw node.error(
          "write an event as {at: 60s, fail: r1}, {at: 90s, restore: [r1, r2]}, {at: 0s, link: [r1, r2], loss: 0.01},"
              + " {at: 5s, stop: /o0, router: r1}, {at: 9s, start: /o0, router: r2} or {at: 9s, move: /o0, to: r2}");
    }
    switch (verb) {
      case "start" -> start(event, verb, "router", null);
      case "stop" -> stop(event, verb, "router");
      case "move" -> start(event, verb, "to", stop(event, verb, "from").delay());
      default -> events.add(faultOf(event, verb));
    }
  }

  private NetworkEvent faultOf(YamlSection event, String verb) {
    Duration at = timeOf(event);
    YamlNode subject = event.require(verb);
    boolean fails = verb.equals("fail");
    String outcome = fails ? " fails" : " is restored";
    if (!subject.isList() && !verb.equals("link")) {
      NetworkEvent.Kind kind =
          fails ? NetworkEvent.Kind.ROUTER_FAILS : NetworkEvent.Kind.ROUTER_RETURNS;
      return new NetworkEvent(at, kind, routerOf(subject), 0, null, subject.text() + outcome);
    }
    int link = linkOf(subject);
    String name =
        "link " + subject.items().get(0).text() + " \u2013 " + subject.items().get(1).text();
    if (verb.equals("link")) {
      double loss = event.require("loss").number(0, 1);
      String percent = Values.format(Math.round(loss * 1e8) / 1e6);
      return new NetworkEvent(
          at, NetworkEvent.Kind.LINK_LOSS, link, loss, null, name + " loses " + percent + "%");
    }
    NetworkEvent.Kind kind = fails ? NetworkEvent.Kind.LINK_FAILS : NetworkEvent.Kind.LINK_RETURNS;
    return new NetworkEvent(at, kind, link, 0, null, name + outcome);
  }

  /**
   * Starts an origin. Its delay is the first of these that exists: the event's, the network file's
   * for that router, and the one that it had before it moved.
   */
  private void start(YamlSection event, String verb, String place, @Nullable Duration earlier) {
    Name prefix = event.require(verb).as(Values::name);
    List<Network.Origin> listed = network.originsOf(prefix);
    if (listed.isEmpty()) {
      throw event
          .require(verb)
          .error(
              "no request is for a name under " + prefix + "; list it among the network's origins");
    }
    int router = routerOf(event.require(place));
    if (runningOf(prefix).anyMatch(origin -> origin.router() == router)) {
      throw event
          .require(place)
          .error(prefix + " is already served there at that time; name another router");
    }
    Duration delay =
        event
            .get("delay")
            .map(YamlNode::duration)
            .or(
                () ->
                    listed.stream()
                        .filter(origin -> origin.router() == router)
                        .map(Network.Origin::delay)
                        .findFirst())
            .orElse(requireNonNullElse(earlier, listed.get(0).delay()));
    Network.Origin origin = new Network.Origin(prefix, router, delay);
    running.add(origin);
    add(event, NetworkEvent.Kind.ORIGIN_STARTS, origin, " starts at ");
  }

  @CanIgnoreReturnValue
  private Network.Origin stop(YamlSection event, String verb, String place) {
    Name prefix = event.require(verb).as(Values::name);
    Optional<Integer> router = event.get(place).map(this::routerOf);
    List<Network.Origin> found =
        runningOf(prefix)
            .filter(origin -> router.isEmpty() || router.get() == origin.router())
            .toList();
    if (found.size() != 1) {
      String routers =
          runningOf(prefix)
              .map(origin -> Words.quote(network.name(origin.router())))
              .collect(Collectors.joining(", "));
      throw event
          .require(verb)
          .error(
              routers.isEmpty()
                  ? prefix + " has no origin at that time; start one first"
                  : "at that time "
                      + prefix
                      + " is served at "
                      + routers
                      + "; name one under '"
                      + place
                      + "'");
    }
    running.remove(found.get(0));
    add(event, NetworkEvent.Kind.ORIGIN_STOPS, found.get(0), " stops at ");
    return found.get(0);
  }

  private Stream<Network.Origin> runningOf(Name prefix) {
    return running.stream().filter(origin -> origin.prefix().equals(prefix));
  }

  private void add(YamlSection event, NetworkEvent.Kind kind, Network.Origin origin, String words) {
    String description = origin.prefix() + words + network.name(origin.router());
    events.add(new NetworkEvent(timeOf(event), kind, origin.router(), 0, origin, description));
  }

  private int routerOf(YamlNode node) {
    return node.as(name -> TopologyReader.routerOf(network, name));
  }

  private int linkOf(YamlNode node) {
    List<Integer> ends = node.items().stream().map(this::routerOf).toList();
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
