package cairn.forwarder.core.store;

import static com.google.common.base.Preconditions.checkState;

import cairn.forwarder.caching.EvictionPolicy;
import cairn.forwarder.caching.MissAwarePolicy;
import cairn.forwarder.core.store.common.StoreMemory;
import cairn.forwarder.core.store.common.Trust;
import cairn.forwarder.core.store.disk.Device;
import cairn.forwarder.core.store.disk.DiskLimits;
import cairn.forwarder.core.store.disk.DiskTier;
import cairn.forwarder.core.store.disk.PacketLog;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.accounting.Counters;
import cairn.forwarder.util.time.Scheduler;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The router's Content Store, in memory and optionally on a disk. Callers see one entry for each
 * name, wherever it lies. The capacity, the shares and the eviction policies apply to memory only.
 */
public final class ContentStore {
  /** Is told of each entry that leaves the store, except through {@link #drop}. */
  public interface EvictionListener {
    void onEviction(Supplier<Name> name);
  }

  /** An entry, as a listing shows it. */
  public record StoredEntry(Name name, int size, boolean fresh, boolean kept) {}

  /** Which tiers hold a name, and for how much longer it is fresh. */
  public record Whereabouts(boolean isInMemory, boolean isOnDisk, long freshNanos) {}

  /** This is longer than any FreshnessPeriod, and short enough not to overflow. */
  private static final long MAX_AGE_NANOS = Long.MAX_VALUE / 2;

  private final Scheduler clock;
  private final Counters counters;
  private final MemoryTier memory;

  private final Embargo embargo;
  private Tier tier;
  private Predicate<Name> operatorPins = name -> false;
  private EvictionListener listener = name -> {};

  private boolean admitting = true;
  private boolean serving = true;
  private boolean wantsMisses;

  /**
   * A new store takes nothing until it has been given limits and a policy. With {@code offHeap}, as
   * on a host, its packets lie outside the heap and it fits itself to the host's memory.
   */
  public ContentStore(Scheduler clock, Counters counters, boolean offHeap) {
    this.clock = clock;
    this.counters = counters;
    this.memory = new MemoryTier(clock, counters, offHeap, name -> listener.onEviction(name));

    this.tier = memory;
    this.embargo = new Embargo(clock);
    if (offHeap) {
      memory.limits.setMemory(new StoreMemory(Runtime.getRuntime().maxMemory(), Long.MAX_VALUE));
      clock.offload(
          () -> {
            StoreMemory host = StoreMemory.ofHost();
            clock.execute(() -> fitInto(host));
          });
    }
  }

  /** A prefix's part of a limit. The root has what the other prefixes' fractions leave. */
  public static long portion(long limit, Name prefix, Map<Name, Double> fractions) {
    if (fractions.isEmpty()) {
      return limit;
    }
    Double fraction = fractions.get(prefix);
    if (fraction != null) {
      return BigDecimal.valueOf(fraction).multiply(BigDecimal.valueOf(limit)).longValue();
    }
    return limit - fractions.keySet().stream().mapToLong(p -> portion(limit, p, fractions)).sum();
  }

  public EntryMetadata metadata() {
    return memory.metadata;
  }

  public Embargo embargo() {
    return embargo;
  }

  /**
   * Says which names the operator has pinned. They are pinned as they are stored, and cannot be
   * unpinned or dropped. They can still be erased.
   */
  public void setOperatorPins(Predicate<Name> value) {
    operatorPins = value;
  }

  public void setListener(EvictionListener value) {
    listener = value;
  }

  /**
   * Sets the limits of memory. What no longer fits is evicted in slices, pinned entries last, and
   * the store takes nothing new until that is done.
   */
  public void setLimits(int packetLimit, long byteLimit) {
    memory.limits.configure(packetLimit, byteLimit);
    memory.applyLimits();
  }

  /** Keeps the store within this memory, whatever its limits say. */
  public void fitInto(StoreMemory value) {
    memory.limits.setMemory(value);
    memory.applyLimits();
  }

  /** The most packets that a store of this capacity can hold in the heap that it has. */
  public int fitted(int capacity) {
    return memory.limits.fitted(capacity);
  }

  /** The lesser of a limit in bytes and the memory that the host has for packets. */
  public long fittedBytes(long maxBytes) {
    return memory.limits.fittedBytes(maxBytes);
  }

  /** Moves the entries to another eviction policy in slices, keeping their order of eviction. */
  public void setPolicy(EvictionPolicy eviction) {
    divide(capacity(), maxBytes(), Map.of(), Map.of(Name.ROOT, eviction));
  }

  /**
   * Sets the limits, each prefix's fraction of them, and the policies of the prefixes and the root.
   */
  public void divide(
      int packetLimit,
      long byteLimit,
      Map<Name, Double> fractions,
      Map<Name, EvictionPolicy> policies) {
    memory.shares.divide(fractions, policies);
    if (!policies.isEmpty()) {
      wantsMisses = policies.values().stream().anyMatch(MissAwarePolicy.class::isInstance);
    }
    setLimits(packetLimit, byteLimit);
  }

