package cairn.tools.operations.monitor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Comparator.comparing;
import static java.util.Objects.requireNonNullElse;

import cairn.forwarder.daemon.status.Reports;
import cairn.forwarder.util.accounting.Counter;
import io.prometheus.metrics.config.EscapingScheme;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.CounterSnapshot.CounterDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot.GaugeDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshot;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** One reading of a router, in Prometheus's text format. */
final class Metrics {
  private static final Reports.Disk NO_DISK = new Reports.Disk("", "", 0, 0, 0, 0, 0);

  /** The faces listed are limited, because any peer can create one and each adds 15 series. */
  static final int MAX_FACES = 256;

  private final Reports.Status status;
  private final List<Reports.Face> faces;
  private final Map<String, CounterSnapshot.Builder> counters = new HashMap<>();
  private final Map<String, GaugeSnapshot.Builder> gauges = new HashMap<>();

  Metrics(Reports.Status status, List<Reports.Face> faces) {
    this.status = status;
    this.faces = faces;
  }

  Reply reply() {
    addRouter();
    status.strategies().forEach(this::addStrategy);
    status.neighbours().forEach(this::addNeighbour);
    neighboursFirst(faces).limit(MAX_FACES).forEach(this::addFace);
    List<MetricSnapshot> all = new ArrayList<>();
    counters.values().forEach(family -> all.add(family.build()));
    gauges.values().forEach(family -> all.add(family.build()));
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    try {
      PrometheusTextFormatWriter.create()
          .write(text, new MetricSnapshots(all), EscapingScheme.UNDERSCORE_ESCAPING);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return Reply.ok(PrometheusTextFormatWriter.CONTENT_TYPE, text.toString(UTF_8));
  }

  /** Sorts neighbours first, so that they are listed when the list is cut short. */
  static Stream<Reports.Face> neighboursFirst(List<Reports.Face> faces) {
    return faces.stream().sorted(comparing(face -> !face.neighbour()));
  }

  private void addDisk(Reports.Disk disk) {
    Labels none = Labels.EMPTY;
    gauge(
        "disk_ready",
        "1 if the disk tier is loaded and its last write went well",
        none,
        disk.state().equals("ready") ? 1 : 0);
    gauge("disk_packets", "Packets in the disk tier", none, disk.packets());
    gauge("disk_bytes", "Size of the disk tier's files", none, (double) disk.bytes());
    gauge(
        "disk_size_bytes",
        "The most that the disk tier's files may take; 0 without a disk tier",
        none,
        (double) disk.size());
    gauge(
        "disk_index_bytes",
        "Memory that the disk tier's index takes",
        none,
        (double) disk.indexBytes());
  }

  private void addRouter() {
    Labels none = Labels.EMPTY;
    Reports.Store store = status.store();
    gauge(
        "router",
        "Always 1; the labels describe the router",
        Labels.of(
            "version", status.version(), "router", status.router(), "eviction", store.eviction()),
        1);
    gauge("uptime_seconds", "Time since the router started", none, (double) status.uptimeSeconds());
    gauge("faces", "Open faces", none, status.faces());
    gauge("routes", "Routes in the RIB", none, status.routes());
    gauge("domain_prefixes", "Prefixes that the domain knows of", none, status.prefixes());
    gauge("pit_entries", "Pending Interests", none, status.pending());
    gauge("store_packets", "Packets in the store", none, store.packets());
    gauge(
        "store_capacity_packets",
        "The most packets that the store holds in memory",
        none,
        store.capacity());
    gauge("store_bytes", "Size of the packets in the store", none, (double) store.bytes());
    addDisk(requireNonNullElse(store.disk(), NO_DISK));
    gauge("heap_bytes", "Java heap in use", none, (double) status.memory().heapBytes());
    gauge(
        "direct_bytes",
        "Memory in use outside the heap",
        none,
        (double) status.memory().directBytes());
    for (Counter counter : Counter.values()) {
      if (counter.isDrop()) {
        count(
            "drops",
            "What was dropped or refused",
            Labels.of("cause", Reports.keyOf(counter)),
            status.count(counter));
      } else {
        count(Reports.keyOf(counter), counter.description(), none, status.count(counter));
      }
    }
  }

  private void addStrategy(Reports.Strategy strategy) {
    Labels labels = Labels.of("prefix", strategy.prefix(), "strategy", strategy.name());
    count("cache_hits", "Interests that the store answered", labels, strategy.hits());
    count("cache_misses", "Interests that the store did not answer", labels, strategy.misses());
    count("cache_stores", "Packets stored", labels, strategy.stores());
    count("cache_evictions", "Packets evicted", labels, strategy.evictions());
    count("cache_errors", "Exceptions that the strategy threw", labels, strategy.errors());
    // These are gauges, because a strategy may also decrease its counters.
    strategy
        .counters()
        .forEach(
            (name, value) ->
                gauge(
                    "cache_strategy_value",
                    "The value of one of a strategy's own counters",
                    labels.add("name", name),
                    value.doubleValue()));
  }

  private void addNeighbour(Reports.Neighbour neighbour) {
    Labels labels = Labels.of("neighbour", neighbour.name(), "remote", neighbour.uri());
    if (!neighbour.name().isEmpty()) {
      gauge(
          "neighbour_up",
          "1 if the neighbour answers, with the same network file and key",
          labels,
          neighbour.state().equals("up") ? 1 : 0);
      gauge(
          "neighbour_other_strategy",
          "1 if the neighbour runs another caching strategy than this router",
          labels,
          neighbour.runsAnotherStrategy() ? 1 : 0);
      gauge(
          "neighbour_delay_seconds",
          "The link's one-way delay, as given or measured",
          labels,
          Objects.requireNonNullElse(neighbour.delayMs(), 0.0) / 1000);
      count(
          "neighbour_control_bytes",
          "Bytes of control messages sent to the neighbour",
          labels,
          neighbour.controlBytes());
    }
  }

  private void addFace(Reports.Face face) {
    Labels labels = Labels.of("face", Long.toString(face.id()), "remote", face.remote());
    gauge("face_up", "1 if the face can send", labels, face.up() ? 1 : 0);
    count("face_invalid", "Malformed or oversized frames received", labels, face.inInvalid());
    gauge("face_reliability", "1 if the link repairs losses", labels, face.reliability() ? 1 : 0);
    count("face_retransmissions", "Frames sent again", labels, face.retransmissions());
    count("face_losses", "Packets given up on after retransmissions", labels, face.losses());
    count("face_queue_drops", "Packets that a full send queue dropped", labels, face.queueDrops());
    count("face_congestion_marks", "Packets marked as congested", labels, face.congestionMarks());
    addTraffic(
        labels.add("direction", "in"),
        face.inInterests(),
        face.inData(),
        face.inNacks(),
        face.inBytes());
    addTraffic(
        labels.add("direction", "out"),
        face.outInterests(),
        face.outData(),
        face.outNacks(),
        face.outBytes());
  }

  private void addTraffic(Labels labels, long interests, long data, long nacks, long bytes) {
    Map.of("interest", interests, "data", data, "nack", nacks)
        .forEach(
            (type, packets) ->
                count("face_packets", "Packets through a face", labels.add("type", type), packets));
    count("face_bytes", "Bytes through a face", labels, bytes);
  }

  private void count(String name, String help, Labels labels, long value) {
    counters
        .computeIfAbsent(name, key -> CounterSnapshot.builder().name("cairn_" + key).help(help))
        .dataPoint(CounterDataPointSnapshot.builder().labels(labels).value((double) value).build());
  }

  private void gauge(String name, String help, Labels labels, double value) {
    gauges
        .computeIfAbsent(name, key -> GaugeSnapshot.builder().name("cairn_" + key).help(help))
        .dataPoint(GaugeDataPointSnapshot.builder().labels(labels).value(value).build());
  }
}
