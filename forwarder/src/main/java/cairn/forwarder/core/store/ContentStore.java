package cairn.forwarder.core.store;

import static com.google.common.base.Preconditions.checkState;
import static java.util.Objects.requireNonNull;

import cairn.forwarder.caching.EvictionPolicy;
import cairn.forwarder.core.store.disk.Device;
import cairn.forwarder.core.store.disk.DiskLimits;
import cairn.forwarder.core.store.disk.DiskTier;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.accounting.Counters;
import cairn.forwarder.util.time.Scheduler;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Stored Data, in memory and perhaps on a disk behind it. Callers see one entry for a name,
 * wherever it lies. What is stored goes to both tiers, and what the disk answers with comes back
 * into memory. Limits, shares and eviction policies are those of memory.
 */
public final class ContentStore {
  /** Hears of an entry that leaves the store, other than by {@link #drop}. */
  public interface EvictionListener {
    void onEviction(Supplier<Name> name);
  }

  /** An entry, as a listing shows it. */
  public record StoredEntry(Name name, int size, boolean fresh, boolean kept) {}

  /** Longer than any FreshnessPeriod, and short enough to calculate with. */
  private static final long MAX_AGE_NANOS = Long.MAX_VALUE / 2;

  private final Scheduler clock;
  private final Counters counters;
  private final MemoryTier memory;
  private final Purges purges;
  private EvictionListener listener = name -> {};
  private ToLongFunction<Name> trust = name -> 0;
  private @Nullable WriteBehind copies;
  private @Nullable DiskTier disk;
  private long lastHitStaleAt;
  private boolean admitting = true;
  private boolean serving = true;

  /** It stores nothing until it is given limits and a policy. */
  public ContentStore(Scheduler clock, Counters counters, boolean offHeap) {
    this.clock = clock;
    this.counters = counters;
    this.memory = new MemoryTier(clock, counters, offHeap, name -> listener.onEviction(name));
    this.purges = new Purges(this, clock);
  }

  /** A prefix's part of a limit, given the fractions of all prefixes but the root. */
  public static long portion(long limit, Name prefix, Map<Name, Double> fractions) {
    Double fraction = fractions.get(prefix);
    if (fraction != null) {
      return BigDecimal.valueOf(fraction).multiply(BigDecimal.valueOf(limit)).longValue();
    }
    return limit - fractions.keySet().stream().mapToLong(p -> portion(limit, p, fractions)).sum();
  }

  public EntryMetadata facts() {
    return memory.facts();
  }

  public void setListener(EvictionListener value) {
    listener = value;
  }

  /** Evicts what no longer fits, in slices and kept entries last. Until then it takes no more. */
  public void setLimits(int packetLimit, long byteLimit) {
    memory.setLimits(packetLimit, byteLimit);
  }

  /** Hands the entries to another policy, in slices, the old one's next victim first. */
  public void setPolicy(EvictionPolicy eviction) {
    divide(capacity(), maxBytes(), Map.of(), Map.of(Name.ROOT, eviction));
  }

  /** Sets the limits, a fraction of them for each prefix, and the policies, the root's included. */
  public void divide(
      int packetLimit,
      long byteLimit,
      Map<Name, Double> fractions,
      Map<Name, EvictionPolicy> policies) {
    memory.divide(packetLimit, byteLimit, fractions, policies);
  }

  /** Takes the device as its second tier, and in time writes there what memory holds. */
  public void openDisk(Device device, DiskLimits limits) {
    checkState(copies == null, "the store has a disk already");
    copies =
        new WriteBehind(
            clock,
            counters,
            memory,
            name -> !purges.covers(name),
            this::onDiskLoss,
            heard -> new DiskTier(clock, counters, device, limits, trust, heard));
    disk = copies.disk;
  }

  /** Writes what the disk lacks, gives its device up, and then runs the task. */
  public void closeDisk(Runnable then) {
    WriteBehind closing = copies;
    if (closing == null) {
      then.run();
      return;
    }
    closing.whenSaved(
        () -> {
          if (closing.equals(copies)) {
            detachDisk();
            closing.disk.close(then);
          }
        });
  }

  /** Gives the device up at once, as a crash would. */
  public void abandonDisk() {
    DiskTier abandoned = disk;
    if (abandoned != null) {
      detachDisk();
      abandoned.abandon();
    }
  }

  private void detachDisk() {
    List<Name> kept = requireNonNull(disk).keptNames();
    memory.setCopies(null);
    copies = null;
    disk = null;
    kept.forEach(name -> onDiskLoss(name, true));
  }

  /** The second tier, if it has one. */
  public Optional<DiskTier> disk() {
    return Optional.ofNullable(disk);
  }

