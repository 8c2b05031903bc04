package cairn.forwarder.table;

import static cairn.forwarder.table.NodePool.NONE;
import static cairn.forwarder.table.NodePool.PLACE;
import static cairn.forwarder.table.NodePool.SIGNED_SIZE;
import static cairn.forwarder.table.NodePool.STALE_AT;

import cairn.forwarder.accounting.Counter;
import cairn.forwarder.accounting.Counters;
import cairn.forwarder.caching.EvictionPolicy;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.packet.TlvReader;
import cairn.forwarder.time.Scheduler;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Stored Data, one packet a name, within a limit in packets and one in bytes. */
public final class ContentStore {
  /** Hears of an entry that is about to leave, other than by {@link #drop}. */
  public interface EvictionListener {
    void onEviction(Supplier<Name> name);
  }

  /** An entry, as a listing shows it. */
  public record Listing(Name name, int size, boolean fresh, boolean kept) {}

  /** The index is bounded too: names that share no prefixes and are very deep evict sooner. */
  private static final int NODES_PER_PACKET = 8;

  private static final int SPARE_NODES = 4096;

  private final Scheduler clock;
  private final Counters counters;
  private final NodePool nodes = new NodePool();
  private final NameTree tree = new NameTree(nodes);
  private final PacketSlab slab;
  private final GuardedPolicy policy;
  private EvictionListener listener = name -> {};
  private int capacity;
  private long maxBytes;
  private int size;
  private int kept;
  private long bytes;
  private boolean admitting = true;
  private boolean serving = true;

  /** It stores nothing until it is given limits and a policy. */
  public ContentStore(Scheduler clock, Counters counters, boolean offHeap) {
    this.clock = clock;
    this.counters = counters;
    this.slab = new PacketSlab(offHeap, (node, place) -> nodes.set(node, PLACE, place));
    this.policy = new GuardedPolicy(nodes, counters);
  }

  public void setListener(EvictionListener value) {
    listener = value;
  }

  /** Evicts what no longer fits, kept entries last. */
  public void setLimits(int packets, long byteLimit) {
    capacity = packets;
    maxBytes = byteLimit;
    while (size > capacity || bytes > maxBytes) {
      if (size == kept) {
        releaseIf(name -> true);
      }
      evict(policy.victim(), true);
    }
    slab.trim();
  }

  /** Hands the entries to another policy, the old one's next victim first. */
  public void setPolicy(EvictionPolicy eviction) {
    int[] order = new int[size - kept];
    for (int i = 0; i < order.length; i++) {
      order[i] = policy.victim();
      setKept(order[i], true);
    }
    policy.use(eviction);
    for (int node : order) {
      setKept(node, false);
    }
  }

  /** The Data that answers the Interest, or null. */
  public @Nullable Data find(Interest interest) {
    if (size == 0 || !serving) {
      return null;
    }
    Name name = interest.name();
    boolean byDigest = name.endsInDigest();
    int node = tree.find(name.prefixHash(byDigest ? name.size() - 1 : name.size()));
    if (interest.canBePrefix() && !byDigest) {
      node = interest.mustBeFresh() ? tree.freshUnder(node, clock.now()) : tree.anyUnder(node);
    }
    if (interest.mustBeFresh() ? !tree.isFresh(node, clock.now()) : !tree.hasPacket(node)) {
      return null;
    }
    byte[] wire = wireOf(node);
    Data data = hasName(wire, name) ? Data.restored(wire, name) : Data.decode(wire);
    if (!interest.matches(data)) {
      return null;
    }
    touch(node);
    return data;
  }

  /** Whether {@link #insert} would take it. */
  public boolean canStore(Data data) {
    return admitting && data.size() <= maxBytes && (kept < capacity || contains(data.name()));
  }

  /** The entry that inserting this would evict first, or null. */
  public @Nullable Name victimOf(Data data) {
    return size > kept && isFullFor(data) && !contains(data.name())
        ? nameOf(policy.victim())
        : null;
  }

  /** Stores the Data, in place of any of the same name; false if there is no room to be had. */
  @CanIgnoreReturnValue
  public boolean insert(Data data) {
    Name name = data.name();
    int node = tree.find(name.hash());
    if (tree.hasPacket(node)) {
      return replace(node, data);
    }
    while (isFullFor(data)) {
      if (size == kept) {
        return false;
      }
      evict(policy.victim(), true);
    }
    node = tree.obtain(name, name.size());
    if (!write(node, data)) {
      tree.prune(node);
      return false;
    }
    size++;
    policy.onInsert(node, name);
    return true;
  }

  private boolean replace(int node, Data data) {
    boolean wasKept = isKept(node);
    int oldPlace = nodes.get(node, PLACE);
    int oldSize = sizeOf(node);
    if (!write(node, data)) {
      return false;
    }
    nodes.set(node, SIGNED_SIZE, wasKept ? -data.size() : data.size());
    slab.remove(oldPlace, oldSize);
    bytes -= oldSize;
    touch(node);
    if (bytes > maxBytes) {
      setLimits(capacity, maxBytes);
    }
    return contains(data.name());
  }

