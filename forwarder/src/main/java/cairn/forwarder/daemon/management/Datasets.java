package cairn.forwarder.daemon.management;

import cairn.forwarder.daemon.management.protocol.ControlResponse;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.util.time.Scheduler;
import cairn.forwarder.util.time.SlicedTask;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Publishes datasets in segments, and keeps recent ones for their later segments to be fetched. */
final class Datasets {
  static final long ANY_READER = 0;

  private static final int MAX_KEPT = 64;
  private static final long MAX_KEPT_BYTES = 32 << 20;
  private static final long KEEP_NANOS = TimeUnit.SECONDS.toNanos(30);

  /** The most that a version and a segment add to a name. */
  private static final int SUFFIX_SIZE = 20;

  private final Scheduler scheduler;
  private final ReplySigner replies;
  private final Map<Name, Dataset> kept = new LinkedHashMap<>(16, 0.75f, true);

  /** Those with segments to send, the latest asked for first. */
  private final Deque<Dataset> awaited = new ArrayDeque<>();

  private final SlicedTask writing;
  private long lastVersion;
  private boolean sweepDue;

  Datasets(Scheduler scheduler, ReplySigner replies) {
    this.scheduler = scheduler;
    this.replies = replies;
    this.writing = new SlicedTask(scheduler, this::step);
  }

  /** Whether a dataset under so long a name still has room for content. */
  static boolean fits(Name request) {
    return request.byteSize() + SUFFIX_SIZE < Tlv.MAX_PACKET_SIZE / 2;
  }

  /** Makes a new version, and sends its first segment. */
  void publish(Name request, long reader, byte[] content) {
    Dataset dataset = open(request, reader, Stream.empty());
    dataset.append(content);
    ask(dataset, 0);
  }

  void publish(Name request, Stream<byte[]> records) {
    ask(open(request, ANY_READER, records), 0);
  }

  private Dataset open(Name request, long reader, Stream<byte[]> records) {
    long bytes = kept.values().stream().mapToLong(Dataset::bytes).sum();
    for (Iterator<Dataset> each = kept.values().iterator();
        kept.size() >= MAX_KEPT || bytes > MAX_KEPT_BYTES;
        each.remove()) {
      Dataset oldest = each.next();
      bytes -= oldest.bytes();
      awaited.remove(oldest);
    }
    Name versioned = nextVersionOf(request);
    int room = Tlv.MAX_PACKET_SIZE - ReplySigner.OVERHEAD - SUFFIX_SIZE - versioned.byteSize();
    Dataset dataset = new Dataset(versioned, reader, room, records.iterator());
    kept.put(versioned, dataset);
    sweepLater();
    return dataset;
  }

  void refuse(Name request, ControlResponse reason) {
    replies.send(
        new DataBuilder(request)
            .contentType(ControlResponse.REFUSED_DATASET)
            .content(reason.encode()));
  }

  /** False unless the name is that of a version or a segment, which is sent if it is still kept. */
  boolean serveSegment(Name name, long faceId) {
    boolean hasSegment = name.type(-1) == Tlv.SEGMENT;
    if (!hasSegment && name.type(-1) != Tlv.VERSION) {
      return false;
    }
    Name versioned = hasSegment ? name.prefix(name.size() - 1) : name;
    Dataset dataset = kept.get(versioned);
    if (dataset != null && (dataset.reader == ANY_READER || dataset.reader == faceId)) {
      ask(dataset, hasSegment ? (int) name.at(-1).numberUpTo(Integer.MAX_VALUE) : 0);
    }
    return true;
  }

  private Name nextVersionOf(Name request) {
    lastVersion = Math.max(lastVersion + 1, scheduler.wallMillis());
    return request.appendNumber(Tlv.VERSION, lastVersion);
  }

  private void ask(Dataset dataset, int segment) {
    dataset.lastUsed = scheduler.now();
    dataset.want(segment);
    awaited.remove(dataset);
    awaited.push(dataset);
    writing.run();
  }

  private boolean step() {
    Dataset dataset = awaited.peek();
    if (dataset != null && !dataset.drawRecord()) {
      awaited.pop();
      dataset.takeWanted().forEach(replies::send);
    }
    return dataset != null;
  }

  private void sweepLater() {
    if (!sweepDue && !kept.isEmpty()) {
      sweepDue = true;
      scheduler.schedule(KEEP_NANOS, this::sweep);
    }
  }

  private void sweep() {
    sweepDue = false;
    kept.values().removeIf(dataset -> scheduler.now() - dataset.lastUsed >= KEEP_NANOS);
    sweepLater();
  }
}
