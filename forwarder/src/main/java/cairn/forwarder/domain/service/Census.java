package cairn.forwarder.domain.service;

import cairn.forwarder.core.store.ContentStore;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.time.Scheduler;
import cairn.forwarder.util.time.SlicedTask;
import com.google.common.math.LongMath;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/**
 * Counts the packets that this router holds under a name, for {@code locate}. It leaves out
 * metadata, which only names a version.
 */
final class Census implements Work {
  private static final int MAX_PACKETS = 250_000;

  private final ContentStore store;
  private final Map<Measure, Long> figures = new EnumMap<>(Measure.class);

  /** The length in packets of each object that was seen, or -1 while it is not known. */
  private final Map<Name, Long> lengths = new HashMap<>();

  private int seen;
  private Progress progress = Progress.of(Progress.State.WORKING, Map.of(), "");

  Census(Scheduler clock, ContentStore store, Name name) {
    this.store = store;
    store.whenLoaded(
        () ->
            store.browseAll(
                name,
                MAX_PACKETS,
                entries -> {
                  Iterator<ContentStore.StoredEntry> left = entries.iterator();
                  new SlicedTask(clock, () -> step(left)).run();
                }));
  }

  @Override
  public Progress progress() {
    return progress;
  }

  private boolean step(Iterator<ContentStore.StoredEntry> left) {
    if (left.hasNext()) {
      ContentStore.StoredEntry entry = left.next();
      seen++;
      if (!ObjectFinder.isMetadata(entry.name())) {
        count(entry);
      }
      return true;
    }
    if (progress.state() == Progress.State.WORKING) {
      figures.put(Measure.OBJECTS, (long) lengths.size());
      if (!lengths.containsValue(-1L)) {
        figures.put(Measure.SEGMENTS, lengths.values().stream().reduce(0L, LongMath::saturatedAdd));
      }
      lengths.clear();
      boolean isCut = seen == MAX_PACKETS;
      progress =
          Progress.of(
              Progress.State.DONE,
              figures,
              isCut ? "only the first " + MAX_PACKETS + " packets were counted" : "");
    }
    return false;
  }

  private void count(ContentStore.StoredEntry entry) {
    Name name = entry.name();
    ContentStore.Whereabouts where = store.whereaboutsOf(name);
    add(Measure.PACKETS, 1);
    add(Measure.BYTES, entry.size());
    add(Measure.IN_MEMORY, where.isInMemory() ? 1 : 0);
    add(Measure.ON_DISK, where.isOnDisk() ? 1 : 0);
    add(Measure.PINNED, entry.kept() ? 1 : 0);
    add(Measure.FRESH, where.freshNanos() > 0 ? 1 : 0);
    if (where.freshNanos() > 0) {
      figures.merge(
          Measure.FRESH_SECONDS, TimeUnit.NANOSECONDS.toSeconds(where.freshNanos()), Math::min);
    }
    if (lengths.getOrDefault(Pin.baseOf(name), -1L) < 0) {
      long last = name.segment() < 0 ? 0 : store.lastSegmentInMemory(name);
      lengths.put(Pin.baseOf(name), last < 0 ? -1 : LongMath.saturatedAdd(last, 1));
    }
  }

  private void add(Measure measure, long amount) {
    figures.merge(measure, amount, Long::sum);
  }
}
