package cairn.forwarder.core.store;

import static cairn.forwarder.core.store.NodePool.NONE;
import static cairn.forwarder.core.store.StoredPackets.MAX_VARIANTS;

import cairn.forwarder.core.store.ContentStore.EvictionListener;
import cairn.forwarder.core.store.ContentStore.StoredEntry;
import cairn.forwarder.core.store.common.Trust;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.accounting.Counters;
import cairn.forwarder.util.time.Scheduler;
import cairn.forwarder.util.time.SlicedTask;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The store in memory. It inserts and evicts the {@link StoredPackets} so that they stay within the
 * limits of the {@link Shares}. The entry of a name is its newest packet. Older variants still
 * answer Interests, and are evicted before it.
 */
final class MemoryTier implements Tier {
  /** Follows what happens in each slot, in order to keep a copy on disk. */
  interface Observer {
    default void onWrite(int slot, Data data) {}

    default void onHit(int slot) {}

    /** The packet is about to be evicted or erased. Returns whether its name stays in the store. */
    default boolean onLeaving(int slot, boolean forRoom) {
      return false;
    }

    /** The slot's packet, which had that size, has been removed or replaced. */
    default void onRemove(int slot, int size) {}
  }

  static final Observer NO_OBSERVER = new Observer() {};

  final StoredPackets packets;
  final StoreLimits limits = new StoreLimits();
  final Shares shares;
  final EntryMetadata metadata;
  final EvictionListener listener;

  private final Scheduler clock;
  private final Counters counters;
  private final NameTree tree;
  private final SlicedTask upkeep;
  private Observer observer = NO_OBSERVER;
  private Trust trust = Trust.EVERYTHING;

  /** The slots below this number have not been checked since {@link #trust} changed. */
  private int uncheckedSlots;

  private long lastHitStaleAt;

  MemoryTier(Scheduler clock, Counters counters, boolean offHeap, EvictionListener listener) {
    this.listener = listener;
    this.clock = clock;
    this.counters = counters;
    this.packets = new StoredPackets(clock, offHeap);
    this.tree = packets.tree;
    this.shares = new Shares(counters, packets, limits);
    this.metadata = new EntryMetadata(packets);
    this.upkeep =
        new SlicedTask(
            clock,
            () ->
                checkOne()
                    || shares.step(order -> order.pins.releaseOne())
                    || shares.moveOne()
                    || shrinkByOne()
                    || shares.step(EvictionOrder::handOverOne));
  }

  void setObserver(Observer value) {
    observer = value;
  }

  /** Follows a change of the {@link #limits}, and evicts in slices what no longer fits. */
  void applyLimits() {
    shares.applyLimits();
    upkeep.run();
  }

  @Override
  public @Nullable Data find(Interest interest) {
    int slot = size() == 0 || limits.capacity() == 0 ? NONE : packets.match(interest, clock.now());
    Data data = slot == NONE ? null : packets.read(slot, interest.name());
    if (data == null || !interest.matches(data) || !mayServe(slot)) {
      return null;
    }
    orderOf(slot).onAccess(slot);
    observer.onHit(slot);
    lastHitStaleAt = tree.staleAt(slot);
    return data;
  }

  /**
   * The name of the Data that {@link #find} would return, or null. This does not count as a hit.
   */
  @Nullable Name peek(Interest interest) {
    int slot = packets.match(interest, clock.now());
    Data data = slot == NONE ? null : packets.read(slot, interest.name());
    return data != null && interest.matches(data) && mayServe(slot) ? data.name() : null;
  }

  @Override
  public boolean mayFindOnDisk(Interest interest) {
    return false;
  }

  @Override
  public void findOnDisk(Interest interest, long timeoutNanos, Consumer<@Nullable Data> then) {
    then.accept(null);
  }

  @Override
  public long lastHitStaleAt() {
    return lastHitStaleAt;
  }

  @Override
  public boolean canStore(Data data) {
    Share share = shares.forName(data.name());
    return data.size() <= share.maxBytes
        && (share.order.pins.count() < share.capacity || contains(data.name()));
  }

