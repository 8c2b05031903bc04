package cairn.strategies.adaptive;

import cairn.forwarder.packet.Name;
import cairn.strategies.coordination.KeyNote;
import cairn.strategies.demand.SegmentRanges;
import cairn.strategies.marking.MarkTable;
import io.netty.util.collection.LongCollections;
import io.netty.util.collection.LongObjectHashMap;
import io.netty.util.collection.LongObjectMap;
import java.util.stream.Stream;

/** Unplanned copies that were asked for again, which the next plan can take over where they are. */
final class WindowHits {
  private static final int MAX_REPORTED = 4096;

  // The name of one packet of each object, by key: for the next report, and from the last.
  private LongObjectMap<byte[]> unreported = new LongObjectHashMap<>();
  private LongObjectMap<byte[]> reported = LongCollections.emptyMap();

  void add(long key, Name packet) {
    if (unreported.size() < MAX_REPORTED) {
      unreported.put(key, packet.toBytes());
    }
  }

  byte[] takeReport() {
    reported = unreported;
    unreported = new LongObjectHashMap<>();
    int[] keys = reported.keySet().stream().mapToInt(Long::intValue).sorted().toArray();
    return KeyNote.of(keys);
  }

  /** The packets of the reported objects that turn out to be marked once the stream is read. */
  Stream<Name> packets(SegmentRanges ranges, MarkTable marks) {
    LongObjectMap<byte[]> taken = reported;
    reported = LongCollections.emptyMap();
    return taken.entrySet().stream()
        .filter(copy -> marks.sizeOf(copy.getKey()) > 0)
        .flatMap(
            copy ->
                ranges
                    .packetsBeside(Name.fromBytes(copy.getValue()), marks.sizeOf(copy.getKey()))
                    .stream());
  }
}
