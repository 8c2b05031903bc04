package cairn.strategies.adaptive;

import cairn.forwarder.packet.Name;
import cairn.strategies.coordination.KeyNote;
import cairn.strategies.demand.SegmentRanges;
import cairn.strategies.marking.MarkTable;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;

/** Unplanned copies that were asked for again, which the next plan can take over where they are. */
final class WindowHits {
  private static final int MAX_REPORTED = 4096;

  // One packet of each object, by key: for the next report, and from the last.
  private Map<Long, Name> unreported = new HashMap<>();
  private Map<Long, Name> reported = Map.of();

  void add(long key, Name packet) {
    if (unreported.size() < MAX_REPORTED) {
      unreported.put(key, packet);
    }
  }

  byte[] takeReport() {
    reported = unreported;
    unreported = new HashMap<>();
    int[] keys = reported.keySet().stream().mapToInt(Long::intValue).sorted().toArray();
    return KeyNote.of(keys);
  }

  /** The packets of the reported objects that turn out to be marked once the stream is read. */
  Stream<Name> packets(SegmentRanges ranges, MarkTable marks) {
    Map<Long, Name> taken = reported;
    reported = Map.of();
    return taken.entrySet().stream()
        .flatMap(
            copy -> ranges.packetsBeside(copy.getValue(), marks.sizeOf(copy.getKey())).stream());
  }
}
