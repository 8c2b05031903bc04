package cairn.forwarder.core.store;

import static cairn.forwarder.core.store.NodePool.NONE;

import cairn.forwarder.caching.EvictionPolicy;
import cairn.forwarder.core.store.ContentStore.EvictionListener;
import cairn.forwarder.core.store.ContentStore.StoredEntry;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.accounting.Counters;
import cairn.forwarder.util.time.Scheduler;
import cairn.forwarder.util.time.SlicedTask;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The packets in memory, within a limit in packets and one in bytes. Callers see one entry for a
 * name, its newest packet; older ones with other digests still answer Interests, and leave before
 * it does.
 */
final class MemoryTier {
  /** The index is bounded too: names that share no prefixes and are very deep evict sooner. */
  private static final int NODES_PER_PACKET = 8;

  private static final int SPARE_NODES = 4096;

  private static final int MAX_VARIANTS = 64;

  private final Scheduler clock;
  private final Counters counters;
  private final NodePool nodes = new NodePool();
  private final NameTree tree = new NameTree(nodes);
  private final StoredPackets packets;
  private final Shares shares;
  private final EntryMetadata facts;
  private final SlicedTask upkeep;
  private final EvictionListener listener;
  private @Nullable WriteBehind copies;
  private int capacity;
  private long maxBytes;
  private boolean trimDue;
  private long lastHitStaleAt;

  /** It stores nothing until it is given limits and a policy. */
  MemoryTier(Scheduler clock, Counters counters, boolean offHeap, EvictionListener listener) {
    this.listener = listener;
    this.clock = clock;
    this.counters = counters;
    this.packets = new StoredPackets(nodes, offHeap);
    this.shares = new Shares(counters, packets);
    this.facts = new EntryMetadata(packets, tree);
    this.upkeep =
        new SlicedTask(
            clock,
            () ->
                shares.step(EvictionOrder::releaseOne)
                    || shares.moveOne()
                    || shrinkByOne()
                    || shares.step(EvictionOrder::handOverOne));
  }

  EntryMetadata facts() {
    return facts;
  }

  boolean isCopiedBy(WriteBehind candidate) {
    return candidate.equals(copies);
  }

  void setCopies(@Nullable WriteBehind value) {
    copies = value;
  }

  /** Evicts what no longer fits, in slices and kept entries last. Until then it takes no more. */
  void setLimits(int packetLimit, long byteLimit) {
    trimDue |= packetLimit < capacity || byteLimit < maxBytes;
    capacity = packetLimit;
    maxBytes = byteLimit;
    shares.setLimits(capacity, maxBytes);
    upkeep.run();
  }

  /** Sets the limits, a fraction of them for each prefix, and the policies, the root's included. */
  void divide(
      int packetLimit,
      long byteLimit,
      Map<Name, Double> fractions,
      Map<Name, EvictionPolicy> policies) {
    shares.divide(fractions, policies);
    setLimits(packetLimit, byteLimit);
  }

  /** The Data that answers the Interest, or null. */
  @Nullable Data find(Interest interest) {
    int node = size() == 0 || capacity == 0 ? NONE : candidateFor(interest);
    if (!suits(node, interest)) {
      return null;
    }
    Data data = packets.read(node, interest.name());
    if (!interest.matches(data)) {
      return null;
    }
    orderOf(node).onAccess(node);
    if (copies != null) {
      copies.onHit(node);
    }
    lastHitStaleAt = tree.staleAt(node);
    return data;
  }

  /** When the Data that {@link #find} returned last goes stale. */
  long lastHitStaleAt() {
    return lastHitStaleAt;
  }

  private int candidateFor(Interest interest) {
    Name name = interest.name();
    if (name.endsInDigest()) {
      int variant = tree.findVariant(name);
      return variant == NONE ? tree.find(name.prefixHash(name.size() - 1)) : variant;
    }
    int node = tree.find(name.hash());
    if (suits(node, interest)) {
      return node;
    }
    int top = interest.canBePrefix() ? node : tree.variantsOf(node);
    return interest.mustBeFresh() ? tree.freshUnder(top, clock.now()) : tree.anyUnder(top);
  }

  private boolean suits(int node, Interest interest) {
    return interest.mustBeFresh() ? tree.isFresh(node, clock.now()) : tree.hasPacket(node);
  }

  /** Whether {@link #insert} would take it. */
  boolean canStore(Data data) {
    Share share = shares.forName(data.name());
    return data.size() <= share.maxBytes
        && (share.order.keptCount() < share.capacity || contains(data.name()));
  }

  /** False for names that are never to be stored. */
  boolean hasShareFor(Name name) {
    Share share = shares.forName(name);
    return share.capacity > 0 && share.maxBytes > 0;
  }

