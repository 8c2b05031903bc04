package cairn.forwarder.core.plugin.hosting;

import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Name;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Remembers the last segment number of recently seen objects, from their Data's FinalBlockId. It
 * parses no Data until a strategy has first asked, so other strategies pay nothing for it.
 */
final class LastSegments {
  private static final int MAX_OBJECTS = 4096;

  /**
   * Keyed by the hash of the name without its segment number, with the least recently used first.
   */
  private final Map<Long, Long> lastSegments = new LinkedHashMap<>(16, 0.75f, true);

  private boolean wanted;

  /** The latest Data before the first question, which may be about that Data. */
  private @Nullable Data latest;

  void see(Data data) {
    if (!wanted) {
      latest = data;
      return;
    }
    long last = data.name().segment() < 0 ? -1 : data.lastSegment();
    if (last >= 0
        && lastSegments.put(keyOf(data.name()), last) == null
        && lastSegments.size() > MAX_OBJECTS) {
      lastSegments.remove(lastSegments.keySet().iterator().next());
    }
  }

  long lastSegment(Name segment) {
    wanted = true;
    if (latest != null) {
      see(latest);
      latest = null;
    }
    return segment.segment() < 0 ? -1 : lastSegments.getOrDefault(keyOf(segment), -1L);
  }

  private static long keyOf(Name segment) {
    return segment.prefixHash(segment.size() - (segment.endsInDigest() ? 2 : 1));
  }
}