  /** Adds the device as a second tier. What memory holds already is written there in due course. */
  public void openDisk(Device device, DiskLimits limits) {
    checkState(disk().isEmpty(), "the store has a disk already");
    tier =
        new TwoTiers(
            clock,
            counters,
            memory,
            heard -> new DiskTier(clock, counters, device, limits, memory.trust(), heard));
  }

  /** Writes what the disk still lacks, closes its device, and then runs the task. */
  public void closeDisk(Runnable then) {
    if (!(tier instanceof TwoTiers closing)) {
      then.run();
      return;
    }
    closing.writeBehind.whenSaved(
        () -> {
          if (closing.equals(tier)) {
            tier = memory;
            closing.detach();
            closing.disk.close(then);
          }
        });
  }

  /** Closes the device without another write, as a crash would. */
  public void abandonDisk() {
    if (tier instanceof TwoTiers abandoned) {
      tier = memory;
      abandoned.detach();
      abandoned.disk.abandon();
    }
  }

  public Optional<DiskTier> disk() {
    return tier instanceof TwoTiers both ? Optional.of(both.disk) : Optional.empty();
  }

  /** Stops serving the packets that {@code trust} does not accept, and erases them in slices. */
  public void setTrust(Trust trust) {
    tier.setTrust(trust);
  }

  /** The Data that answers the Interest, if it can be had from memory. Otherwise null. */
  public @Nullable Data find(Interest interest) {
    return serving && !embargo.holdsMemory() ? unlessHidden(tier.find(interest)) : null;
  }

  private @Nullable Data unlessHidden(@Nullable Data data) {
    return data == null || embargo.hides(data.name()) ? null : data;
  }

  /** Whether to call {@link #findOnDisk} after {@link #find} has returned null. */
  public boolean mayFindOnDisk(Interest interest) {
    return serving && (embargo.holdsMemory() || tier.mayFindOnDisk(interest));
  }

  /**
   * Gives {@code then} the Data that answers the Interest, or null, at once or within the timeout.
   */
  public void findOnDisk(Interest interest, long timeoutNanos, Consumer<@Nullable Data> then) {
    if (!embargo.holdsDisk()) {
      tier.findOnDisk(
          interest,
          timeoutNanos,
          found -> then.accept(serving && !embargo.holdsMemory() ? unlessHidden(found) : null));
      return;
    }
    long deadline = clock.now() + timeoutNanos;
    embargo.await(
        timeoutNanos,
        () -> {
          Data inMemory = find(interest);
          if (inMemory != null || embargo.holdsDisk() || !mayFindOnDisk(interest)) {
            then.accept(inMemory);
          } else {
            findOnDisk(interest, Math.max(0, deadline - clock.now()), then);
          }
        });
  }

  /**
   * How many nanoseconds ago a Data reached the first Cairn router. Ask right after the lookup that
   * returned it: {@link #find}, or the callback of {@link #findOnDisk}. Data without a
   * FreshnessPeriod has age 0. The age of stale Data is only sure to be no less than that period.
   */
  public long ageOfHit(Data hit) {
    long staleAt = tier.lastHitStaleAt();
    return staleAt == 0
        ? 0
        : Math.max(0, clock.now() - staleAt + hit.freshnessMillis() * 1_000_000);
  }

  /** Whether any eviction policy wants to be told of misses with {@link #onMiss}. */
  public boolean wantsMisses() {
    return wantsMisses;
  }

  public void onMiss(Name name, boolean isAggregated) {
    memory.shares.forName(name).order.onMiss(name, isAggregated);
  }

  /** Whether {@link #insert} would take the Data. */
  public boolean canStore(Data data) {
    return admitting && !embargo.refuses(data.name()) && tier.canStore(data);
  }

  /**
   * The first entry that would leave the store to make room for the Data, or null if none would.
   */
  public @Nullable Name victimOf(Data data) {
    return tier.victimOf(data);
  }

  /** Stores the Data as the newest of its name. Returns false if no room can be made. */
  @CanIgnoreReturnValue
  public boolean insert(Data data) {
    return insert(data, 0, 0, 0, false);
  }

  /**
   * Stores Data that reached the first Cairn router {@code ageNanos} ago, so that it goes stale
   * that much sooner. If the very same packet is stored already, the lesser age counts. The stamp
   * is for {@link #setTrust}. The cost and whether it was unsolicited are for eviction policies;
   * see {@link EntryMetadata}.
   */
  public boolean insert(Data data, long ageNanos, long stamp, double cost, boolean unsolicited) {
    boolean isStored =
        tier.insert(data, new EntryDetails(staleTimeOf(data, ageNanos), stamp, cost, unsolicited));
    keepIfPinned(data.name());
    return isStored;
  }

