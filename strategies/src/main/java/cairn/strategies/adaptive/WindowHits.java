package cairn.strategies.adaptive;

import cairn.forwarder.packet.Name;
import cairn.strategies.demand.SegmentRanges;
import cairn.strategies.marking.MarkTable;
import io.netty.util.collection.LongCollections;
import io.netty.util.collection.LongObjectHashMap;
import io.netty.util.collection.LongObjectMap;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * Collects this router's unplanned copies that were requested again. They are reported to the
 * planner, so that the next plan can adopt a copy where it already is.
 */
final class WindowHits {
  private static final int MAX_REPORTED = 4096;

  // These map an object's key to the name of one of its packets. The first is for the next report,
  // and the second is what the last report listed.
  private LongObjectMap<byte[]> unreported = new LongObjectHashMap<>();
  private LongObjectMap<byte[]> reported = LongCollections.emptyMap();

  void add(long key, Name packet) {
    if (unreported.size() < MAX_REPORTED) {
      unreported.put(key, packet.toBytes());
    }
  }

  int[] takeReport() {
    reported = unreported;
    unreported = new LongObjectHashMap<>();
    int[] keys = new int[reported.size()];
    int next = 0;
    for (LongObjectMap.PrimitiveEntry<byte[]> copy : reported.entries()) {
      keys[next++] = (int) copy.key();
    }
    Arrays.sort(keys);
    return keys;
  }

  /**
   * The packets of the objects in the last report that the new plan places here. The stream is
   * lazy, so the marks are read when it is consumed.
   */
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