  @Override
  public @Nullable Name victimOf(Data data) {
    Share share = shares.forName(data.name());
    int victim =
        shares.isFullFor(data, share) && !contains(data.name())
            ? shares.victimFor(data, share)
            : NONE;
    return victim == NONE ? null : packets.nameOf(victim);
  }

  @Override
  @CanIgnoreReturnValue
  public boolean insert(Data data, EntryDetails details) {
    Name name = data.name();
    int slot = packets.slotOf(name);
    if (slot != NONE) {
      return replace(slot, data, details);
    }
    metadata.introduce(data.size(), details);
    return shares.forName(name).order.admits(name)
        && makeRoomFor(data, NONE)
        && add(tree.obtain(name, name.size()), data, details);
  }

  /** Stores Data whose name is stored already. A different older packet stays on as a variant. */
  private boolean replace(int slot, Data data, EntryDetails details) {
    Data older = packets.read(slot, data.name());
    EntryDetails olderDetails = metadata.of(slot);
    boolean isSame = Arrays.equals(older.array(), data.toBytes());
    int copy =
        isSame ? slot : tree.variantsOf(slot) == NONE ? NONE : tree.findVariant(data.fullName());
    EntryDetails merged =
        new EntryDetails(
            copy == NONE ? details.staleAt() : Math.max(details.staleAt(), tree.staleAt(copy)),
            details.stamp(),
            details.cost(),
            details.isUnsolicited() && (olderDetails.isUnsolicited() || !isSame));
    if (!write(slot, data, merged)) {
      return false;
    }
    shares.of(slot).bytes += data.size() - older.size();
    orderOf(slot).onRefresh(slot);
    if (!isSame) {
      if (copy != NONE) {
        remove(copy, false);
      } else if (tree.hashesUnder(tree.variantsOf(slot), MAX_VARIANTS).count() == MAX_VARIANTS) {
        remove(tree.oldestVariant(slot), true);
      }
      boolean isTrusted = uncheckedSlots == 0 || trust.accepts(older.name(), olderDetails.stamp());
      if (isTrusted && makeRoomFor(older, slot)) {
        add(tree.addVariant(slot, older.fullName()), older, olderDetails);
      }
    }
    if (shares.isOverLimit(shares.forName(data.name()))) {
      upkeep.run();
    }
    return contains(data.name());
  }

  /**
   * Evicts until the Data fits. Returns false if that is impossible or would evict {@code spared}.
   */
  private boolean makeRoomFor(Data data, int spared) {
    Share share = shares.forName(data.name());
    if (shares.isOverLimit(share)) {
      upkeep.run();
      return false;
    }
    while (shares.isFullFor(data, share)) {
      if (share.size < share.capacity) {
        limits.onFull(share, packets);
      }
      int entry = shares.victimFor(data, share);
      int victim = entry == NONE ? spared : firstToLeave(entry);
      if (victim == spared) {
        return false;
      }
      evict(victim, true);
    }
    return true;
  }

  private boolean add(int slot, Data data, EntryDetails details) {
    if (!write(slot, data, details)) {
      tree.prune(slot);
      return false;
    }

    shares.onInsert(slot, data.name());
    return true;
  }

  private boolean write(int slot, Data data, EntryDetails details) {
    int replacedSize = packets.sizeOf(slot);
    if (!packets.write(slot, data)) {
      // Each failed allocation stalls the router, so the limit drops to a little below what it
      // holds.
      limits.limitBytesTo(bytes() - bytes() / 16);
      shares.applyLimits();
      counters.warn(
          Counter.STORE_OUT_OF_MEMORY,
          () ->
              "Java has no more memory for the store, which is now limited to "
                  + limits.maxBytes()
                  + " bytes");
      return false;
    }
    metadata.record(slot, details);
    observer.onRemove(slot, replacedSize);
    observer.onWrite(slot, data);
    return true;
  }

  @Override
  public boolean contains(Name name) {
    return packets.slotOf(name) != NONE;
  }

  @Override
  public boolean hasGoneStale(Name name) {
    int slot = packets.slotOf(name);
    return slot != NONE && tree.staleAt(slot) != 0 && !tree.isFresh(slot, clock.now());
  }