  /** The entry that inserting this would evict first, or null. */
  @Nullable Name victimOf(Data data) {
    Share share = shares.forName(data.name());
    int victim = isFullFor(data, share) && !contains(data.name()) ? victimFor(data, share) : NONE;
    return victim == NONE ? null : packets.nameOf(victim);
  }

  /** Takes in what the disk has answered with, unless it has a packet of that name. */
  void restore(Data data, long staleAt) {
    if (!contains(data.name()) && canStore(data)) {
      insert(data, staleAt, 0, false);
    }
  }

  /** Stores the Data as the newest of its name; false if there is no room to be had. */
  @CanIgnoreReturnValue
  boolean insert(Data data, long staleAt, double cost, boolean unsolicited) {
    Name name = data.name();
    int node = tree.find(name.hash());
    if (tree.hasPacket(node)) {
      return supersede(node, data, staleAt, cost, unsolicited);
    }
    facts.introduce(data.size(), cost, staleAt, unsolicited);
    return shares.forName(name).order.admits(name)
        && makeRoomFor(data, NONE)
        && add(tree.obtain(name, name.size()), data, staleAt, cost, unsolicited);
  }

  private boolean supersede(int node, Data data, long staleAt, double cost, boolean unsolicited) {
    Data older = packets.read(node, data.name());
    long olderStaleAt = tree.staleAt(node);
    boolean isSame = Arrays.equals(older.array(), data.toBytes());
    int twin =
        isSame ? node : tree.variantsOf(node) == NONE ? NONE : tree.findVariant(data.fullName());
    if (!write(node, data, twin == NONE ? staleAt : Math.max(staleAt, tree.staleAt(twin)))) {
      return false;
    }
    double olderCost = facts.cost(node);
    boolean olderUnsolicited = facts.isUnsolicited(node);
    facts.record(node, cost, unsolicited && (olderUnsolicited || !isSame));
    shares.of(node).bytes += data.size() - older.size();
    orderOf(node).onRefresh(node);
    if (!isSame) {

      if (twin != NONE) {
        remove(twin, false);
      } else if (tree.hashesUnder(tree.variantsOf(node), MAX_VARIANTS).count() == MAX_VARIANTS) {
        remove(tree.oldestVariant(node), true);
      }
      if (makeRoomFor(older, node)) {
        add(
            tree.addVariant(node, older.fullName()),
            older,
            olderStaleAt,
            olderCost,
            olderUnsolicited);
      }
    }
    if (isOverLimit() || shares.forName(data.name()).isOverLimit()) {
      upkeep.run();
    }
    return contains(data.name());
  }

  /** Gives up sooner than evict the last packet at {@code spared}. */
  private boolean makeRoomFor(Data data, int spared) {
    Share share = shares.forName(data.name());
    if (isOverLimit() || share.isOverLimit()) {
      upkeep.run();
      return false;
    }
    while (isFullFor(data, share)) {
      int entry = victimFor(data, share);
      int victim = entry == NONE ? spared : firstToLeave(entry);
      if (victim == spared) {
        return false;
      }
      evict(victim, true);
    }
    return true;
  }

  private boolean add(int node, Data data, long staleAt, double cost, boolean unsolicited) {
    if (!write(node, data, staleAt)) {
      tree.prune(node);
      return false;
    }
    facts.record(node, cost, unsolicited);
    shares.onInsert(node, data.name());
    return true;
  }

  private boolean write(int node, Data data, long staleAt) {
    int replacedSize = packets.sizeOf(node);
    if (!packets.write(node, data)) {
      // Asking again would stall every packet, so what it holds now becomes the limit.
      maxBytes = bytes() - bytes() / 16;
      shares.setLimits(capacity, maxBytes);
      counters.warn(
          Counter.STORE_OUT_OF_MEMORY,
          () -> "no memory for the store; it is now limited to " + maxBytes + " bytes");
      return false;
    }
    tree.setStaleAt(node, staleAt);
    if (copies != null) {
      copies.onRemove(node, replacedSize);
      copies.onWrite(node, data, staleAt, tree.isVariant(node));
    }
    return true;
  }

  boolean contains(Name name) {
    return tree.hasPacket(tree.find(name.hash()));
  }

  /** Whether it is stored, and has outlived a FreshnessPeriod. */
  boolean hasGoneStale(Name name) {
    int node = tree.find(name.hash());
    return tree.hasPacket(node) && tree.staleAt(node) != 0 && !tree.isFresh(node, clock.now());
  }

  /** Shields an entry from eviction, or stops doing so; false if it is not stored. */
  @CanIgnoreReturnValue
  boolean keep(Name name, boolean keep) {
    int node = tree.find(name.hash());
    if (!tree.hasPacket(node)) {
      return false;
    }
    if (keep) {
      orderOf(node).keep(node);
    } else {
      orderOf(node).release(node);
    }
    return true;
  }

