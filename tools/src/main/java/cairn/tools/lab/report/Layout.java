package cairn.tools.lab.report;

import cairn.forwarder.network.Network;
import cairn.tools.lab.scenario.Variant;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The network and the events of a run, as a report draws them.
 *
 * @param links the names of the two routers of each link
 */
public record Layout(
    List<ScenarioSummary.RouterSummary> routers,
    List<List<String>> links,
    List<ScenarioSummary.TimedEvent> events) {
  public static Layout of(Variant variant) {
    return of(
        variant.network(),
        variant.events().stream()
            .map(
                event ->
                    new ScenarioSummary.TimedEvent(
                        event.at() == null ? null : event.at().toNanos() / 1e9,
                        event.description()))
            .toList());
  }

  public static Layout of(Network network, List<ScenarioSummary.TimedEvent> events) {
    Map<Integer, List<String>> origins =
        network.origins().stream()
            .collect(
                Collectors.groupingBy(
                    Network.Origin::router,
                    Collectors.mapping(origin -> origin.prefix().toString(), Collectors.toList())));
    return new Layout(
        IntStream.range(0, network.size())
            .mapToObj(
                i ->
                    new ScenarioSummary.RouterSummary(
                        network.name(i), network.capacity(i), origins.getOrDefault(i, List.of())))
            .toList(),
        network.links().stream()
            .map(link -> List.of(network.name(link.a()), network.name(link.b())))
            .toList(),
        events);
  }

  /** Whether the two differ in nothing but their cache sizes, which are not drawn. */
  boolean looksLike(Layout other) {
    Function<ScenarioSummary.RouterSummary, List<Object>> drawn =
        router -> List.of(router.name(), router.origins());
    return links.equals(other.links)
        && events.equals(other.events)
        && routers.stream().map(drawn).toList().equals(other.routers.stream().map(drawn).toList());
  }
}
