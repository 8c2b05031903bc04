package cairn.forwarder.domain.service;

import static java.util.Collections.emptyIterator;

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

  /** The most objects whose lengths are read from the disk. */
  private static final int MAX_READS = 1000;

  private static final long READ_TIMEOUT_NANOS = TimeUnit.SECONDS.toNanos(1);

  private final Scheduler clock;
  private final ContentStore store;
  private final Map<Measure, Long> figures = new EnumMap<>(Measure.class);

  /** The length in packets of each object that was seen, or -1 while it is not known. */
  private final Map<Name, Long> lengths = new HashMap<>();

  /** For each object whose length is not known, one of its packets that is only on disk. */
  private final Map<Name, Name> onDisk = new HashMap<>();

  private int seen;
  private boolean isCounted;
  private Progress progress = Progress.of(Progress.State.WORKING, Map.of(), "");

  Census(Scheduler clock, ContentStore store, Name name) {
    this.clock = clock;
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
    if (!isCounted) {
      isCounted = true;
      onDisk.keySet().removeIf(object -> lengths.getOrDefault(object, -1L) >= 0);
      readLengths(onDisk.size() > MAX_READS ? emptyIterator() : onDisk.values().iterator());
    }
    return false;
  }

  /** The disk's index does not hold an object's length, so one packet of each object is read. */
  private void readLengths(Iterator<Name> packets) {
    if (!packets.hasNext()) {
      finish();
      return;
    }
    Name name = packets.next();
    store.lastSegmentOnDisk(
        name,
        READ_TIMEOUT_NANOS,
        last -> {
          setLength(name, last);
          // The total needs every length, so one that is missing makes the others useless.
          clock.execute(() -> readLengths(last < 0 ? emptyIterator() : packets));
        });
  }

  private void finish() {
    figures.put(Measure.OBJECTS, (long) lengths.size());
    if (!lengths.containsValue(-1L)) {
      figures.put(Measure.SEGMENTS, lengths.values().stream().reduce(0L, LongMath::saturatedAdd));
    }
    lengths.clear();
    onDisk.clear();
    progress =
        Progress.of(
            Progress.State.DONE,
            figures,
            seen == MAX_PACKETS ? "only the first " + MAX_PACKETS + " packets were counted" : "");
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
      setLength(name, name.segment() < 0 ? 0 : store.lastSegmentInMemory(name));
      if (name.segment() >= 0 && !where.isInMemory()) {
        onDisk.put(Pin.baseOf(name), name);
      }
    }
  }

  private void setLength(Name packet, long lastSegment) {
    lengths.put(Pin.baseOf(packet), lastSegment < 0 ? -1 : LongMath.saturatedAdd(lastSegment, 1));
  }

  private void add(Measure measure, long amount) {
    figures.merge(measure, amount, Long::sum);
  }
}
