package cairn.forwarder.core.store;

import cairn.forwarder.core.store.ContentStore.StoredEntry;
import cairn.forwarder.core.store.common.NameOrder;
import cairn.forwarder.core.store.common.Trust;
import cairn.forwarder.core.store.disk.DiskTier;
import cairn.forwarder.core.store.disk.PacketLog;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.accounting.Counters;
import cairn.forwarder.util.time.Scheduler;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Memory in front of a disk. New Data goes to both tiers, and Data that is found on the disk is
 * copied back into memory. A CanBePrefix Interest gets the best match of both, by {@link
 * NameOrder}.
 */
final class TwoTiers implements Tier, DiskTier.Listener {
  final DiskTier disk;
  final WriteBehind writeBehind;

  private final Counters counters;
  private final MemoryTier memory;
  private long lastHitStaleAt;
  private boolean isDetached;

  TwoTiers(
      Scheduler clock,
      Counters counters,
      MemoryTier memory,
      Function<DiskTier.Listener, DiskTier> opener) {
    this.counters = counters;
    this.memory = memory;
    this.disk = opener.apply(this);
    this.writeBehind = new WriteBehind(clock, counters, memory, disk);
    memory.setObserver(writeBehind);
  }

  /** Leaves memory to work alone. What was pinned on disk is pinned in memory, if it is there. */
  void detach() {
    isDetached = true;
    leaveMemoryFor(0);
    memory.setObserver(MemoryTier.NO_OBSERVER);
    for (Name name : disk.log().pinnedNames()) {
      if (!memory.keep(name, true)) {
        memory.listener.onEviction(() -> name);
      }
    }
  }

  @Override
  public void onLoss(Name name, boolean wasPinned) {
    if (isDetached) {
      return;
    }
    writeBehind.onDiskLoss(name, wasPinned);
    if (!contains(name)) {
      memory.listener.onEviction(() -> name);
    } else if (wasPinned) {
      keep(name, true);
    }
  }

  @Override
  public void onProgress() {
    if (!isDetached) {
      leaveMemoryFor(disk.log().allocatedBytes());
      writeBehind.resume();
    }
  }

  private void leaveMemoryFor(long indexBytes) {
    if (memory.limits.setDiskIndexBytes(indexBytes)) {
      memory.applyLimits();
    }
  }

  @Override
  public @Nullable Data find(Interest interest) {
    Name inMemory = interest.canBePrefix() ? memory.peek(interest) : null;
    return inMemory != null && disk.log().mayHaveBetter(interest, inMemory)
        ? null
        : findInMemory(interest);
  }

  private @Nullable Data findInMemory(Interest interest) {
    Data data = memory.find(interest);
    lastHitStaleAt = memory.lastHitStaleAt();
    return data;
  }

  @Override
  public boolean mayFindOnDisk(Interest interest) {
    return memory.limits.capacity() > 0 && disk.mayAnswer(interest);
  }

  @Override
  public void findOnDisk(Interest interest, long timeoutNanos, Consumer<@Nullable Data> then) {
    disk.find(
        interest,
        memory.peek(interest),
        timeoutNanos,
        hit -> {
          // Memory may have gained a packet meanwhile, so it is asked again.
          Name inMemory = memory.peek(interest);
          if (hit == null
              || (inMemory != null && NameOrder.compare(inMemory, hit.data().name()) < 0)) {
            then.accept(findInMemory(interest));
            return;
          }
          counters.count(Counter.DISK_HITS);
          promote(hit);
          lastHitStaleAt = hit.staleAt();
          then.accept(hit.data());
        });
  }

  /**
   * Copies a hit into memory, unless its object is too large: that download would flush the rest.
   */
  private void promote(DiskTier.Hit hit) {
    Data data = hit.data();
    long segment = data.name().segment();
    long room = Math.min(memory.limits.capacity(), memory.limits.maxBytes() / data.size());
    boolean fits = segment <= 0 || Math.max(segment, data.lastSegment()) < room;
    // An older variant would pass for the newest of its name in memory.
    if (fits && hit.isNewest() && !memory.contains(data.name()) && memory.canStore(data)) {
      memory.insert(data, new EntryDetails(hit.staleAt(), hit.stamp(), 0, false));
    }
  }