  private void onDiskLoss(Name name, boolean wasKept) {
    if (!contains(name)) {
      listener.onEviction(() -> name);
    } else if (wasKept) {
      keep(name, true);
    }
  }

  /** Says, for each name, which policy its Data has to pass before it is stored: 0 for none. */
  public void setTrust(ToLongFunction<Name> value) {
    trust = value;
    disk().ifPresent(tier -> tier.setTrust(value));
  }

  /** The Data in memory that answers the Interest, or null. */
  public @Nullable Data find(Interest interest) {
    Data data = serving ? memory.find(interest) : null;
    if (data == null || purges.covers(data.name())) {
      return null;
    }
    lastHitStaleAt = memory.lastHitStaleAt();
    return data;
  }

  /**
   * How many nanoseconds ago a Data reached the first Cairn router. Ask right after the lookup that
   * returned it: {@link #find}, or the callback of {@link #findOnDisk}. Data without a
   * FreshnessPeriod has age 0. The age of stale Data is only sure to be no less than that period.
   */
  public long ageOfHit(Data hit) {
    return lastHitStaleAt == 0
        ? 0
        : Math.max(0, clock.now() - lastHitStaleAt + hit.freshnessMillis() * 1_000_000);
  }

  /** Whether {@link #findOnDisk} is worth a call. */
  public boolean mayFindOnDisk(Interest interest) {
    return disk != null && serving && capacity() > 0 && disk.mayAnswer(interest);
  }

  /** Gives {@code then} the Data that answers the Interest or null, at once or within that time. */
  public void findOnDisk(Interest interest, long patienceNanos, Consumer<@Nullable Data> then) {
    requireNonNull(disk)
        .find(
            interest,
            patienceNanos,
            hit -> {
              if (hit == null || !serving || purges.covers(hit.data().name())) {
                // It may have come by the network meanwhile.
                then.accept(find(interest));
                return;
              }
              counters.count(Counter.DISK_HITS);
              if (suitsMemory(hit.data())) {
                memory.restore(hit.data(), hit.staleAt());
              }
              lastHitStaleAt = hit.staleAt();
              then.accept(hit.data());
            });
  }

  /** The download of an object that memory cannot hold would only flush what it can. */
  private boolean suitsMemory(Data data) {
    long segment = data.name().segment();
    return segment <= 0
        || Math.max(segment, data.lastSegment()) < Math.min(capacity(), maxBytes() / data.size());
  }

  /** Whether {@link #insert} would take it. */
  public boolean canStore(Data data) {
    return admitting && !purges.covers(data.name()) && (memory.canStore(data) || diskTakes(data));
  }

  private boolean diskTakes(Data data) {
    return disk != null && disk.isTaking() && memory.hasShareFor(data.name());
  }

  /** The entry that inserting this would evict first, or null; with a disk, none leaves at once. */
  public @Nullable Name victimOf(Data data) {
    return diskTakes(data) ? null : memory.victimOf(data);
  }

  /** Stores the Data as the newest of its name; false if there is no room to be had. */
  @CanIgnoreReturnValue
  public boolean insert(Data data) {
    return insert(data, 0, 0, false);
  }

  /**
   * Stores Data that reached the first Cairn router {@code ageNanos} ago, so that it goes stale
   * that much sooner. If the very same packet is stored already, the lesser age counts. The cost
   * and whether it was unsolicited are for eviction policies; see {@link EntryMetadata}.
   */
  public boolean insert(Data data, long ageNanos, double cost, boolean unsolicited) {
    long staleAt = staleTimeOf(data, ageNanos);
    if (disk == null) {
      return memory.insert(data, staleAt, cost, unsolicited);
    }
    staleAt = ageNanos == 0 ? staleAt : disk.latestStaleTime(data, staleAt);
    return (memory.canStore(data) && memory.insert(data, staleAt, cost, unsolicited))
        || (diskTakes(data) && disk.put(data, staleAt));
  }

  /** A stale time of 0 stands for Data that is never fresh, so no other Data may have it. */
  private long staleTimeOf(Data data, long ageNanos) {
    if (data.freshnessMillis() == 0) {
      return 0;
    }
    long staleAt =
        clock.now() + data.freshnessMillis() * 1_000_000 - Math.min(ageNanos, MAX_AGE_NANOS);
    return staleAt == 0 ? -1 : staleAt;
  }

  public boolean contains(Name name) {
    return memory.contains(name) || (disk != null && disk.contains(name.hash()));
  }

  /** Whether it is stored, and has outlived a FreshnessPeriod. */
  public boolean hasGoneStale(Name name) {
    return (disk == null || memory.contains(name))
        ? memory.hasGoneStale(name)
        : disk.hasGoneStale(name);
  }

