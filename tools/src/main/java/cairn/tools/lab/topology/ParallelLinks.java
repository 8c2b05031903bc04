package cairn.tools.lab.topology;

import cairn.forwarder.network.LinkOptions;
import java.time.Duration;

/** All of a file's links between two nodes, which become one. */
final class ParallelLinks {
  private static final long MAX_BANDWIDTH = 1_000_000_000_000_000L;

  private final ImportedEdge first;
  private ImportedEdge quickest;
  private long forward;
  private long backward;
  private long widest;

  ParallelLinks(ImportedEdge first) {
    this.first = first;
    quickest = first;
    forward = first.bandwidth();
    widest = forward;
  }

  /** Parallel links add their capacities; a reverse link is the same one's other direction. */
  void add(ImportedEdge edge) {
    if (edge.a().equals(first.a())) {
      forward = Math.min(MAX_BANDWIDTH, forward + edge.bandwidth());
    } else {
      backward = Math.min(MAX_BANDWIDTH, backward + edge.bandwidth());
    }
    widest = Math.max(widest, edge.bandwidth());
    Duration delay = edge.delay();
    Duration least = quickest.delay();
    if (delay != null && (least == null || delay.compareTo(least) < 0)) {
      quickest = edge;
    }
  }

  /** With the ends of the first link, and the delay and weight of the quickest. */
  ImportedEdge merged() {
    return new ImportedEdge(
        first.a(),
        first.b(),
        quickest.delay(),
        quickest.weight(),
        Math.max(forward, backward),
        quickest.queue());
  }

  LinkOptions options() {
    ImportedEdge edge = merged();
    LinkOptions options =
        edge.bandwidth() == 0
            ? LinkOptions.PLAIN
            : LinkOptions.PLAIN.withBandwidth(edge.bandwidth());
    return edge.queue() == 0 ? options : options.withQueue(edge.queue());
  }

  boolean addsBandwidths() {
    return merged().bandwidth() > widest;
  }

  boolean isLopsided() {
    return forward > 0 && backward > 0 && forward != backward;
  }
}
