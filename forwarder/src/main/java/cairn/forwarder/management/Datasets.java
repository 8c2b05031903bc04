package cairn.forwarder.management;

import cairn.forwarder.management.protocol.ControlResponse;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.time.Scheduler;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Publishes datasets in segments, and keeps recent ones for their later segments to be fetched. */
final class Datasets {
  private static final int MAX_KEPT = 64;
  private static final long MAX_KEPT_BYTES = 32 << 20;
  private static final long KEEP_NANOS = TimeUnit.SECONDS.toNanos(30);

  /** The most that a version and a segment add to a name. */
  private static final int SUFFIX_SIZE = 20;

  private final Scheduler scheduler;
  private final Replies replies;
  private final Map<Name, Kept> kept = new LinkedHashMap<>(16, 0.75f, true);
  private long lastVersion;
  private boolean sweepDue;

  private static final class Kept {
    final byte[] content;
    long lastUsed;

    Kept(byte[] content) {
      this.content = content;
    }
  }

  Datasets(Scheduler scheduler, Replies replies) {
    this.scheduler = scheduler;
    this.replies = replies;
  }

  /** Whether a dataset under so long a name still has room for content. */
  static boolean fits(Name request) {
    return request.byteSize() + SUFFIX_SIZE < Tlv.MAX_PACKET_SIZE / 2;
  }

  /** Makes a new version, and sends its first segment. */
  void publish(Name request, byte[] content) {
    Name versioned = nextVersionOf(request);
    Kept dataset = new Kept(content);
    kept.put(versioned, dataset);
    send(versioned, dataset, 0);
    long bytes = kept.values().stream().mapToLong(each -> each.content.length).sum();
    for (Iterator<Kept> oldest = kept.values().iterator();
        kept.size() > MAX_KEPT || (kept.size() > 1 && bytes > MAX_KEPT_BYTES);
        oldest.remove()) {
      bytes -= oldest.next().content.length;
    }
    sweepLater();
  }

  void refuse(Name request, ControlResponse reason) {
    replies.send(
        new DataBuilder(request)
            .contentType(ControlResponse.REFUSED_DATASET)
            .content(reason.encode()));
  }

  /** False unless the name is that of a version or a segment, which is sent if it is still kept. */
  boolean serveSegment(Name name) {
    boolean hasSegment = name.type(-1) == Tlv.SEGMENT;
    if (!hasSegment && name.type(-1) != Tlv.VERSION) {
      return false;
    }
    Name versioned = hasSegment ? name.prefix(name.size() - 1) : name;
    Kept dataset = kept.get(versioned);
    if (dataset != null) {
      send(versioned, dataset, hasSegment ? name.at(-1).numberUpTo(Integer.MAX_VALUE) : 0);
    }
    return true;
  }

  private Name nextVersionOf(Name request) {
    lastVersion = Math.max(lastVersion + 1, scheduler.wallMillis());
    return request.appendNumber(Tlv.VERSION, lastVersion);
  }

  private void send(Name versioned, Kept dataset, long segment) {
    dataset.lastUsed = scheduler.now();
    int room = Tlv.MAX_PACKET_SIZE - Replies.OVERHEAD - SUFFIX_SIZE - versioned.byteSize();
    int length = dataset.content.length;
    int last = Math.max(0, length - 1) / room;
    if (segment <= last) {
      int from = (int) segment * room;
      replies.send(
          new DataBuilder(versioned.appendNumber(Tlv.SEGMENT, segment))
              .finalSegment(last)
              .content(Arrays.copyOfRange(dataset.content, from, Math.min(length, from + room))));
    }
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
