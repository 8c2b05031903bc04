package cairn.forwarder.core.store.disk;

import cairn.forwarder.packet.Name;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Decides which segments of an NDN object to read before they are asked for. The window doubles as
 * long as a consumer asks for them in order.
 */
final class ReadAheadWindows {
  private static final int FIRST_WINDOW = 8;
  private static final int MAX_WINDOW = 256;
  private static final int MAX_OBJECTS = 256;

  /** Consumers that are this many segments apart in one object get separate windows. */
  private static final int STRETCH = 4096;

  private final LogIndex index;

  /**
   * The windows, by a hash of the object's name and the stretch. The least recently used is first.
   */
  private final Map<Long, Progress> objects = new LinkedHashMap<>(16, 0.75f, true);

  private static final class Progress {
    /** The first segment that has not been fetched. */
    long next;

    int window = FIRST_WINDOW / 2;
  }

  ReadAheadWindows(LogIndex index) {
    this.index = index;
  }

  /** The records to fetch, now that this name has been asked for. */
  List<LogEntry> after(Name name, long floor) {
    long segment = name.segment();
    if (segment < 0 || segment > Long.MAX_VALUE - 2 * MAX_WINDOW) {
      return List.of();
    }
    long object = name.prefixHash(name.size() - 1) + segment / STRETCH;
    Progress progress = objects.get(object);
    if (progress == null
        || segment >= progress.next
        || segment < progress.next - 2L * progress.window) {
      progress = new Progress();
      progress.next = segment + 1;
      objects.put(object, progress);
      if (objects.size() > MAX_OBJECTS) {
        objects.remove(objects.keySet().iterator().next());
      }
    } else if (progress.next - segment > progress.window * 3L / 4) {
      return List.of();
    }
    progress.window = Math.min(MAX_WINDOW, 2 * progress.window);
    List<LogEntry> entries = new ArrayList<>();
    for (; progress.next <= segment + progress.window; progress.next++) {
      List<LogEntry> variants = index.named(name.withSegment(progress.next));
      if (!variants.isEmpty() && variants.get(0).staleAt() > floor) {
        entries.add(variants.get(0));
      }
    }
    return entries;
  }
}
