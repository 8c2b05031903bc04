package cairn.tools.lab;

import cairn.forwarder.caching.CachingStrategy;
import cairn.forwarder.caching.StrategyContext;
import cairn.forwarder.packet.Name;
import cairn.tools.lab.scenario.Arrival;
import cairn.tools.lab.scenario.Workload;

/** What one run of a {@linkplain ReferenceStrategies reference} knows of the requests to come. */
interface FutureRequests extends AutoCloseable {
  /** The strategy of one router, which shares this knowledge with the others. */
  CachingStrategy strategyFor(StrategyContext context);

  /** The workload's next request is about to be sent, at this time on the routers' clock. */
  void onRequest(Arrival request, long now);

  @Override
  default void close() {}

  /** What a request asks for: a packet, or the version that a download's segments lie under. */
  static Name keyOf(Arrival request, Workload workload) {
    return workload.fetchesSegments() ? request.version() : request.name();
  }

  /** The same for one of the packets that answer it. */
  static Name keyOf(Name packet, Workload workload) {
    return workload.fetchesSegments() && packet.segment() >= 0
        ? packet.prefix(packet.size() - 1)
        : packet;
  }
}
