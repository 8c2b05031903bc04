package cairn.tools.lab.topology;

import cairn.forwarder.network.LinkOptions;
import cairn.forwarder.network.Network;
import cairn.forwarder.network.NetworkBuilder;
import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A network, and the proportions in which a cache budget is shared among its routers. */
public final class Topology {
  private final Network network;
  private final double[] shares;

  Topology(Network network, double[] shares) {
    this.network = network;
    this.shares = shares.clone();
    if (Arrays.stream(shares).sum() == 0) {
      Arrays.fill(this.shares, 1);
    }
  }

  public Network network() {
    return network;
  }

  /** Returns the same network with caches that add up to exactly this many packets. */
  public Network withBudget(int budget) {
    double total = Arrays.stream(shares).sum();
    double[] exact = Arrays.stream(shares).map(share -> budget * share / total).toArray();
    int[] sizes = Arrays.stream(exact).mapToInt(size -> (int) size).toArray();
    List<Integer> largestRemainders =
        IntStream.range(0, sizes.length)
            .boxed()
            .sorted(Comparator.comparingDouble(router -> sizes[router] - exact[router]))
            .limit(budget - Arrays.stream(sizes).sum())
            .toList();
    largestRemainders.forEach(router -> sizes[router]++);
    return rebuild(network, router -> sizes[router], null, network.origins());
  }

  /**
   * Returns a copy with these capacities and origins and, if it is given, this delay on every link.
   */
  static Network rebuild(
      Network network,
      IntUnaryOperator capacity,
      @Nullable Duration delay,
      List<Network.Origin> origins) {
    NetworkBuilder builder = new NetworkBuilder();
    for (int router = 0; router < network.size(); router++) {
      builder.router(
          network.name(router), capacity.applyAsInt(router), network.address(router).orElse(null));
    }
    for (int i = 0; i < network.links().size(); i++) {
      Network.Link link = network.links().get(i);
      LinkOptions options = network.options(i);
      builder.link(
          network.name(link.a()),
          network.name(link.b()),
          delay == null ? link.delay() : delay,
          link.weight(),
          new LinkOptions(
              options.line(),
              options.hasDelay() || delay != null,
              options.addresses(),
              options.transport(),
              options.mtu(),
              options.reliability(),
              options.bandwidth(),
              options.queue()));
    }
    origins.forEach(
        origin -> builder.origin(origin.prefix(), network.name(origin.router()), origin.delay()));
    return builder.build();
  }
}