  /** Pins an entry if the operator has asked for that. */
  public void keepIfPinned(Name name) {
    if (operatorPins.test(name)) {
      tier.keep(name, true);
    }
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
    return tier.contains(name);
  }

  public Whereabouts whereaboutsOf(Name name) {
    int slot = memory.packets.slotOf(name);
    Optional<PacketLog> log = disk().map(DiskTier::log).filter(disk -> disk.contains(name.hash()));
    long staleAt =
        slot == NodePool.NONE
            ? log.map(disk -> disk.staleTimeOf(name)).orElse(0L)
            : memory.packets.tree.staleAt(slot);
    return new Whereabouts(
        slot != NodePool.NONE,
        log.isPresent(),
        staleAt == 0 ? 0 : Math.max(0, staleAt - clock.now()));
  }

  /** The last segment number that a packet in memory gives for its object, or -1. */
  public long lastSegmentInMemory(Name name) {
    int slot = memory.packets.slotOf(name);
    return slot == NodePool.NONE ? -1 : memory.packets.read(slot, name).lastSegment();
  }

  /** Reads that number from a packet on disk. It does not count as a hit, or fill memory. */
  public void lastSegmentOnDisk(Name name, long timeoutNanos, LongConsumer then) {
    disk()
        .ifPresentOrElse(
            disk ->
                disk.find(
                    new InterestBuilder(name).build(),
                    null,
                    timeoutNanos,
                    hit -> then.accept(hit == null ? -1 : hit.data().lastSegment())),
            () -> then.accept(-1));
  }

  /** Whether the name is stored, and its Data has a FreshnessPeriod that has ended. */
  public boolean hasGoneStale(Name name) {
    return tier.hasGoneStale(name);
  }

  /** Pins an entry against eviction, or unpins it. Returns false if it is not stored. */
  @CanIgnoreReturnValue
  public boolean keep(Name name, boolean keep) {
    return tier.keep(name, keep || operatorPins.test(name));
  }

  /** Unpins the chosen entries in slices. An entry that is pinned again meanwhile stays pinned. */
  public void releaseIf(Predicate<Name> chosen) {
    tier.releaseIf(name -> chosen.test(name) && !operatorPins.test(name));
  }

  /**
   * Removes an entry without telling the listener. Returns false if it is not stored, or must stay.
   */
  public boolean drop(Name name) {
    return !operatorPins.test(name) && tier.drop(name);
  }

  /** Removes up to {@code limit} packets under the prefix, and returns how many. */
  public int erase(Name prefix, int limit) {
    return tier.erase(prefix, limit);
  }

  /** Runs the task now, or when the disk has loaded its index if it is still doing so. */
  public void whenLoaded(Runnable task) {
    tier.whenLoaded(task);
  }

  /** Makes all erasures so far survive a crash, and tells {@code then} whether that succeeded. */
  public void forceErasures(Consumer<Boolean> then) {
    tier.forceErasures(then);
  }

  public boolean holdsUnder(Name prefix) {
    return tier.holdsUnder(prefix);
  }

  /** Up to {@code limit} packets in memory under the prefix, sorted by name. */
  public List<StoredEntry> list(Name prefix, int limit) {
    return browse(prefix, limit).sorted(Comparator.comparing(StoredEntry::name)).toList();
  }

  /** Like {@link #list}, but unsorted and lazy. It skips entries that have left meanwhile. */
  public Stream<StoredEntry> browse(Name prefix, int limit) {
    return memory.browse(prefix, limit);
  }

  /**
   * Like {@link #browse}, but for both tiers. It calls {@code then} once the disk has been read.
   */
  public void browseAll(Name prefix, int limit, Consumer<Stream<StoredEntry>> then) {
    tier.browseAll(prefix, limit, then);
  }

  /** The names under the prefix that are known without reading the disk, sorted. */
  public Stream<Name> names(Name prefix) {
    return tier.names(prefix).distinct().sorted();
  }

  /** The number of packets. One that is in both tiers counts once. */
  public int size() {
    return tier.size();
  }

  public long bytes() {
    return tier.bytes();
  }

  long allocatedBytes() {
    return memory.packets.allocatedBytes();
  }

  public int sizeInMemory() {
    return memory.size();
  }

  /**
   * The number of packets in the name's share. A disk has no shares, so with one it is all packets.
   */
  public int sizeOfShare(Name name) {
    return tier.sizeOfShare(name);
  }

  public long bytesOfShare(Name name) {
    return tier.bytesOfShare(name);
  }

  /** The most packets in memory, as configured. */
  public int capacity() {
    return memory.limits.configuredCapacity();
  }

  /** The most bytes of packets in memory: as configured, or less if the host has less. */
  public long maxBytes() {
    return memory.limits.maxBytes();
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
