package cairn.tools.lab.scenario;

import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.Tlv;
import com.google.common.base.Suppliers;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * How large a workload's packets and catalogue are, which converts a cache size in bytes or as a
 * share into packets. Each figure is worked out when it is first needed.
 */
final class ContentSizes {
  private static final int SAMPLED_REQUESTS = 5_000;
  private static final int SAMPLED_OBJECTS = 1_000_000;

  /** The mean length of a packet, and the mean over the objects of their content per packet. */
  private record Means(double packetBytes, double contentBytes) {}

  private final Workload workload;
  private final RequestSource source;
  private final ObjectSizes sizes;
  private final Supplier<Means> means = Suppliers.memoize(this::sample);
  private final Supplier<Double> cataloguePackets = Suppliers.memoize(this::countCatalogue);

  ContentSizes(Workload workload, RequestSource source, ObjectSizes sizes) {
    this.workload = workload;
    this.source = source;
    this.sizes = sizes;
  }

  /** The mean length of a Data packet, with its name and signature. */
  double packetBytes() {
    return means.get().packetBytes;
  }

  /**
   * The bytes for which a cache gets room for one packet. Segments differ in length, so there the
   * figure is on the low side, and the cache's limit in bytes is the one that binds.
   */
  double bytesPerSlot() {
    return workload.fetchesSegments() ? Math.max(1, means.get().contentBytes) : packetBytes();
  }

  /** The packets of all objects: those that a fixed catalogue has, or else those requested. */
  double cataloguePackets() {
    return cataloguePackets.get();
  }

  private Means sample() {
    double packets = 0;
    double bytes = 0;
    double contentPerPacket = 0;
    int count = 0;
    try (Arrivals arrivals = workload.open()) {
      for (; count < SAMPLED_REQUESTS && arrivals.hasNext(); count++) {
        Arrival request = arrivals.next();
        int segments = workload.packetsOf(request.bytes());
        packets += segments;
        bytes += request.bytes() + (double) segments * headerBytes(request);
        contentPerPacket += request.bytes() / (double) segments;
      }
    }
    return new Means(bytes / packets, contentPerPacket / count);
  }

  private int headerBytes(Arrival request) {
    DataBuilder data =
        workload.fetchesSegments()
            ? new DataBuilder(request.version().appendNumber(Tlv.SEGMENT, 0)).finalSegment(0)
            : new DataBuilder(request.name());
    data.freshnessMillis(workload.freshness().orElse(Workload.LONG_FRESHNESS).toMillis());
    return data.content(new byte[workload.payload()]).encode().length - workload.payload();
  }

  private double countCatalogue() {
    if (source instanceof ZipfSource zipf) {
      int sampled =
          workload.fetchesSegments() ? Math.min(SAMPLED_OBJECTS, zipf.ranks().count()) : 1;
      return zipf.ranks().count()
          * IntStream.rangeClosed(1, sampled)
              .map(
                  k ->
                      workload.packetsOf(sizes.bytesOf(zipf.audience().nameOf(k), workload.seed())))
              .average()
              .orElseThrow();
    }
    Set<Long> seen = new HashSet<>();
    if (source instanceof MatrixSource) {
      return workload.demand().stream()
          .mapToDouble(row -> seen.add(row.name().fingerprint(0)) ? row.size() : 0)
          .sum();
    }
    double packets = 0;
    try (Arrivals arrivals = workload.open()) {
      while (arrivals.hasNext()) {
        Arrival request = arrivals.next();
        if (seen.add(request.name().fingerprint(request.bytes()))) {
          packets += workload.packetsOf(request.bytes());
          RequestSource.checkDemandSize(seen.size());
        }
      }
    }
    return packets;
  }
}
