package cairn.forwarder.daemon.requestlog;

import cairn.forwarder.core.table.InRecord;
import cairn.forwarder.core.table.MissReason;
import cairn.forwarder.core.table.Outcome;
import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Name;
import org.jspecify.annotations.Nullable;

/**
 * Requests on their way from the router's thread to the writer's. Batches are used again, so that
 * logging a request allocates nothing. Names are copied, so a batch keeps no packet alive.
 */
final class Batch {
  private static final int MAX_REQUESTS = 2048;
  private static final int NAME_BYTES = 128 << 10;

  /** One request. The Interest's name lies in {@link #names}, followed by what the Data's adds. */
  static final class Entry {
    long askedAt;
    long delayNanos;
    Outcome outcome = Outcome.TIMEOUT;
    @Nullable MissReason miss;
    Network.@Nullable Origin origin;
    boolean mustBeFresh;
    int nameStart;
    int nameEnd;
    int suffixEnd;

    /** The Data's length, or 0 if none came. */
    int size;

    long freshnessMillis;
    long lastSegment;
  }

  final Entry[] entries = new Entry[MAX_REQUESTS];
  final byte[] names = new byte[NAME_BYTES];
  int count;
  private int namesEnd;

  Batch() {
    for (int i = 0; i < entries.length; i++) {
      entries[i] = new Entry();
    }
  }

  boolean hasRoomFor(InRecord request, @Nullable Data data) {
    int bytes = request.interest().name().byteSize() + (data == null ? 0 : data.name().byteSize());
    return count < MAX_REQUESTS && namesEnd + bytes <= NAME_BYTES;
  }

  void add(
      InRecord request,
      Outcome outcome,
      @Nullable Data data,
      Network.@Nullable Origin origin,
      long now) {
    Entry entry = entries[count++];
    Name name = request.interest().name();
    entry.askedAt = request.askedAt();
    entry.delayNanos = now - request.askedAt();
    entry.outcome = outcome;
    entry.miss = request.missReason();
    entry.origin = origin;
    entry.mustBeFresh = request.interest().mustBeFresh();
    entry.nameStart = namesEnd;
    entry.nameEnd = copy(name, 0);
    entry.size = data == null ? 0 : data.size();
    if (data != null) {
      entry.suffixEnd =
          data.name().size() > name.size() ? copy(data.name(), name.byteSize()) : namesEnd;
      entry.freshnessMillis = data.freshnessMillis();
      // Reading the FinalBlockId would slow down hits, and an object's misses tell it too.
      entry.lastSegment = outcome == Outcome.HIT ? -1 : data.lastSegment();
    }
  }

  private int copy(Name name, int from) {
    int length = name.byteSize() - from;
    System.arraycopy(name.value(), from, names, namesEnd, length);
    namesEnd += length;
    return namesEnd;
  }

  void clear() {
    count = 0;
    namesEnd = 0;
  }
}
