package cairn.tools.lab.scenario;

import cairn.forwarder.daemon.config.StoreSection;
import cairn.forwarder.network.Network;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A scenario at one point of its sweep, with one seed: all that a run needs.
 *
 * @param point the swept values other than the seed, each a {@code Double} or a {@code String}
 * @param cacheBytes by router, the limits of the caches whose size is given in bytes
 * @param planningTime the virtual time that a strategy takes for each computation off the
 *     forwarding thread, such as a plan
 * @param skipsIdleTime whether the virtual engine may jump over long quiet gaps
 */
public record Variant(
    Map<String, Object> point,
    Network network,
    Map<Integer, Long> cacheBytes,
    Workload workload,
    StrategyList strategies,
    List<NetworkEvent> events,
    Duration planningTime,
    boolean skipsIdleTime) {
  /** The packets that fit in each router's store, if no store holds over {@code maxBytes}. */
  public int[] packetsThatFit(long maxBytes) {
    return IntStream.range(0, network.size())
        .map(
            router -> {
              long bytes = Math.min(maxBytes, cacheBytes.getOrDefault(router, maxBytes));
              return bytes >= StoreSection.MAX_BYTES
                  ? network.capacity(router)
                  : (int)
                      Math.min(
                          network.capacity(router), bytes / workload.contentSizes().packetBytes());
            })
        .toArray();
  }
}
