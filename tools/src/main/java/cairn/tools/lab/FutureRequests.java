package cairn.tools.lab;

import cairn.forwarder.caching.CachingStrategy;
import cairn.forwarder.caching.StrategyContext;
import cairn.forwarder.packet.Name;
import cairn.tools.lab.scenario.Arrival;
import cairn.tools.lab.scenario.Workload;

/**
 * The requests to come, which the routers of a {@linkplain ReferenceStrategies reference strategy}
 * share during one run.
 */
interface FutureRequests extends AutoCloseable {
  /** Creates the strategy for one router. */
  CachingStrategy strategyFor(StrategyContext context);

  /**
   * Called just before the workload's next request is sent, with the time on the routers' clock.
   */
  void onRequest(Arrival request, long now);

  @Override
  default void close() {}

  /**
   * Returns the name that a request is tracked by: its packet's, or that of its object's version.
   */
  static Name keyOf(Arrival request, Workload workload) {
    return workload.fetchesSegments() ? request.version() : request.name();
  }

  /** Returns the name that a packet is tracked by, which equals that of the requests for it. */
  static Name keyOf(Name packet, Workload workload) {
    return workload.fetchesSegments() && packet.segment() >= 0
        ? packet.prefix(packet.size() - 1)
        : packet;
  }
}
