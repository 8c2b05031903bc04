package cairn.tools.lab.replay;

import cairn.forwarder.core.table.Outcome;
import cairn.forwarder.daemon.requestlog.RouterSetup;
import cairn.forwarder.network.Network;
import cairn.forwarder.network.NetworkBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.Words;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** A live network file, completed with the origins and the delays that the routers have logged. */
final class LoggedNetwork {
  private final Network file;
  private final List<Network.Origin> origins;
  private final Map<List<String>, Duration> delays = new HashMap<>();

  LoggedNetwork(Network file, RouterLogs logs, Period period, Consumer<String> notes) {
    this.file = file;
    // The busiest router has seen the most, so its delays are put last.
    logs.routers.values().stream()
        .sorted(Comparator.comparingLong(router -> router.requests))
        .flatMap(router -> router.setup.links().stream())
        .forEach(this::addDelay);
    origins = new ArrayList<>(logs.origins());
    Set<Name> logged = origins.stream().map(Network.Origin::prefix).collect(Collectors.toSet());
    file.origins().stream()
        .filter(pinned -> !logged.contains(pinned.prefix()))
        .forEach(origins::add);
    addOriginOfTheRest(period.requests(), notes);
    if (origins.size() > NetworkBuilder.MAX_ORIGINS) {
      throw new InputException(
          "a replay has at most " + NetworkBuilder.MAX_ORIGINS + " origins; name fewer logs");
    }
  }

  private void addDelay(RouterSetup.LinkDelay link) {
    delays.put(Arrays.asList(link.a(), link.b()), RouterLogs.delayOf(link.delayMs()));
  }

  /**
   * No origin is logged outside a domain, or for a route that its router does not announce. Such
   * names leave where they were first requested, with the median delay of their origin fetches.
   */
  private void addOriginOfTheRest(List<AnsweredRequest> requests, Consumer<String> notes) {
    Network known = file.withOrigins(List.copyOf(origins));
    List<AnsweredRequest> rest =
        requests.stream().filter(request -> known.originOf(request.name()) == null).toList();
    if (rest.isEmpty()) {
      return;
    }
    double[] roundTrips =
        rest.stream()
            .filter(request -> request.outcome() == Outcome.ORIGIN)
            .mapToDouble(AnsweredRequest::delayMs)
            .sorted()
            .toArray();
    double oneWay = roundTrips.length == 0 ? 0 : roundTrips[roundTrips.length / 2] / 2;
    int router = rest.get(0).router();
    origins.add(
        new Network.Origin(
            Name.ROOT,
            router,
            RouterLogs.delayOf(Math.min(oneWay, (double) NetworkBuilder.MAX_DELAY.toMillis()))));
    if (file.size() > 1) {
      notes.accept(
          "the logs give no origin for %s, such as %s; it is taken to be at %s"
              .formatted(
                  Words.count(rest.size(), "request"),
                  Words.quote(rest.get(0).name().toString()),
                  Words.quote(file.name(router))));
    }
  }

  /** Returns the network with every store's size multiplied by the factor. */
  Network scaled(double factor) {
    NetworkBuilder builder = new NetworkBuilder();
    for (int router = 0; router < file.size(); router++) {
      builder.router(file.name(router), scale(file.capacity(router), factor));
    }
    for (int i = 0; i < file.links().size(); i++) {
      Network.Link link = file.links().get(i);
      String a = file.name(link.a());
      String b = file.name(link.b());
      Duration delay = delays.getOrDefault(List.of(a, b), link.delay());
      builder.link(a, b, delay, link.weight(), file.options(i));
    }
    origins.forEach(each -> builder.origin(each.prefix(), file.name(each.router()), each.delay()));
    return builder.build();
  }

  static int scale(long packets, double factor) {
    return (int) Math.min(Network.MAX_CAPACITY, Math.ceil((double) packets * factor));
  }
}
