package cairn.tools.lab.topology;

import cairn.forwarder.network.LinkOptions;
import java.time.Duration;

/** Merges all the links that a file has between the same two nodes into one. */
final class ParallelLinks {
  private static final long MAX_BANDWIDTH = 1_000_000_000_000_000L;

  private final ImportedEdge first;
  private ImportedEdge quickest;
  private long forwardBandwidth;
  private long backwardBandwidth;
  private long widest;

  ParallelLinks(ImportedEdge first) {
    this.first = first;
    quickest = first;
    forwardBandwidth = first.bandwidth();
    widest = forwardBandwidth;
  }

  /** Parallel links add their capacities; a reverse link is the same one's other direction. */
  void add(ImportedEdge edge) {
    if (edge.a().equals(first.a())) {
      forwardBandwidth = Math.min(MAX_BANDWIDTH, forwardBandwidth + edge.bandwidth());
    } else {
      backwardBandwidth = Math.min(MAX_BANDWIDTH, backwardBandwidth + edge.bandwidth());
    }
    widest = Math.max(widest, edge.bandwidth());
    Duration delay = edge.delay();
    Duration least = quickest.delay();
    if (delay != null && (least == null || delay.compareTo(least) < 0)) {
      quickest = edge;
    }
  }

  /** Returns one link, with the ends of the first and the delay and weight of the quickest. */
  ImportedEdge merged() {
    return new ImportedEdge(
        first.a(),
        first.b(),
        quickest.delay(),
        quickest.weight(),
        Math.max(forwardBandwidth, backwardBandwidth),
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

  boolean isAsymmetric() {
    return forwardBandwidth > 0 && backwardBandwidth > 0 && forwardBandwidth != backwardBandwidth;
  }
}