  @Override
  public boolean keep(Name name, boolean keep) {
    int slot = packets.slotOf(name);
    if (slot != NONE && keep) {
      orderOf(slot).pin(slot);
    } else if (slot != NONE) {
      orderOf(slot).unpin(slot);
    }
    return slot != NONE;
  }

  @Override
  public void releaseIf(Predicate<Name> chosen) {
    shares.all().forEach(share -> share.order.pins.releaseIf(chosen));
    upkeep.run();
  }

  @Override
  public boolean drop(Name name) {
    int slot = packets.slotOf(name);
    while (tree.hasPacket(slot)) {
      remove(firstToLeave(slot), false);
    }
    return slot != NONE;
  }

  @Override
  public int erase(Name prefix, int limit) {
    int erased = 0;
    for (; erased < limit && holdsUnder(prefix); erased++) {
      evict(firstToLeave(tree.anyUnder(tree.find(prefix.hash()))), false);
    }
    return erased;
  }

  @Override
  public void whenLoaded(Runnable task) {
    task.run();
  }

  @Override
  public void forceErasures(Consumer<Boolean> then) {
    then.accept(true);
  }

  @Override
  public boolean holdsUnder(Name prefix) {
    return tree.find(prefix.hash()) != NONE;
  }

  Stream<StoredEntry> browse(Name prefix, int limit) {
    return packets
        .slotsUnder(prefix, limit)
        .mapToObj(
            slot ->
                new StoredEntry(
                    packets.nameOf(slot),
                    packets.sizeOf(slot),
                    tree.isFresh(slot, clock.now()),
                    orderOf(slot).pins.contains(slot)));
  }

  @Override
  public void browseAll(Name prefix, int limit, Consumer<Stream<StoredEntry>> then) {
    then.accept(browse(prefix, limit));
  }

  @Override
  public Stream<Name> names(Name prefix) {
    return packets.slotsUnder(prefix, Integer.MAX_VALUE).mapToObj(packets::nameOf);
  }

  @Override
  public int size() {
    return packets.count();
  }

  @Override
  public long bytes() {
    return packets.bytes();
  }

  @Override
  public int sizeOfShare(Name name) {
    return shares.forName(name).size;
  }

  @Override
  public long bytesOfShare(Name name) {
    return shares.forName(name).bytes;
  }

  Trust trust() {
    return trust;
  }

  @Override
  public void setTrust(Trust value) {
    trust = value;
    uncheckedSlots = packets.nodes.highWater();
    upkeep.run();
  }

  /** Is false for a packet that is no longer trusted and has not been erased yet. */
  boolean mayServe(int slot) {
    return slot >= uncheckedSlots || trust.accepts(packets.nameOf(slot), metadata.stamp(slot));
  }

  /** Takes one step of {@link #setTrust}, or returns false if none is left. */
  private boolean checkOne() {
    if (uncheckedSlots == 0) {
      return false;
    }
    int slot = uncheckedSlots - 1;
    if (tree.hasPacket(slot) && !mayServe(slot)) {
      evict(firstToLeave(slot), false);
    } else {
      uncheckedSlots--;
    }
    return true;
  }

  private EvictionOrder orderOf(int slot) {
    return shares.of(slot).order;
  }

  /** Takes one step towards a lowered limit, or returns false if every share is within its own. */
  private boolean shrinkByOne() {
    Share over = shares.find(Share::isOverLimit);
    if (over == null) {
      return false;
    }
    if (over.hasVictim()) {
      evict(firstToLeave(over.order.victim()), true);
    } else {
      over.order.pins.releaseIf(name -> true);
    }
    return true;
  }

  /** The oldest variant of the slot's name, or the slot itself if the name has no other packet. */
  private int firstToLeave(int slot) {
    int variant = tree.oldestVariant(slot);
    return variant == NONE ? slot : variant;
  }

  private void evict(int slot, boolean forRoom) {
    if (!observer.onLeaving(slot, forRoom) && !tree.isVariant(slot)) {
      listener.onEviction(() -> packets.nameOf(slot));
    }
    remove(slot, forRoom);
  }

  private void remove(int slot, boolean forRoom) {
    observer.onRemove(slot, packets.sizeOf(slot));
    shares.of(slot).onRemove(slot, packets.sizeOf(slot), forRoom);
    packets.remove(slot);
  }
}