  /** Shields an entry from eviction, or stops doing so; false if it is not stored. */
  @CanIgnoreReturnValue
  public boolean keep(Name name, boolean keep) {
    if (disk == null) {
      return memory.keep(name, keep);
    }
    if (!keep) {
      disk.release(name);
    }
    // What is safe on disk need not take up memory.
    boolean isKeptOnDisk = keep && disk.keep(name);
    return memory.keep(name, keep && !isKeptOnDisk) || isKeptOnDisk || (!keep && contains(name));
  }

  /** Releases, in slices, those chosen of the entries that are kept now and not kept anew. */
  public void releaseIf(Predicate<Name> chosen) {
    memory.releaseIf(chosen);
    disk().ifPresent(tier -> tier.releaseIf(chosen));
  }

  /** Removes an entry without telling the listener; false if it is not stored. */
  public boolean drop(Name name) {
    boolean wasOnDisk = disk != null && disk.drop(name);
    return memory.drop(name) || wasOnDisk;
  }

  /** Removes up to {@code limit} packets under the prefix, and returns how many. */
  public int erase(Name prefix, int limit) {
    int erased = memory.erase(prefix, limit);
    return disk == null ? erased : erased + disk.erase(prefix, limit - erased);
  }

  /** Runs the task once all that is stored can be found, which is now unless a disk is loading. */
  public void whenLoaded(Runnable task) {
    if (disk == null) {
      task.run();
    } else {
      disk.whenLoaded(task);
    }
  }

  /** Tells {@code then} whether what has been erased so far is sure to stay so. */
  public void forceErasures(Consumer<Boolean> then) {
    if (disk == null) {
      then.accept(true);
    } else {
      disk.forceErasures(then);
    }
  }

  /** Erases all under the prefix, in slices; none of it is served from now on. */
  public void purge(Name prefix) {
    purges.add(prefix);
  }

  public boolean holdsUnder(Name prefix) {
    return memory.browse(prefix, 1).findAny().isPresent()
        || (disk != null && disk.holdsUnder(prefix));
  }

  /** Up to {@code limit} packets in memory under the prefix, sorted by name. */
  public List<StoredEntry> list(Name prefix, int limit) {
    return browse(prefix, limit).sorted(Comparator.comparing(StoredEntry::name)).toList();
  }

  /** As {@link #list}, in no order, each read when it is wanted unless it has left by then. */
  public Stream<StoredEntry> browse(Name prefix, int limit) {
    return memory.browse(prefix, limit);
  }

  /** As {@link #browse}, for both tiers: {@code then} is called once the disk has been read. */
  public void browseAll(Name prefix, int limit, Consumer<Stream<StoredEntry>> then) {
    DiskTier tier = disk;
    if (tier == null) {
      then.accept(browse(prefix, limit));
      return;
    }
    tier.list(
        prefix,
        limit,
        onDisk -> {
          Stream<StoredEntry> inMemory =
              browse(prefix, limit)
                  .map(
                      one ->
                          new StoredEntry(
                              one.name, one.size, one.fresh, one.kept || tier.isKept(one.name)));
          Stream<StoredEntry> others =
              onDisk.stream()
                  .filter(one -> !memory.contains(one.name()))
                  .map(one -> new StoredEntry(one.name(), one.size(), one.fresh(), one.kept()));
          then.accept(Stream.concat(inMemory, others).limit(limit));
        });
  }

  /** The names under the prefix that can be had without waiting for a disk, sorted. */
  public Stream<Name> names(Name prefix) {
    return Stream.concat(
            browse(prefix, Integer.MAX_VALUE).map(StoredEntry::name),
            disk().stream().flatMap(DiskTier::knownNames).filter(prefix::isPrefixOf))
        .distinct()
        .sorted();
  }

  /** The packets in either tier, each counted once. */
  public int size() {
    return memory.size() + (copies == null ? 0 : copies.packetsOnDiskAlone());
  }

  public long bytes() {
    return memory.bytes() + (copies == null ? 0 : copies.bytesOnDiskAlone());
  }

  public int sizeInMemory() {
    return memory.size();
  }

  /** The packets in the share that the name belongs to. A disk is not divided, so with one, all. */
  public int sizeBeside(Name name) {
    return disk == null ? memory.sizeBeside(name) : size();
  }

  public long bytesBeside(Name name) {
    return disk == null ? memory.bytesBeside(name) : bytes();
  }

  /** The limit of memory, as is {@link #maxBytes}. */
  public int capacity() {
    return memory.capacity();
  }

  public long maxBytes() {
    return memory.maxBytes();
  }

  public boolean isAdmitting() {
    return admitting;
  }

  public void setAdmitting(boolean value) {
    admitting = value;
  }

  public boolean isServing() {
    return serving;
  }

  public void setServing(boolean value) {
    serving = value;
  }
}