  /** Releases, in slices, those chosen of the entries that are kept now and not kept anew. */
  void releaseIf(Predicate<Name> chosen) {
    shares.all().forEach(share -> share.order.releaseIf(chosen));
    upkeep.run();
  }

  /** Removes an entry without telling the listener; false if it is not stored. */
  boolean drop(Name name) {
    int node = tree.find(name.hash());
    boolean wasStored = tree.hasPacket(node);
    while (tree.hasPacket(node)) {
      remove(firstToLeave(node), false);
    }
    return wasStored;
  }

  /** Removes up to {@code limit} packets under the prefix, and returns how many. */
  int erase(Name prefix, int limit) {
    int erased = 0;
    for (; erased < limit; erased++) {
      int node = tree.anyUnder(tree.find(prefix.hash()));
      if (node == NONE) {
        break;
      }
      evict(firstToLeave(node), false);
    }
    return erased;
  }

  /**
   * Up to {@code limit} packets under the prefix, each read when it is wanted unless it has left.
   */
  Stream<StoredEntry> browse(Name prefix, int limit) {
    return tree.hashesUnder(tree.find(prefix.hash()), limit)
        .mapToInt(tree::find)
        .filter(tree::hasPacket)
        .mapToObj(
            node ->
                new StoredEntry(
                    packets.nameOf(node),
                    packets.sizeOf(node),
                    tree.isFresh(node, clock.now()),
                    orderOf(node).isKept(node)));
  }

  int size() {
    return packets.count();
  }

  long bytes() {
    return packets.bytes();
  }

  /** The packets in the share that the name belongs to. */
  int sizeBeside(Name name) {
    return shares.forName(name).size;
  }

  long bytesBeside(Name name) {
    return shares.forName(name).bytes;
  }

  int capacity() {
    return capacity;
  }

  long maxBytes() {
    return maxBytes;
  }

  IntStream slots() {
    return tree.hashesUnder(tree.find(Name.ROOT.hash()), Integer.MAX_VALUE).mapToInt(tree::find);
  }

  /** The slots of a name's packets. */
  int[] slotsOf(Name name) {
    int node = tree.find(name.hash());
    return tree.hasPacket(node)
        ? IntStream.concat(
                IntStream.of(node),
                tree.hashesUnder(tree.variantsOf(node), MAX_VARIANTS).mapToInt(tree::find))
            .toArray()
        : new int[0];
  }

  Data dataAt(int slot) {
    return packets.read(slot, Name.ROOT);
  }

  long staleAt(int slot) {
    return tree.staleAt(slot);
  }

  /** The {@link Name#hash} of the newest packet of a name. */
  long nameHashAt(int slot) {
    return nodes.getLong(slot, NodePool.HASH);
  }

  private boolean isFullFor(Data data, Share share) {
    return share.isFullFor(data.size())
        || size() >= capacity
        || bytes() + data.size() > maxBytes
        || nodes.inUse() > (long) NODES_PER_PACKET * capacity + SPARE_NODES;
  }

  private boolean isOverLimit() {
    return size() > capacity || bytes() > maxBytes;
  }

  /** Another share gives way only for a limit that all have in common. */
  private int victimFor(Data data, Share share) {
    if (share.hasVictim()) {
      return share.order.victim();
    }
    Share other = share.isFullFor(data.size()) ? null : shares.find(Share::hasVictim);
    return other == null ? NONE : other.order.victim();
  }

  private EvictionOrder orderOf(int node) {
    return shares.of(node).order;
  }

  private boolean shrinkByOne() {
    Share over = shares.find(Share::isOverLimit);
    if (over == null) {
      if (trimDue) {
        trimDue = false;
        packets.trim();
      }
      return false;
    }
    if (over.hasVictim()) {
      evict(firstToLeave(over.order.victim()), true);
    } else {
      over.order.releaseIf(name -> true);
    }
    return true;
  }

  private int firstToLeave(int node) {
    int variant = tree.oldestVariant(node);
    return variant == NONE ? node : variant;
  }

  private void evict(int node, boolean forRoom) {
    boolean staysOnDisk = copies != null && copies.onLeaving(node, forRoom);
    if (!staysOnDisk && !tree.isVariant(node)) {
      listener.onEviction(() -> packets.nameOf(node));
    }
    remove(node, forRoom);
  }

  private void remove(int node, boolean forRoom) {
    if (copies != null) {
      copies.onRemove(node, packets.sizeOf(node));
    }
    shares.of(node).onRemove(node, packets.sizeOf(node), forRoom);
    packets.remove(node);
    tree.prune(node);
  }
}
