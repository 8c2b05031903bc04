package cairn.forwarder.daemon.management;

import cairn.forwarder.daemon.management.protocol.ControlResponse;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.util.time.Alarm;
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

  /** The datasets that have segments to send, with the latest request first. */
  private final Deque<Dataset> withRequests = new ArrayDeque<>();

  private final SlicedTask writing;
  private final Alarm sweep;
  private long lastVersion;

  Datasets(Scheduler scheduler, ReplySigner replies) {
    this.scheduler = scheduler;
    this.replies = replies;
    this.writing = new SlicedTask(scheduler, this::step);
    this.sweep = new Alarm(scheduler, this::dropUnused);
  }

  /** Whether a dataset under so long a name still has room for content. */
  static boolean fits(Name request) {
    return request.byteSize() + SUFFIX_SIZE < Tlv.MAX_PACKET_SIZE / 2;
  }

  /** Makes a new version, and sends its first segment. */
  void publish(Name request, long reader, byte[] content) {
    Dataset dataset = open(request, reader, Stream.empty());
    dataset.append(content);
    requestSegment(dataset, 0);
  }

  void publish(Name request, Stream<byte[]> records) {
    requestSegment(open(request, ANY_READER, records), 0);
  }

  private Dataset open(Name request, long reader, Stream<byte[]> records) {
    long bytes = kept.values().stream().mapToLong(Dataset::bytes).sum();
    for (Iterator<Dataset> each = kept.values().iterator();
        kept.size() >= MAX_KEPT || bytes > MAX_KEPT_BYTES;
        each.remove()) {
      Dataset oldest = each.next();
      bytes -= oldest.bytes();
      withRequests.remove(oldest);
    }
    Name versioned = nextVersionOf(request);
    int room = Tlv.MAX_PACKET_SIZE - ReplySigner.OVERHEAD - SUFFIX_SIZE - versioned.byteSize();
    Dataset dataset = new Dataset(versioned, reader, room, records.iterator());
    kept.put(versioned, dataset);
    sweep.ringBy(scheduler.now() + KEEP_NANOS);
    return dataset;
  }

  void refuse(Name request, ControlResponse reason) {
    replies.send(
        new DataBuilder(request)
            .contentType(ControlResponse.REFUSED_DATASET)
            .content(reason.encode()));
  }

  /**
   * Sends a segment of a dataset that is still kept. It returns false if the name has no version,
   * and so asks for a new dataset.
   */
  boolean serveSegment(Name name, long faceId) {
    boolean hasSegment = name.type(-1) == Tlv.SEGMENT;
    if (!hasSegment && name.type(-1) != Tlv.VERSION) {
      return false;
    }
    Name versioned = hasSegment ? name.prefix(name.size() - 1) : name;
    Dataset dataset = kept.get(versioned);
    if (dataset != null && (dataset.reader == ANY_READER || dataset.reader == faceId)) {
      requestSegment(dataset, hasSegment ? (int) name.at(-1).numberUpTo(Integer.MAX_VALUE) : 0);
    }
    return true;
  }

  private Name nextVersionOf(Name request) {
    lastVersion = Math.max(lastVersion + 1, scheduler.wallMillis());
    return request.appendNumber(Tlv.VERSION, lastVersion);
  }

  private void requestSegment(Dataset dataset, int segment) {
    dataset.lastUsed = scheduler.now();
    dataset.want(segment);
    withRequests.remove(dataset);
    withRequests.push(dataset);
    writing.run();
  }

  private boolean step() {
    Dataset dataset = withRequests.peek();
    if (dataset != null && !dataset.readRecord()) {
      withRequests.pop();
      dataset.takeWanted().forEach(replies::send);
    }
    return dataset != null;
  }

  private void dropUnused() {
    kept.values().removeIf(dataset -> scheduler.now() - dataset.lastUsed >= KEEP_NANOS);
    if (!kept.isEmpty()) {
      sweep.ringBy(scheduler.now() + KEEP_NANOS);
    }
  }
}