  @Override
  public long lastHitStaleAt() {
    return lastHitStaleAt;
  }

  @Override
  public boolean canStore(Data data) {
    return memory.canStore(data) || diskTakes(data);
  }

  /** A share of zero means that its names are never stored, on the disk either. */
  private boolean diskTakes(Data data) {
    Share share = memory.shares.forName(data.name());
    return disk.log().isTaking() && share.capacity > 0 && share.maxBytes > 0;
  }

  @Override
  public @Nullable Name victimOf(Data data) {
    return diskTakes(data) ? null : memory.victimOf(data);
  }

  @Override
  public boolean insert(Data data, EntryDetails details) {
    long latest = disk.log().latestStaleTime(data, details.staleAt());
    if (memory.canStore(data) && memory.insert(data, details.withStaleAt(latest))) {
      return true;
    }
    boolean isStored = diskTakes(data) && disk.log().put(data, latest, details.stamp());
    if (isStored) {
      // An older packet of this name in memory would hide the new one.
      memory.drop(data.name());
    }
    return isStored;
  }

  @Override
  public void setTrust(Trust trust) {
    memory.setTrust(trust);
    disk.setTrust(trust);
  }

  @Override
  public boolean contains(Name name) {
    return memory.contains(name) || disk.log().contains(name.hash());
  }

  @Override
  public boolean hasGoneStale(Name name) {
    return memory.contains(name) ? memory.hasGoneStale(name) : disk.log().hasGoneStale(name);
  }

  @Override
  @CanIgnoreReturnValue
  public boolean keep(Name name, boolean keep) {
    if (!keep) {
      disk.log().unpin(name);
      return memory.keep(name, false) || contains(name);
    }
    // A packet that is pinned on disk need not take up memory too.
    boolean isPinnedOnDisk = disk.log().pin(name);
    return memory.keep(name, !isPinnedOnDisk) || isPinnedOnDisk;
  }

  @Override
  public void releaseIf(Predicate<Name> chosen) {
    memory.releaseIf(chosen);
    disk.log().releaseIf(chosen);
  }

  @Override
  public boolean drop(Name name) {
    boolean wasOnDisk = disk.log().drop(name);
    return memory.drop(name) || wasOnDisk;
  }

  @Override
  public int erase(Name prefix, int limit) {
    int erased = memory.erase(prefix, limit);
    return erased + disk.log().erase(prefix, limit - erased);
  }

  @Override
  public void whenLoaded(Runnable task) {
    disk.whenLoaded(task);
  }

  @Override
  public void forceErasures(Consumer<Boolean> then) {
    disk.log().forceErasures(then);
  }

  @Override
  public boolean holdsUnder(Name prefix) {
    return memory.holdsUnder(prefix) || disk.log().holdsUnder(prefix);
  }

  @Override
  public void browseAll(Name prefix, int limit, Consumer<Stream<StoredEntry>> then) {
    PacketLog log = disk.log();
    log.list(
        prefix,
        limit,
        onDisk -> {
          Stream<StoredEntry> inMemory =
              memory
                  .browse(prefix, limit)
                  .map(
                      one ->
                          new StoredEntry(
                              one.name(),
                              one.size(),
                              one.fresh(),
                              one.kept() || log.isPinned(one.name())));
          Stream<StoredEntry> others =
              onDisk.stream()
                  .filter(one -> !memory.contains(one.name()))
                  .map(
                      one ->
                          new StoredEntry(
                              one.name(), one.size(), one.fresh(), log.isPinned(one.name())));
          then.accept(Stream.concat(inMemory, others).limit(limit));
        });
  }

  @Override
  public Stream<Name> names(Name prefix) {
    return Stream.concat(memory.names(prefix), disk.log().knownNames().filter(prefix::isPrefixOf));
  }

  @Override
  public int size() {
    return memory.size() + writeBehind.packetsOnDiskAlone();
  }

  @Override
  public long bytes() {
    return memory.bytes() + writeBehind.bytesOnDiskAlone();
  }

  @Override
  public int sizeOfShare(Name name) {
    return size();
  }

  @Override
  public long bytesOfShare(Name name) {
    return bytes();
  }
}