  private boolean write(int node, Data data) {
    int place = slab.add(node, data);
    if (place == PacketSlab.NO_ROOM) {
      // Asking again would stall every packet, so what it holds now becomes the limit.
      maxBytes = Math.max(0, bytes - bytes / 16);
      counters.warn(
          Counter.STORE_OUT_OF_MEMORY,
          () -> "no memory for the store; it is now limited to " + maxBytes + " bytes");
      return false;
    }
    nodes.set(node, PLACE, place);
    nodes.set(node, SIGNED_SIZE, data.size());
    tree.setStaleAt(
        node, data.freshnessMillis() == 0 ? 0 : clock.now() + data.freshnessMillis() * 1_000_000);
    bytes += data.size();
    return true;
  }

  public boolean contains(Name name) {
    return tree.hasPacket(tree.find(name.hash()));
  }

  /** Shields an entry from eviction, or stops doing so; false if it is not stored. */
  @CanIgnoreReturnValue
  public boolean keep(Name name, boolean keep) {
    int node = tree.find(name.hash());
    if (tree.hasPacket(node) && isKept(node) != keep) {
      setKept(node, keep);
    }
    return tree.hasPacket(node);
  }

  public void releaseIf(Predicate<Name> chosen) {
    for (int node = 0; kept > 0 && node < nodes.highWater(); node++) {
      if (isKept(node) && chosen.test(nameOf(node))) {
        setKept(node, false);
      }
    }
  }

  /** Removes an entry without telling the listener; false if it is not stored. */
  public boolean drop(Name name) {
    int node = tree.find(name.hash());
    if (!tree.hasPacket(node)) {
      return false;
    }
    remove(node, false);
    return true;
  }

  /** Removes up to {@code limit} entries under the prefix, and returns how many. */
  public int erase(Name prefix, int limit) {
    int erased = 0;
    for (; erased < limit; erased++) {
      int node = tree.anyUnder(tree.find(prefix.hash()));
      if (node == NONE) {
        break;
      }
      evict(node, false);
    }
    return erased;
  }

  /** Up to {@code limit} entries under the prefix, sorted by name. */
  public List<Listing> list(Name prefix, int limit) {
    List<Listing> found = new ArrayList<>();
    tree.visit(
        tree.find(prefix.hash()),
        node ->
            found.size() < limit
                && found.add(
                    new Listing(
                        nameOf(node),
                        sizeOf(node),
                        nodes.getLong(node, STALE_AT) > clock.now(),
                        isKept(node))));
    found.sort(Comparator.comparing(Listing::name));
    return found;
  }

  public int size() {
    return size;
  }

  public long bytes() {
    return bytes;
  }

  public int capacity() {
    return capacity;
  }

  public long maxBytes() {
    return maxBytes;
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

  private boolean isFullFor(Data data) {
    return size >= capacity
        || bytes + data.size() > maxBytes
        || nodes.inUse() > (long) NODES_PER_PACKET * capacity + SPARE_NODES;
  }

  private void evict(int node, boolean forRoom) {
    listener.onEviction(() -> nameOf(node));
    remove(node, forRoom);
  }

  private void remove(int node, boolean forRoom) {
    if (isKept(node)) {
      kept--;
    } else {
      policy.onRemove(node, forRoom);
    }
    int packetSize = sizeOf(node);
    slab.remove(nodes.get(node, PLACE), packetSize);
    nodes.set(node, SIGNED_SIZE, 0);
    tree.prune(node);
    bytes -= packetSize;
    size--;
  }

  private void setKept(int node, boolean keep) {
    nodes.set(node, SIGNED_SIZE, keep ? -sizeOf(node) : sizeOf(node));
    if (keep) {
      kept++;
      policy.onRemove(node, false);
    } else {
      kept--;
      policy.onInsert(node, nameOf(node));
    }
  }

  private void touch(int node) {
    if (!isKept(node)) {
      policy.onAccess(node);
    }
  }

  private boolean isKept(int node) {
    return nodes.get(node, SIGNED_SIZE) < 0;
  }

  private int sizeOf(int node) {
    return Math.abs(nodes.get(node, SIGNED_SIZE));
  }

  private byte[] wireOf(int node) {
    return slab.read(nodes.get(node, PLACE), sizeOf(node));
  }

  private Name nameOf(int node) {
    return nameField(wireOf(node)).name();
  }

  private static boolean hasName(byte[] wire, Name name) {
    TlvReader field = nameField(wire);
    return Arrays.equals(wire, field.valueStart(), field.end(), name.value(), 0, name.byteSize());
  }

  private static TlvReader nameField(byte[] wire) {
    return new TlvReader(wire).expect(Tlv.DATA).children().expect(Tlv.NAME);
  }
}
