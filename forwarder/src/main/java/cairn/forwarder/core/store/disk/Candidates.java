package cairn.forwarder.core.store.disk;

import cairn.forwarder.core.store.common.NameOrder;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.Name;
import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the records to read for an Interest.
 *
 * <p>For a CanBePrefix Interest, each {@link PrefixIndex} gives its best record by {@link
 * NameOrder}. The index holds no names, so those records have to be read before they can be
 * compared with each other. Their names are then cached, and later Interests read only the winner.
 */
final class Candidates {
  /** No more prefix indexes than this, the newest ones, offer a record for one Interest. */
  private static final int MAX_OFFERS = 256;

  private static final int MAX_CACHED_BYTES = 2 << 20;
  private static final int BYTES_A_CACHE_ENTRY = 256;

  private final LogIndex index;
  private final Cache<LogEntry, Name> names =
      CacheBuilder.newBuilder()
          .concurrencyLevel(1)
          .maximumWeight(MAX_CACHED_BYTES)
          .<LogEntry, Name>weigher(
              (entry, name) -> BYTES_A_CACHE_ENTRY + name.byteSize() + Long.BYTES * name.size())
          .build();

  /** A record whose name is known. */
  record Named(LogEntry entry, Name name) {
    /** The preferred name comes first, and of two with one name, the newer. */
    static final Comparator<Named> BEST_FIRST =
        Comparator.comparing(Named::name, NameOrder::compare)
            .thenComparing(Named::entry, LogEntry.OLDEST_FIRST.reversed());
  }

  Candidates(LogIndex index) {
    this.index = index;
  }

  void learn(LogEntry entry, Name name) {
    names.put(entry, name);
  }

  /**
   * The records among which the best answer is, if that is better than memory's.
   *
   * @param floor only records whose stale time is above this are suitable
   * @param rejected records that have been read in vain
   */
  List<LogEntry> find(
      Interest interest, long floor, @Nullable Name inMemory, List<LogEntry> rejected) {
    Name name = interest.name().withoutDigest();
    if (name.equals(inMemory)) {
      return List.of();
    }
    for (LogEntry entry : index.named(name)) {
      if (entry.staleAt() > floor && !rejected.contains(entry)) {
        return List.of(entry);
      }
    }
    return interest.canBePrefix() && !interest.name().endsInDigest()
        ? under(name, floor, inMemory, rejected)
        : List.of();
  }

  private List<LogEntry> under(
      Name prefix, long floor, @Nullable Name inMemory, List<LogEntry> rejected) {
    List<LogEntry> offers = new ArrayList<>();
    List<Named> known = new ArrayList<>();
    for (LogSegment segment : index.newestSegmentsFirst()) {
      for (int run = segment.prefixes.size() - 1; run >= 0 && offers.size() < MAX_OFFERS; run--) {
        segment
            .prefixes
            .get(run)
            .visit(
                prefix,
                segment,
                floor,
                ordinal -> {
                  LogEntry entry = new LogEntry(segment, ordinal);
                  return rejected.contains(entry) || !offers.add(entry);
                });
      }
      for (Row row : segment.unindexed) {
        LogEntry entry = new LogEntry(segment, row.ordinal());
        if (prefix.isPrefixOf(row.name())
            && segment.rank(row.ordinal()) > floor
            && !rejected.contains(entry)) {
          known.add(new Named(entry, row.name()));
        }
      }
    }
    if (inMemory != null) {
      offers.removeAll(index.named(inMemory));
    }
    List<LogEntry> wanted = new ArrayList<>();
    for (LogEntry entry : offers) {
      Name name = names.getIfPresent(entry);
      if (name == null) {
        wanted.add(entry);
      } else {
        known.add(new Named(entry, name));
      }
    }
    known.stream()
        .min(Named.BEST_FIRST)
        .filter(best -> inMemory == null || NameOrder.compare(best.name(), inMemory) < 0)
        .ifPresent(best -> wanted.add(best.entry()));
    return wanted;
  }
}
