package cairn.forwarder.core.store;

import static cairn.forwarder.core.store.NodePool.NONE;
import static cairn.forwarder.core.store.NodePool.PLACE;
import static cairn.forwarder.core.store.NodePool.SIZE;

import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.packet.TlvReader;
import cairn.forwarder.util.time.Alarm;
import cairn.forwarder.util.time.Scheduler;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;

/**
 * The packets in memory, found by name or by slot. It joins the name tree to the slab that holds
 * the bytes, and knows nothing of limits or eviction.
 */
final class StoredPackets {
  /** The most older variants that one name may have. */
  static final int MAX_VARIANTS = 64;

  private static final long TRIM_DELAY_NANOS = TimeUnit.SECONDS.toNanos(2);

  final NodePool nodes = new NodePool();
  final NameTree tree = new NameTree(nodes);

  private final Scheduler scheduler;
  private final Alarm trimming;
  private final PacketSlab slab;
  private int count;
  private long bytes;

  StoredPackets(Scheduler scheduler, boolean offHeap) {
    this.scheduler = scheduler;
    this.trimming =
        new Alarm(
            scheduler,
            () -> {
              tree.trim();
              if (offHeap) {
                // The heap shrinks only at a collection, and an idle router has none.
                scheduler.offload(System::gc);
              }
            });
    this.slab = new PacketSlab(scheduler, offHeap, (node, place) -> nodes.set(node, PLACE, place));
  }

  /**
   * The slot that answers the Interest, or {@link NodePool#NONE}. The tree goes by hashes, so the
   * caller must check that the packet really matches.
   */
  int match(Interest interest, long now) {
    Name name = interest.name();
    if (name.endsInDigest()) {
      int variant = tree.findVariant(name);
      int node = variant == NONE ? tree.find(name.prefixHash(name.size() - 1)) : variant;
      return suits(node, interest, now) ? node : NONE;
    }
    int node = tree.find(name.hash());
    if (suits(node, interest, now)) {
      return node;
    }
    int top = interest.canBePrefix() ? node : tree.variantsOf(node);
    return tree.bestUnder(top, interest.mustBeFresh(), now);
  }

  private boolean suits(int node, Interest interest, long now) {
    return interest.mustBeFresh() ? tree.isFresh(node, now) : tree.hasPacket(node);
  }

  /** The slot of the newest packet with this name, or {@link NodePool#NONE}. */
  int slotOf(Name name) {
    int node = tree.find(name.hash());
    return tree.hasPacket(node) ? node : NONE;
  }

  /** The slots of all the packets with this name. */
  int[] slotsOf(Name name) {
    int node = slotOf(name);
    return node == NONE
        ? new int[0]
        : IntStream.concat(
                IntStream.of(node),
                tree.hashesUnder(tree.variantsOf(node), MAX_VARIANTS).mapToInt(tree::find))
            .toArray();
  }

  /** Up to {@code limit} slots under the prefix. The stream skips packets that leave meanwhile. */
  IntStream slotsUnder(Name prefix, int limit) {
    return tree.hashesUnder(tree.find(prefix.hash()), limit)
        .mapToInt(tree::find)
        .filter(tree::hasPacket);
  }

  int count() {
    return count;
  }

  long bytes() {
    return bytes;
  }

  /**
   * Sets or replaces the packet of a node. Returns false, with no change, if memory has run out.
   */
  boolean write(int node, Data data) {
    int place = slab.add(node, data);
    if (place == PacketSlab.NO_ROOM) {
      return false;
    }
    int oldPlace = nodes.get(node, PLACE);
    int oldSize = sizeOf(node);
    nodes.set(node, PLACE, place);
    nodes.set(node, SIZE, data.size());
    bytes += data.size() - oldSize;
    if (oldSize == 0) {
      count++;
    } else {
      slab.remove(oldPlace, oldSize);
    }
    return true;
  }

  void remove(int node) {
    slab.remove(nodes.get(node, PLACE), sizeOf(node));
    bytes -= sizeOf(node);
    count--;
    nodes.set(node, SIZE, 0);
    tree.prune(node);
    if (nodes.isSparse()) {
      trimming.ringBy(scheduler.now() + TRIM_DELAY_NANOS);
    }
  }

  /** The memory that the packets and their index take, whether it is in use or spare. */
  long allocatedBytes() {
    return slab.allocatedBytes() + tree.allocatedBytes();
  }

  int sizeOf(int node) {
    return nodes.get(node, SIZE);
  }

  Name nameOf(int node) {
    return nameField(wireOf(node)).name();
  }

  Data dataAt(int node) {
    return read(node, Name.ROOT);
  }

  /** Reads a packet. If it has the name that the caller expects, decoding is skipped. */
  Data read(int node, Name likely) {
    byte[] wire = wireOf(node);
    TlvReader name = nameField(wire);
    return Arrays.equals(wire, name.valueStart(), name.end(), likely.value(), 0, likely.byteSize())
        ? Data.restored(wire, likely)
        : Data.decode(wire);
  }

  private byte[] wireOf(int node) {
    return slab.read(nodes.get(node, PLACE), sizeOf(node));
  }

  private static TlvReader nameField(byte[] wire) {
    return new TlvReader(wire).expect(Tlv.DATA).children().expect(Tlv.NAME);
  }
}
