package cairn.strategies.adaptive;

import cairn.forwarder.network.Network;
import cairn.forwarder.network.ShortestPaths;
import cairn.strategies.coordination.Planner;
import cairn.strategies.coordination.Report;
import com.google.common.math.DoubleMath;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * Estimates the queueing delay that one more download causes on each link that has a bandwidth.
 * {@link Savings} adds it to the link's delay, which moves copies to the consumers' side of full
 * links. Loads are estimated as if each reported request had gone to its nearest planned copy.
 */
final class LinkPrices {
  private static final double KEPT_EACH_ROUND = 0.9;
  private static final double HIGHEST_LOAD = 0.9;

  private static final class Link {
    final long bitsPerSecond;
    double packets;

    Link(long bitsPerSecond) {
      this.bitsPerSecond = bitsPerSecond;
    }
  }

  /** Each direction of each link with a bandwidth, keyed by the routers at its start and end. */
  private final Map<List<Integer>, Link> links = new HashMap<>();

  private double seconds;
  private double bits;
  private double crossings;
  private double meanSize = 1;

  LinkPrices(Network network) {
    for (int i = 0; i < network.links().size(); i++) {
      Network.Link link = network.links().get(i);
      network
          .bandwidth(i)
          .ifPresent(
              bandwidth -> {
                links.put(List.of(link.a(), link.b()), new Link(bandwidth));
                links.put(List.of(link.b(), link.a()), new Link(bandwidth));
              });
    }
  }

  void update(Planner.Round round, double meanObjectSize) {
    meanSize = meanObjectSize;
    seconds = seconds * KEPT_EACH_ROUND + round.seconds();
    bits *= KEPT_EACH_ROUND;
    crossings *= KEPT_EACH_ROUND;
    links.values().forEach(link -> link.packets *= KEPT_EACH_ROUND);
    for (Report report : links.isEmpty() ? List.<Report>of() : round.reports()) {
      bits += (double) report.dataBytes() * Byte.SIZE;
      for (Report.Requests requests : report.requests()) {
        int source =
            IntStream.of(round.directory().holders(requests.key()))
                .boxed()
                .min(Comparator.comparingLong(at -> round.paths().delayNanos(report.router(), at)))
                .orElse(requests.origin().router());
        crossings +=
            (double) requests.count() * Math.max(0, round.paths().hops(source, report.router()));
        along(round.paths(), source, report.router())
            .forEach(link -> link.packets += (double) requests.count());
      }
    }
  }

  /** The price of the Data's path between two routers, as a one-way delay in milliseconds. */
  double millis(ShortestPaths paths, int from, int to) {
    double sum = 0;
    for (Link link : along(paths, from, to)) {
      double secondsEach = bits / Math.max(1, crossings) / link.bitsPerSecond;
      double idle = 1 - Math.min(HIGHEST_LOAD, link.packets * secondsEach / seconds);
      // The price is scaled to compare with a link's delay. A download waits in the queue once, but
      // suffers the delay twice in each round of its slow start.
      double delays = 2 * (1 + DoubleMath.log2(meanSize));
      sum += 1e3 * secondsEach * (0.5 + meanSize * (1 / (idle * idle) - 1) / delays);
    }
    return sum;
  }

  private List<Link> along(ShortestPaths paths, int from, int to) {
    if (links.isEmpty() || !paths.isReachable(from, to)) {
      return List.of();
    }
    int[] path = paths.path(from, to);
    return IntStream.range(1, path.length)
        .mapToObj(i -> links.get(List.of(path[i - 1], path[i])))
        .filter(Objects::nonNull)
        .toList();
  }
}
